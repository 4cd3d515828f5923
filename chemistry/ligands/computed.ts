// A residue that no table and no file gives charges for.

import { isMetal } from '../covalent.ts';
import type { ForceFieldName } from '../force-field-names.ts';
import { formOf } from '../force-fields.ts';
import {
  type Atom,
  bond,
  heavyAtom,
  hydrogensOf,
  isHeavy,
  isLinked,
  linksOf,
  type Residue,
} from '../graph.ts';
import { ionRadius, isIon } from '../ions.ts';
import { radiusOf } from '../radii.ts';
import { headOf, tailOf } from '../residues/links.ts';
import { fivePrimeCharge, radiusIn } from '../residues/parameters.ts';
import { computeCharges } from './charges.ts';
import { LIGAND_RADII } from './ligand.ts';
import { isTerminal, type Orders } from './orders.ts';

/** The bonds of a chemical component by the names of their atoms, as mmCIF lists them. */
export type ComponentBonds = readonly (readonly [one: string, other: string, order: number])[];

/** Bonds a residue as its component says. Undefined unless that names each of its heavy atoms. */
export function applyComponent(residue: Residue, bonds: ComponentBonds = []): Orders | undefined {
  const heavy = residue.atoms.filter(isHeavy);
  const atoms = new Map(heavy.map((atom) => [atom.name, atom]));
  const named = new Set(bonds.flat());
  if (atoms.size < heavy.length || !heavy.every(({ name }) => named.has(name))) return undefined;
  for (const atom of heavy) atom.bonded = [...hydrogensOf(atom), ...linksOf(atom)];
  const orders = new Map<string, number>();
  for (const [first, second, order] of bonds) {
    const [one, other] = [atoms.get(first), atoms.get(second)];
    if (one && other && one !== other && !isMetal(one.element) && !isMetal(other.element)) bond(one, other);
    orders.set(`${first} ${second}`, order).set(`${second} ${first}`, order);
  }
  return (one, other) => (one.residue === other.residue && orders.get(`${one.name} ${other.name}`)) || 1;
}

/** The peptide groups on either side, which keep the force field's charges, with its names for their atoms. */
function peptideAtoms(residue: Residue): Map<Atom, string> {
  const atoms = new Map<Atom, string>();
  const [nitrogen, carbon] = [headOf(residue), tailOf(residue)];
  const [hydrogen] = nitrogen?.name === 'N' && !residue.isFirst ? hydrogensOf(nitrogen) : [];
  const oxygen = carbon?.name === 'C' && !residue.isLast ? carbon.bonded.find(isTerminal) : undefined;
  if (nitrogen && hydrogen) atoms.set(nitrogen, 'N').set(hydrogen, 'H');
  if (carbon && oxygen) atoms.set(carbon, 'C').set(oxygen, 'O');
  return atoms;
}

/** Charges and radii for a residue that has its hydrogens and formal charges. */
export function assignComputed(residue: Residue, field: ForceFieldName): void {
  const { atoms } = residue;
  computeCharges(atoms);
  const peptide = peptideAtoms(residue);
  const others = atoms.filter((atom) => !peptide.has(atom));
  for (const [atom, name] of others.length > 0 ? peptide : []) {
    const charge = formOf(field, 'ALA')?.get(name)?.charge ?? atom.charge;
    for (const other of others) other.charge += (atom.charge - charge) / others.length;
    atom.charge = charge;
  }
  for (const atom of atoms) {
    const template = linksOf(atom)[0]?.residue.template;
    if (template?.kind === 'nucleotide')
      atom.charge += (atom.name === 'P' ? -1 : 1) * fivePrimeCharge(template, field);
  }
  const isInChain = isLinked(residue) && (headOf(residue) ?? heavyAtom(residue, "C1'")) !== undefined;
  for (const atom of atoms) {
    if (isMetal(atom.element) || isIon(residue)) atom.radius = ionRadius(atom, field);
    else atom.radius = isInChain ? radiusIn(field, atom) : radiusOf(atom, LIGAND_RADII);
  }
}
