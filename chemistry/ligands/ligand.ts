// A molecule of a MOL2 or SDF file, by itself or as the chemistry of a structure's residue.
import { CARBON, elementOf, HYDROGEN } from '../../core/elements.ts';
import { InputError } from '../../core/errors.ts';
import type { Vec3 } from '../../core/geometry.ts';
import type { Molecule } from '../../core/molecule.ts';
import { type Account, AS_HYDROGEN, describeResidue, type ResidueLabel, signed } from '../account.ts';
import { isMetal } from '../covalent.ts';
import {
  type Atom,
  addAtom,
  bond,
  hasCarbonHydrogens,
  hydrogensOf,
  isHeavy,
  linksOf,
  moleculeOfAtoms,
  newResidue,
  type Residue,
  removeAtoms,
} from '../graph.ts';
import { addHydrogens } from '../hydrogens.ts';
import { matchGraph } from '../match.ts';
import { radiusOf } from '../radii.ts';
import { apart } from '../space.ts';
import { computeCharges } from './charges.ts';
import { formulaOf, hydrogenNamer, perceive } from './lewis.ts';

export interface GivenLigand {
  readonly name: string;
  readonly atoms: readonly {
    readonly name: string;
    /** A symbol; empty for a lone pair or a dummy. */
    readonly element: string;
    readonly position: Vec3;
    readonly residue: ResidueLabel;
    readonly formalCharge: number;
    /** e; 0 where the file has none. */
    readonly charge: number;
  }[];
  /** Two atoms, counted from 0, and the order: 1, 2, 3, or 1.5 if aromatic. */
  readonly bonds: readonly (readonly [number, number, number])[];
  /** Whether the format states every formal charge, as SDF does. */
  readonly hasFormalCharges: boolean;
}

export interface Ligand {
  readonly name: string;
  /** All its atoms as one residue, whatever the file calls them. */
  readonly residue: Residue;
  readonly labels: ReadonlyMap<Atom, ResidueLabel>;
  readonly charges: 'file' | 'computed';
}

export const LIGAND_RADII = 'mbondi2';
/** Å. An atom of a ligand's file that is this near one of the structure has the same pose. */
const SAME_POSE = 0.05;

const netChargeOf = ({ atoms }: Residue): number =>
  Math.round(atoms.reduce((sum, { charge }) => sum + charge, 0));

/** "C20H20N8O5, charge -2". */
export const describeChemistry = (residue: Residue): string =>
  `${formulaOf(residue.atoms)}, charge ${signed(netChargeOf(residue))}`;

/** Not every file says that it is a drawing. But no tetrahedral carbon lies in a plane with three of its neighbours. */
function requireConformer({ atoms }: Residue): void {
  const isGiven = ({ isBuilt }: Atom): boolean => !isBuilt;
  const needsDepth = ({ element, bonded }: Atom): boolean =>
    element === CARBON && bonded.length === 4 && bonded.filter(isGiven).length >= 3;
  if (atoms.filter(isGiven).every(({ position }) => position[2] === 0) && atoms.some(needsDepth))
    throw new InputError(
      'every z is 0, as in a drawing in two dimensions; give a conformer with 3D coordinates',
    );
}

/** Gives a molecule its hydrogens, charges and radii. @param computes whether to compute charges though the file has some */
export function prepareLigand(given: GivenLigand, computes: boolean, account: Account): Ligand {
  const residue = newResidue(given.atoms[0].residue);
  const labels = new Map<Atom, ResidueLabel>();
  const atoms = given.atoms.map((each) => {
    const atom = addAtom(residue, each.name, elementOf(each.element), each.position, false);
    labels.set(atom, each.residue);
    return Object.assign(atom, { formalCharge: each.formalCharge, charge: each.charge });
  });
  const orders = new Map(atoms.map((atom) => [atom, new Map<Atom, number>()]));
  for (const [first, second, order] of given.bonds) {
    const [one, other] = [atoms[first], atoms[second]];
    if (isMetal(one.element) || isMetal(other.element)) one.isCoordinated = other.isCoordinated = true;
    else bond(one, other);
    orders.get(one)?.set(other, order);
    orders.get(other)?.set(one, order);
  }
  const points = atoms.filter(({ element }) => element === 0);
  for (const point of points) if (point.bonded.length > 0) point.bonded[0].charge += point.charge;
  account.change('dropped', residue, points, 'of no known element');
  removeAtoms(residue, points);
  if (!residue.atoms.some(isHeavy))
    throw new InputError('the molecule has no atom heavier than hydrogen; check its atom types');

  const isComplete = !given.hasFormalCharges && hasCarbonHydrogens(residue);
  const hasCharges = !computes && atoms.some(({ charge }) => charge !== 0);
  // The orders of a MOL2 file are often careless. With all hydrogens there, they are not needed.
  if (!isComplete)
    perceive(residue, { orders: (one, other) => orders.get(one)?.get(other) ?? 1, hasFormalCharges: true });
  else {
    for (const atom of atoms) if (!isMetal(atom.element)) atom.formalCharge = 0;
    perceive(residue);
  }
  requireConformer(residue);
  const built = residue.atoms.filter(({ isBuilt }) => isBuilt);
  // Charges that were made for these very atoms outweigh our idea of their valences.
  const keepsCharges = hasCharges && (isComplete || built.length === 0);
  if (keepsCharges) removeAtoms(residue, built);
  else {
    for (const atom of built) labels.set(atom, labels.get(atom.bonded[0]) ?? residue);
    account.change('added', residue, built, AS_HYDROGEN);
    computeCharges(residue.atoms);
  }
  if (hasCharges && !keepsCharges)
    account.note('assumed', residue, `${describeChemistry(residue)}: its own charges are for fewer atoms`);
  for (const atom of residue.atoms) atom.radius = radiusOf(atom, LIGAND_RADII);
  return { name: given.name, residue, labels, charges: keepsCharges ? 'file' : 'computed' };
}

/** Gives a residue the hydrogens and charges of a ligand. @returns false unless their heavy atoms and bonds are the same */
export function copyLigand(residue: Residue, ligand: Ligand, account: Account): boolean {
  const [heavy, models] = [residue, ligand.residue].map(({ atoms }) => atoms.filter(isHeavy));
  if (formulaOf(heavy) !== formulaOf(models)) return false;
  const isInPlace = (atom: Atom, model: Atom): boolean => apart(atom.position, model.position) < SAME_POSE;
  const cost = (atom: Atom, model: Atom): number =>
    isInPlace(atom, model)
      ? 0
      : 1 + Number(atom.name !== model.name) + Number(hydrogensOf(atom).length > hydrogensOf(model).length);
  const match = matchGraph(heavy, models, cost);
  if (!match) return false;
  const isSamePose = [...match].every(([atom, model]) => isInPlace(atom, model));
  const namer = hydrogenNamer(residue);
  const copied: Atom[] = [];
  for (const [atom, model] of match) {
    const wanted = hydrogensOf(model);
    // Another residue takes the place of a hydrogen, whose charge stays behind.
    const replaced = wanted.splice(0, linksOf(atom).length + Number(atom.isOpen));
    const surplus = hydrogensOf(atom).slice(wanted.length);
    account.change('dropped', residue, surplus, 'hydrogens that the file of --with has not');
    removeAtoms(residue, surplus);
    atom.shape = model.shape;
    atom.charge = replaced.reduce((sum, { charge }) => sum + charge, model.charge);
    const names = namer(atom, wanted.length - hydrogensOf(atom).length);
    if (isSamePose && names.length === wanted.length) {
      for (const [at, { position, isBuilt }] of wanted.entries()) {
        const hydrogen = addAtom(residue, names[at], HYDROGEN, position, isBuilt);
        bond(atom, hydrogen);
        if (!isBuilt) copied.push(hydrogen);
      }
    } else addHydrogens(atom, names);
    for (const [at, hydrogen] of hydrogensOf(atom).entries()) hydrogen.charge = wanted[at].charge;
  }
  account.change('added', residue, copied, AS_HYDROGEN);
  for (const atom of residue.atoms) atom.radius = radiusOf(atom, LIGAND_RADII);
  residue.template = undefined;
  account.note('ligand', residue, `${describeChemistry(residue)}, from ${ligand.name}`);
  return true;
}

/** Under the file's own residues, with each new hydrogen at the end of its atom's. */
export function moleculeOfLigand({ residue, labels }: Ligand): Molecule {
  const groups = new Map<string, Atom[]>();
  for (const atom of residue.atoms) {
    const key = describeResidue(labels.get(atom) ?? residue);
    if (!groups.get(key)?.push(atom)) groups.set(key, [atom]);
  }
  const atoms = residue.atoms.some(({ isBuilt }) => isBuilt) ? [...groups.values()].flat() : residue.atoms;
  return moleculeOfAtoms(atoms, (atom) => labels.get(atom) ?? residue);
}
