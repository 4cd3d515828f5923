// Charges and radii of a residue from the tables. A state or a chain's end is a change to the standard residue, so
// any of them combine, and a change that one field lacks can come from another.
import { CARBON, HYDROGEN, NITROGEN, OXYGEN, SULPHUR } from '../../core/elements.ts';
import type { Account } from '../account.ts';
import type { ForceFieldName } from '../force-field-names.ts';
import { type Form, formOf } from '../force-fields.ts';
import { type Atom, heavyAtom, type Residue } from '../graph.ts';
import { radiusOf } from '../radii.ts';
import type { Template } from './templates.ts';

/** Where what a field lacks is looked for, in turn. */
const FALLBACKS: readonly ForceFieldName[] = ['amber', 'parse'];

const sourceOf = ({ name }: Template, field: ForceFieldName): ForceFieldName | undefined =>
  [field, ...FALLBACKS].find((each) => formOf(each, name));

/** e. Amber's 5′ end has part of a charge, which the strand's 3′ end makes whole. */
export function fivePrimeCharge(template: Template, field: ForceFieldName): number {
  const form = formOf(sourceOf(template, field) ?? field, `5-${template.name}`);
  return [...(form?.values() ?? [])].reduce((sum, { charge }) => sum + charge, 0);
}

/** An atom of a standard residue that is like this one. */
function likeness({ element, shape, bonded }: Atom): readonly [residue: string, atom: string] | undefined {
  if (element === CARBON) return shape === 4 ? ['ALA', 'CB'] : ['PHE', 'CZ'];
  if (element === NITROGEN) return bonded.length === 4 ? ['LYS', 'NZ'] : ['ALA', 'N'];
  if (element === OXYGEN) return bonded.length === 1 ? ['ASP', 'OD1'] : ['SER', 'OG'];
  if (element === SULPHUR) return ['MET', 'SD'];
  if (element !== HYDROGEN) return undefined;
  const [residue, atom] = likeness(bonded[0]) ?? [];
  const hydrogen = { CB: 'HB1', CZ: 'HZ', NZ: 'HZ1', N: 'H', OG: 'HG' }[atom ?? ''];
  return residue && hydrogen ? [residue, hydrogen] : ['CYS', 'HG'];
}

/** Å. The radius that a field would give an atom that it lacks, so that one surface has one set of radii. */
export function radiusIn(field: ForceFieldName, atom: Atom): number {
  const [residue, name] = likeness(atom) ?? ['A', atom.name];
  return formOf(field, residue)?.get(name)?.radius ?? radiusOf(atom, 'mbondi2');
}

/** The changes that lead from the standard residue to this one. Each lists pairs of forms that would do, the best first. */
function changesOf({ states }: Residue, template: Template): (readonly [from: string, to: string])[][] {
  const state = [...states].find(([site]) => !site.isTerminus)?.[1];
  const side = state?.form ?? template.name;
  const changes = side === template.name ? [] : [[state?.analogy ?? ([template.name, side] as const)]];
  const models = [side, template.name, template.parent, 'ALA'];
  for (const [site, { form }] of states) {
    if (!site.isTerminus) continue;
    const standard = site.states[0].form;
    changes.push(models.map((model) => [model, standard + model]));
    if (form !== standard) changes.push(models.map((model) => [standard + model, form + model]));
  }
  return changes;
}

function findChange(
  pairs: readonly (readonly [string, string])[],
  fields: readonly ForceFieldName[],
): { field: ForceFieldName; key: string; from: Form; to: Form } {
  for (const field of fields) {
    for (const [start, key] of pairs) {
      const [from, to] = [formOf(field, start), formOf(field, key)];
      if (from && to) return { field, key, from, to };
    }
  }
  throw new Error(`no force field has ${pairs[0][1]}`);
}

/** The atom that takes the charge of one that the residue lacks: a hydrogen's own, or else the backbone. */
function heirOf(name: string, residue: Residue, template: Template): Atom {
  const inStates = [...residue.states.keys()].flatMap(({ states }) =>
    states.flatMap(({ protons }) => Object.entries(protons)),
  );
  const bearer =
    [...template.atoms.values()].find(({ hydrogens }) => hydrogens.includes(name))?.name ??
    inStates.find(([, hydrogens]) => hydrogens.includes(name))?.[0];
  return heavyAtom(residue, bearer ?? (/^H[23]$/.test(name) ? 'N' : 'CA')) ?? residue.atoms[0];
}

/** @returns false if no table has the residue */
export function assignTabulated(
  residue: Residue,
  template: Template,
  field: ForceFieldName,
  account: Account,
): boolean {
  const source = sourceOf(template, field);
  const standard = source && formOf(source, template.name);
  if (!source || !standard) return false;
  if (source !== field) account.note('fallback', residue, `from ${source}`);
  const charges = new Map<string, number>();
  const radii = new Map<string, number>();
  for (const [name, { charge, radius }] of standard) {
    charges.set(name, charge);
    if (source === field) radii.set(name, radius);
  }
  for (const pairs of changesOf(residue, template)) {
    const { field: giver, key, from, to } = findChange(pairs, [source, ...FALLBACKS]);
    if (giver !== source) account.note('fallback', residue, `as ${key} from ${giver}`);
    for (const [name, { charge }] of from) charges.set(name, (charges.get(name) ?? 0) - charge);
    for (const [name, { charge, radius }] of to) {
      charges.set(name, (charges.get(name) ?? 0) + charge);
      if (giver === field && radius !== from.get(name)?.radius) radii.set(name, radius);
    }
  }
  const aliases: Record<string, string> = Object.assign(
    {},
    ...[...residue.states.values()].map((state) => state.aliases),
  );
  for (const atom of residue.atoms) {
    const name = aliases[atom.name] ?? atom.name;
    atom.charge = charges.get(name) ?? 0;
    atom.radius = radii.get(name) ?? radiusIn(field, atom);
    charges.delete(name);
  }
  for (const [name, charge] of charges) heirOf(name, residue, template).charge += charge;
  // The tables have five decimals; this takes off what the sums have added.
  for (const atom of residue.atoms) atom.charge = Math.round(atom.charge * 1e6) / 1e6 + 0;
  return true;
}
