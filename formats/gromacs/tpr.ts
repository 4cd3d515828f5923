// GROMACS's run input file: a header, the box, the topology and the positions. What follows them is not read.
import { InputError } from '../../core/errors.ts';
import type { LennardJones } from '../../core/force-field.ts';
import { counted } from '../../core/text.ts';
import { ANGSTROMS_PER_NANOMETRE, KJ_PER_KCAL } from '../../core/units.ts';
import { checkAtomCount } from '../atoms.ts';
import { wholeBytes } from '../text/decode.ts';
import { quote } from '../text/lines.ts';
import type { ByteSource } from '../text/source.ts';
import { type Topology, tabulatePairs } from '../topology.ts';
import { startsAsTpr } from '../trajectory/marks.ts';
import { type Interaction, interactionsOf, SINCE } from './interactions.ts';
import { expandBlocks, readBlock, readBonds, readMoleculeType } from './molecules.ts';
import { Xdr } from './xdr.ts';

/** Temperature coupling, energy output and so on. */
const KINDS_OF_GROUP = 10;
/** More than a rigid model needs. Copies of a damaged molecule could else fill the memory. */
const MOST_BONDS_PER_ATOM = 8;

interface Header {
  readonly release: string;
  readonly version: number;
  readonly atomCount: number;
  readonly couplingGroups: number;
  readonly hasPositions: boolean;
  readonly hasBox: boolean;
}

function readHeader(xdr: Xdr): Header {
  const release = xdr.text().replace(/^VERSION /, '');
  xdr.realBytes = xdr.integer();
  const version = xdr.integer();
  if (![4, 8].includes(xdr.realBytes)) throw xdr.damaged();
  if (version < SINCE.gromacs2018 || version > SINCE.gromacs2026) {
    throw new InputError(
      `it is version ${version} of the tpr format, from GROMACS ${quote(release)}, and only those of GROMACS 2018 to 2026 are read; write it again with one of them (gmx ${version < SINCE.gromacs2018 ? 'convert-tpr' : 'grompp'})`,
    );
  }
  // The generation and its tag.
  xdr.integer();
  xdr.text();
  const [atomCount, couplingGroups] = xdr.integers(3);
  checkAtomCount(atomCount);
  xdr.skipReals(1);
  const [, hasTopology, hasPositions, , , hasBox] = xdr.integers(6).map(Boolean);
  if (!hasTopology || atomCount < 1)
    throw new InputError('the tpr file has no atoms; write it again with gmx grompp');
  if (version >= SINCE.packedBody) {
    const bodyBytes = xdr.long();
    xdr.rest().skip(bodyBytes);
    xdr.isPacked = true;
  }
  return { release, version, atomCount, couplingGroups, hasPositions, hasBox };
}

/** Reads the parameters of all terms. The first are those of each pair of atom types, with any NBFIX in them. */
function readParameters(xdr: Xdr, interactions: readonly Interaction[]): (types: number[]) => LennardJones {
  const typeCount = xdr.count();
  const kinds = xdr.repeat(xdr.count(), () => xdr.oneOf(interactions));
  const repulsionPower = xdr.double();
  xdr.skipReals(1);
  const coefficients: number[] = [];
  for (const { name, reals, integers } of kinds) {
    if (name === 'LJ_SR') coefficients.push(xdr.real(), xdr.real());
    else xdr.skip(reals * xdr.realBytes + 4 * integers);
  }
  const converted = (at: number, power: number): number =>
    (coefficients[at] * ANGSTROMS_PER_NANOMETRE ** power) / KJ_PER_KCAL;
  return (types) => {
    if (repulsionPower !== 12 || coefficients.length < 2 * typeCount ** 2)
      throw new InputError(
        'its van der Waals terms are not of the 12-6 form, which is the only one here; use bind, which needs none',
      );
    return tabulatePairs(types, (one, other) => {
      const at = 2 * (typeCount * one + other);
      return [converted(at + 1, 12), converted(at, 6)];
    });
  };
}

/** What lies between the molecules and the positions. */
function skipTables(xdr: Xdr, version: number): void {
  if (version < SINCE.noAtomTypes) {
    const realsPerType = version < SINCE.noImplicitSolvent ? 5 : 0;
    xdr.skip(xdr.count() * (4 + realsPerType * xdr.realBytes));
  }
  const [mapCount, mapSize] = xdr.integers(2);
  xdr.skipReals(4 * mapCount * mapSize ** 2);
  // Each kind's groups, their names, and each atom's group of each kind.
  for (let list = 0; list <= KINDS_OF_GROUP; list++) xdr.skip(4 * xdr.count());
  for (let kind = 0; kind < KINDS_OF_GROUP; kind++) xdr.skip(xdr.widthOf(1) * xdr.count());
  if (version >= SINCE.exclusionGroup) xdr.skip(4 * xdr.long());
}

function parseTpr(bytes: Buffer): Topology {
  if (!startsAsTpr(bytes))
    throw new InputError("it does not start as GROMACS's tpr files do; write it again with gmx grompp");
  const xdr = new Xdr(bytes, 'tpr');
  const { release, version, atomCount, couplingGroups, hasPositions, hasBox } = readHeader(xdr);
  const box = hasBox ? xdr.box() : undefined;
  // The box's shape and velocity, and the thermostat's state.
  xdr.skipReals((hasBox ? 18 : 0) + couplingGroups);

  const interactions = interactionsOf(version);
  const symbols = xdr.repeat(xdr.count(), () => xdr.text());
  xdr.oneOf(symbols);
  const pairsOf = readParameters(xdr, interactions);
  const moleculeTypes = xdr.repeat(xdr.count(), () => readMoleculeType(xdr, symbols, interactions));
  const blocks = xdr.repeat(xdr.count(), () => readBlock(xdr, moleculeTypes));
  const total = (list: 'atoms' | 'bonds'): number =>
    blocks.reduce((sum, { type, count }) => sum + count * type[list].length, 0);
  if (
    xdr.integer() !== atomCount ||
    total('atoms') !== atomCount ||
    total('bonds') > 2 * MOST_BONDS_PER_ATOM * atomCount
  )
    throw xdr.damaged();
  // Terms between molecules are restraints, which join nothing.
  if (xdr.small(1)) readBonds(xdr, interactions, atomCount);
  skipTables(xdr, version);
  const snapshot = hasPositions ? { positions: xdr.positions(atomCount), box } : undefined;

  const { types, bonds, ...atoms } = expandBlocks(blocks);
  const restraintCount = blocks.reduce((sum, { type, count }) => sum + count * type.restraintCount, 0);
  const remarks = [
    xdr.realBytes === 8 && 'double precision',
    restraintCount > 0 &&
      `${counted(bonds.length / 2 + restraintCount, 'bond')} with ${counted(restraintCount, 'restraint')} among them`,
  ];
  return {
    ...atoms,
    atomCount,
    bonds: Int32Array.from(bonds),
    dialect: [`GROMACS ${release}`, ...remarks].filter(Boolean).join(', '),
    snapshot,
    lennardJones: async (chosen) => pairsOf(chosen.map((atom) => types[atom])),
  };
}

/** A tpr file of GROMACS 2018 or later, of either precision. */
export async function readTpr(source: ByteSource): Promise<Topology> {
  return parseTpr(await wholeBytes(source));
}
