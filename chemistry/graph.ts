// A structure while it is being prepared: residues of bonded atoms, which each step changes in place.
import { CARBON, HYDROGEN } from '../core/elements.ts';
import type { Vec3 } from '../core/geometry.ts';
import type { Molecule } from '../core/molecule.ts';
import type { ResidueLabel } from './account.ts';
import type { ProtonationSite, State } from './residues/protonation.ts';
import type { Template } from './residues/templates.ts';

/** How many bonds and lone pairs surround an atom: in a line, a plane or a tetrahedron. */
export type Shape = 2 | 3 | 4;

export interface Atom {
  name: string;
  readonly element: number;
  position: Vec3;
  bonded: Atom[];
  /** Those of them that it has a π bond to, a triple bond's twice. Templates leave this empty. */
  doubled: readonly Atom[];
  readonly residue: Residue;
  /** Whether we made it, or the file gave it. */
  readonly isBuilt: boolean;
  shape: Shape;
  /** The chain is broken here, so one of its bonds leads to an atom that the file lacks. */
  isOpen: boolean;
  /** It gives a lone pair to a metal that displaces protons. */
  isCoordinated: boolean;
  formalCharge: number;
  charge: number;
  radius: number;
}

export interface Residue extends ResidueLabel {
  /** Changes where the file ends a molecule. */
  readonly part: string;
  atoms: Atom[];
  /** Absent for a ligand, an ion or an unknown residue. */
  template?: Template;
  /** Whether a chain starts here, at an amine or a 5′ end, and whether one ends. */
  isFirst: boolean;
  isLast: boolean;
  /** The state of each group that can take or give a proton. */
  readonly states: Map<ProtonationSite, State>;
  /** Those of them whose tautomer is left to the hydrogen bonds. */
  readonly undecided: ProtonationSite[];
}

export function newResidue({ name, chain, number }: ResidueLabel, part = ''): Residue {
  const states = new Map<ProtonationSite, State>();
  return {
    name,
    chain,
    number,
    part,
    atoms: [],
    template: undefined,
    isFirst: false,
    isLast: false,
    states,
    undecided: [],
  };
}

const NONE: readonly Atom[] = [];

export function addAtom(
  residue: Residue,
  name: string,
  element: number,
  position: Vec3,
  isBuilt: boolean,
): Atom {
  const atom: Atom = {
    name,
    element,
    position,
    bonded: [],
    doubled: NONE,
    residue,
    isBuilt,
    shape: 4,
    isOpen: false,
    isCoordinated: false,
    formalCharge: 0,
    charge: 0,
    radius: 0,
  };
  residue.atoms.push(atom);
  return atom;
}

export function bond(one: Atom, other: Atom): void {
  if (one.bonded.includes(other)) return;
  one.bonded.push(other);
  other.bonded.push(one);
}

export function unbond(atom: Atom): void {
  for (const other of atom.bonded) other.bonded = other.bonded.filter((each) => each !== atom);
  atom.bonded = [];
}

export function removeAtoms(residue: Residue, atoms: readonly Atom[]): void {
  if (atoms.length === 0) return;
  for (const atom of atoms) unbond(atom);
  const removed = new Set(atoms);
  residue.atoms = residue.atoms.filter((atom) => !removed.has(atom));
}

export const isHydrogen = ({ element }: Atom): boolean => element === HYDROGEN;
export const isHeavy = ({ element }: Atom): boolean => element > HYDROGEN;
export const hydrogensOf = (atom: Atom): Atom[] => atom.bonded.filter(isHydrogen);
export const namesOf = (atoms: readonly Atom[]): string[] => atoms.map(({ name }) => name);

/** Its bonded atoms in other residues. */
export const linksOf = (atom: Atom): Atom[] => atom.bonded.filter(({ residue }) => residue !== atom.residue);
export const isLinked = ({ atoms }: Residue): boolean => atoms.some((atom) => linksOf(atom).length > 0);

/** Its bonds, the one across a break included. */
export const degreeOf = (atom: Atom): number => atom.bonded.length + Number(atom.isOpen);

export function hasCarbonHydrogens({ atoms }: Residue): boolean {
  return atoms.some((atom) => atom.element === CARBON && hydrogensOf(atom).length > 0);
}

export function heavyAtom({ atoms }: Residue, name: string): Atom | undefined {
  return atoms.find((atom) => atom.name === name && isHeavy(atom));
}

/** `atoms` and all that are up to so many bonds from one of them. */
export function withinBonds(atoms: readonly Atom[], bonds: number): Set<Atom> {
  const found = new Set(atoms);
  for (let step = 0; step < bonds; step++)
    for (const atom of [...found]) for (const other of atom.bonded) found.add(other);
  return found;
}

export function moleculeOfAtoms(
  atoms: readonly Atom[],
  labelOf = (atom: Atom): ResidueLabel => atom.residue,
): Molecule {
  const residues = atoms.map(labelOf);
  const indices = new Map<Atom, number>();
  const positions = new Float64Array(3 * atoms.length);
  const bonds: number[] = [];
  atoms.forEach((atom, index) => {
    positions.set(atom.position, 3 * index);
    for (const other of atom.bonded) {
      const earlier = indices.get(other);
      if (earlier !== undefined) bonds.push(earlier, index);
    }
    indices.set(atom, index);
  });
  return {
    atomCount: atoms.length,
    positions,
    charges: new Float64Array(atoms.map(({ charge }) => charge)),
    radii: new Float64Array(atoms.map(({ radius }) => radius)),
    elements: new Uint8Array(atoms.map(({ element }) => element)),
    bonds: new Int32Array(bonds),
    labels: {
      names: namesOf(atoms),
      residueNames: residues.map(({ name }) => name),
      residueNumbers: residues.map(({ number }) => number),
      chains: residues.map(({ chain }) => chain),
    },
  };
}
