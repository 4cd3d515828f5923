// A point mutation of a molecule that has its hydrogens and charges. The backbone and all other residues stay as they are.
import { elementsOf } from '../core/elements.ts';
import { InputError } from '../core/errors.ts';
import { type Molecule, type Residue as Run, residuesOf } from '../core/molecule.ts';
import { Account, describeResidue } from './account.ts';
import { bondsOf } from './covalent.ts';
import {
  type Atom,
  hydrogensOf,
  isHeavy,
  linksOf,
  moleculeOfAtoms,
  type Residue,
  removeAtoms,
} from './graph.ts';
import { neighbourhood, parametersIn } from './neighbourhood.ts';
import { optimiseNetwork } from './network/optimise.ts';
import { completeResidues } from './residues/complete.ts';
import { assignTabulated } from './residues/parameters.ts';
import { orderAtoms, protonate } from './residues/states.ts';
import { isPlanar, TEMPLATES, type Template } from './residues/templates.ts';

// biome-ignore format: a table
export const RESIDUE_OF_LETTER: Readonly<Record<string, string>> = {
  A: 'ALA', C: 'CYS', D: 'ASP', E: 'GLU', F: 'PHE', G: 'GLY', H: 'HIS', I: 'ILE', K: 'LYS', L: 'LEU',
  M: 'MET', N: 'ASN', P: 'PRO', Q: 'GLN', R: 'ARG', S: 'SER', T: 'THR', V: 'VAL', W: 'TRP', Y: 'TYR',
};

export interface Mutation {
  readonly chain: string;
  readonly number: string;
  /** Three letters. */
  readonly to: string;
}

export interface Mutant {
  readonly molecule: Molecule;
  /** The wild type's residue, under its standard name. */
  readonly from: string;
  /** Each atom's index in the wild type; −1 for one that was built. */
  readonly origins: Int32Array;
  /** That the new side chain found no room, if so. */
  readonly warnings: readonly string[];
}

const BACKBONE = ['N', 'CA', 'C', 'O', 'OXT'];

/** Takes away the atoms that the new residue has no use for, and the hydrogens of those whose bonds change. */
function cutBack(residue: Residue, from: Template, to: Template): void {
  const isRing = from.parent === 'PRO' || to.parent === 'PRO';
  const kept = new Set(BACKBONE);
  for (const place of to.atoms.values()) {
    const old = from.atoms.get(place.name);
    const parent = place.bonded.find(({ name }) => kept.has(name));
    const oldParent = old?.bonded.find(({ name }) => name === parent?.name);
    // A branch that starts where there was none must be free to turn.
    const fits =
      parent &&
      oldParent &&
      isPlanar(parent) === isPlanar(oldParent) &&
      parent.bonded.length <= oldParent.bonded.length;
    if (old && (place.name === 'CB' || (fits && !isRing && isPlanar(old) === isPlanar(place))))
      kept.add(place.name);
  }
  const heavy = residue.atoms.filter(isHeavy);
  const isChanged = (atom: Atom): boolean => {
    const place = to.atoms.get(atom.name);
    if (!place || !kept.has(atom.name) || place.bonded.some(({ name }) => !kept.has(name))) return true;
    return !BACKBONE.includes(atom.name) && (isPlanar(place) !== (atom.shape === 3) || place.name[0] !== 'C');
  };
  removeAtoms(residue, [
    ...heavy.filter(isChanged).flatMap(hydrogensOf),
    ...heavy.filter(({ name }) => !kept.has(name)),
  ]);
  for (const atom of residue.atoms) {
    const place = to.atoms.get(atom.name);
    if (place && isHeavy(atom)) atom.shape = isPlanar(place) ? 3 : 4;
  }
}

/** `molecule`, with `atoms` in the place of those of `run` that they stem from. */
function spliced(
  molecule: Molecule,
  run: Run,
  name: string,
  atoms: readonly Atom[],
  indices: ReadonlyMap<Atom, number>,
): Omit<Mutant, 'from' | 'warnings'> {
  const part = moleculeOfAtoms(atoms);
  const { first, end } = run;
  const join = <Value>(old: ArrayLike<Value> = [], middle: ArrayLike<Value> = [], width = 1): Value[] =>
    Array.from(old)
      .slice(0, width * first)
      .concat(Array.from(middle), Array.from(old).slice(width * end));
  const origins = Int32Array.from(
    join(
      Array.from(molecule.charges.keys()),
      atoms.map((atom) => indices.get(atom) ?? -1),
    ),
  );
  const places = new Int32Array(molecule.atomCount).fill(-1);
  origins.forEach((origin, place) => {
    if (origin >= 0) places[origin] = place;
  });
  const isInside = (place: number): boolean => place >= first && place < first + atoms.length;
  const outer = bondsOf(molecule)
    .map((atom) => places[atom])
    .filter(
      (place, at, all) => place >= 0 && all[at ^ 1] >= 0 && !(isInside(place) && isInside(all[at ^ 1])),
    );
  const { labels } = molecule;
  return {
    origins,
    molecule: {
      atomCount: origins.length,
      positions: Float64Array.from(join(molecule.positions, part.positions, 3)),
      charges: Float64Array.from(join(molecule.charges, part.charges)),
      radii: Float64Array.from(join(molecule.radii, part.radii)),
      elements: Uint8Array.from(join(elementsOf(molecule), part.elements)),
      bonds: Int32Array.from([...outer, ...(part.bonds ?? []).map((atom) => atom + first)]),
      labels: {
        names: join(labels?.names, part.labels?.names),
        residueNames: join(
          labels?.residueNames,
          atoms.map(() => name),
        ),
        residueNumbers: join(labels?.residueNumbers, part.labels?.residueNumbers),
        chains: join(labels?.chains, part.labels?.chains),
      },
    },
  };
}

/** The residue takes the charges of the force field that the rest has, and a new side chain its standard state. */
export function mutate(molecule: Molecule, { chain, number, to }: Mutation): Mutant {
  const target = TEMPLATES.get(to);
  if (!target || !Object.values(RESIDUE_OF_LETTER).includes(to))
    throw new InputError(`${to} is none of the twenty amino acids; check the mutation`);
  const runs = residuesOf(molecule);
  const run = runs.find((each) => each.chain === chain && each.number === number);
  if (!run)
    throw new InputError(
      `there is no residue ${number}${chain ? ` in chain ${chain}` : ''}; check the mutation`,
    );
  const { residues, indices } = neighbourhood(molecule, runs, run);
  const [residue, cap] = residues.filter(
    ({ atoms }) => (indices.get(atoms[0]) ?? -1) >= run.first && (indices.get(atoms[0]) ?? -1) < run.end,
  );
  const template = residue?.template;
  if (template?.kind !== 'amino acid' || cap)
    throw new InputError(`${describeResidue(run)} is no plain amino acid, so it cannot be mutated`);
  const [partner] = residue.atoms.filter(({ name }) => !BACKBONE.includes(name)).flatMap(linksOf);
  if (partner)
    throw new InputError(
      `${describeResidue(run)} is bonded to ${describeResidue(partner.residue)}, which a mutation would change too; prepare that mutant as a file`,
    );
  if (template === target)
    return { molecule, from: template.name, origins: Int32Array.from(molecule.charges.keys()), warnings: [] };

  const { field, radius } = parametersIn(residues);
  const account = new Account();
  cutBack(residue, template, target);
  const mutant: Residue = Object.assign(residue, { template: target, name: to });
  completeResidues([mutant], residues, account);
  protonate(mutant, target, { isThorough: false, asked: new Map() }, account);
  optimiseNetwork([mutant], residues, account);
  orderAtoms(mutant, target);
  assignTabulated(mutant, target, field, account);
  for (const atom of mutant.atoms) atom.radius = radius(atom);
  const warnings = account.findings.flatMap(({ kind, residue: label, detail }) =>
    kind === 'clash' ? `${label} ${detail}` : [],
  );
  return { ...spliced(molecule, run, to, mutant.atoms, indices), from: template.name, warnings };
}
