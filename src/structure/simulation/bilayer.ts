// A simulation's lipids, and the slab that stands for them.
import { meanOf } from '../../../core/arrays.ts';
import { PHOSPHORUS } from '../../../core/elements.ts';
import { InputError } from '../../../core/errors.ts';
import type { Molecule, Residue } from '../../../core/molecule.ts';

/** CHARMM's phospholipids, sphingolipids, cardiolipins and sterols; Amber's heads and tails, each a residue. */
const LIPID =
  /^(?:[DLPSTY][A-Z]P[ACEGIS]\w{0,2}|[A-Z]SM|T[A-Z]CL\d?|CER\d*|CHL1?|CHOL|ERG|SITO|STIG|P[ACES]|PG[RS]|PH-|SPM|OL|MY|LAL|ST|AR|DHA|SA)$/i;
/** Fewer phosphates than this belong to lipids that are bound, and so are solute. */
const LEAST_PHOSPHATES = 20;
/** A cardiolipin has five and a ganglioside up to nine. A larger molecule with a lipid's tail is an anchored protein. */
const MOST_RESIDUES = 9;
/** Å. Biological bilayers lie well within these, from phosphate to phosphate. */
const THICKNESS = { least: 15, most: 70 };
/** The share of the half thickness by which the phosphates of a flat leaflet scatter at most. A vesicle's do by 0.58. */
const ROUGHEST = 0.35;

/** The residues, gathered into the molecules that their bonds make. */
function moleculesOf(
  { atomCount, bonds = new Int32Array(0) }: Molecule,
  residues: readonly Residue[],
): Residue[][] {
  const owners = new Array<Residue>(atomCount);
  for (const residue of residues) owners.fill(residue, residue.first, residue.end);
  const partners = new Map(residues.map((residue): [Residue, Residue[]] => [residue, []]));
  for (let end = 0; end < bonds.length; end++) {
    const [own, other] = [owners[bonds[end]], owners[bonds[end ^ 1]]];
    if (own !== other) partners.get(own)?.push(other);
  }
  const molecules: Residue[][] = [];
  for (const root of partners.keys()) {
    const members = new Set([root]);
    for (const member of members) {
      for (const other of partners.get(member) ?? []) members.add(other);
      partners.delete(member);
    }
    molecules.push([...members]);
  }
  return molecules;
}

/** The residues of whole lipids, if there are enough for a bilayer. One known head or tail tells a lipid. */
export function lipidsOfBilayer(molecule: Molecule, residues: readonly Residue[]): Set<Residue> {
  const isKnown = ({ name }: Residue): boolean => LIPID.test(name);
  if (residues.filter(isKnown).length < LEAST_PHOSPHATES) return new Set();
  const lipids = moleculesOf(molecule, residues)
    .filter((members) => members.length <= MOST_RESIDUES && members.some(isKnown))
    .flat();
  const heads = lipids.filter(({ first, end }) =>
    molecule.elements?.subarray(first, end).includes(PHOSPHORUS),
  );
  return new Set(heads.length >= LEAST_PHOSPHATES ? lipids : []);
}

/** The mean of heights that repeat with `period`, in the image nearest to `near` (Bai and Breen 2008). */
function periodicMean(heights: Float64Array, period: number, near: number): number {
  const phases = heights.map((z) => (2 * Math.PI * (z - near)) / period);
  return (
    near + (period * Math.atan2(meanOf(phases.map(Math.sin)), meanOf(phases.map(Math.cos)))) / (2 * Math.PI)
  );
}

export interface LipidHeights {
  /** z of every atom of the lipids, and of their phosphorus atoms, Å. */
  readonly all: Float64Array;
  readonly phosphorus: Float64Array;
}

/**
 * The mean heights of the two leaflets' phosphorus atoms, in the image that is nearest to the solute.
 * @param period the height of the box, if there is one
 */
export function facesOf(
  { all, phosphorus }: LipidHeights,
  solute: number,
  period?: number,
): [number, number] {
  const centre = period ? periodicMean(all, period, solute) : meanOf(all);
  const offsets = phosphorus.map(
    (z) => z - centre - (period ? period * Math.round((z - centre) / period) : 0),
  );
  const [below, above] = [-1, 1].map((side) => meanOf(offsets.filter((offset) => side * offset > 0)));
  const roughness = Math.sqrt(meanOf(offsets.map((offset) => (offset - (offset > 0 ? above : below)) ** 2)));
  const thickness = above - below;
  if (thickness > THICKNESS.least && thickness < THICKNESS.most && roughness < (ROUGHEST * thickness) / 2)
    return [centre + below, centre + above];
  throw new InputError(
    'the lipids form no flat bilayer across z; turn the system so that they do, or give --lipids keep, or leave them out with --strip',
  );
}
