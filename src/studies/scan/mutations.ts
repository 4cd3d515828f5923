// Which residues a scan changes, and into what.
import { type Mutation, RESIDUE_OF_LETTER } from '../../../chemistry/mutate.ts';
import { indicesWhere } from '../../../core/arrays.ts';
import { elementsOf, HYDROGEN } from '../../../core/elements.ts';
import { InputError } from '../../../core/errors.ts';
import { type Molecule, type Residue, residuesOf } from '../../../core/molecule.ts';
import { Neighbours } from '../../../core/neighbours.ts';
import { describeResidue } from '../../structure/changes.ts';
import { type Assembly, atomsOf, partIndices } from '../bind/parts.ts';

export interface WantedMutation extends Mutation {
  /** The residue that the user took it for, in three letters. */
  readonly from?: string;
}

const NOTATION = /^(?:([^:]*):)?([A-Z])(-?\d+[A-Z]?)([A-Z])$/i;

/** Å between heavy atoms: a side chain this near another part is in the interface. */
const INTERFACE = 5;
const BACKBONE = new Set(['N', 'CA', 'C', 'O', 'OXT']);
/** Alanine would add to the first, and is the second; the third's ring is part of the backbone. */
const NOT_SCANNED = /^[NC]?(?:GLY|ALA|PRO)$/;

/** From "A:K27A", or "K27A" where one chain alone has that number. */
export function mutationOf(complex: Molecule, text: string): WantedMutation {
  const [, named, before = '', number, after = ''] = NOTATION.exec(text) ?? [];
  const [from, to] = [before, after].map((letter) => RESIDUE_OF_LETTER[letter.toUpperCase()]);
  if (!from || !to)
    throw new InputError(
      `--mutate takes a chain, the residue's letter, its number and the new letter, as in A:K27A; found "${text}"`,
    );
  if (from === to) throw new InputError(`--mutate ${text} changes nothing; leave it out`);
  const found = residuesOf(complex).filter(
    (residue) => residue.number === number && (named === undefined || residue.chain === named),
  );
  if (found.length === 0) throw new InputError(`--mutate names ${text}, and the parts have no such residue`);
  if (found.length > 1)
    throw new InputError(
      `--mutate ${text} could be ${found.map(describeResidue).join(' or ')}; put its chain first, as in A:K27A`,
    );
  return { chain: found[0].chain, number, from, to };
}

/** Alanine for each amino acid whose side chain touches another part. */
export function alanineMutations(assembly: Assembly): WantedMutation[] {
  const { complex } = assembly;
  const [elements, owners] = [elementsOf(complex), partIndices(assembly)];
  const nameOf = (atom: number): string => complex.labels?.names[atom] ?? '';
  const isHeavy = (atom: number): boolean => elements[atom] > HYDROGEN;
  const near = new Neighbours(complex.positions, INTERFACE, indicesWhere(complex.atomCount, isHeavy));
  const touches = (atom: number): boolean =>
    isHeavy(atom) &&
    !BACKBONE.has(nameOf(atom)) &&
    near.around(atom, (other) => owners[other] !== owners[atom]);
  const isScanned = (residue: Residue): boolean => {
    const atoms = atomsOf([residue]);
    const isAminoAcid = ['N', 'CA', 'C', 'CB'].every((name) => atoms.some((atom) => nameOf(atom) === name));
    return isAminoAcid && !NOT_SCANNED.test(residue.name) && atoms.some(touches);
  };
  return residuesOf(complex)
    .filter(isScanned)
    .map(({ chain, number }) => ({ chain, number, to: 'ALA' }));
}
