// A complex and its parts. A part is always a choice of the complex's own atoms, so that their surfaces coincide.
import { InputError } from '../../../core/errors.ts';
import { pointAt } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import {
  describeAtom,
  type Molecule,
  type Residue,
  residuesOf,
  selectAtoms,
} from '../../../core/molecule.ts';
import { coordinates, counted } from '../../../core/text.ts';
import type { IndexGroup } from '../../../formats/gromacs/ndx.ts';
import { alternatives } from '../../options/kinds.ts';
import { residueMatcher } from '../../solute/sites/residues.ts';
import { Twins } from '../../solute/sites/twins.ts';
import { describeResidue } from '../../structure/changes.ts';
import type { Structure } from '../../structure/format.ts';

export interface Part {
  readonly name: string;
  /** Indices into the complex. */
  readonly atoms: readonly number[];
}

export interface Assembly {
  readonly complex: Molecule;
  /** Two or more, which hold each atom once. */
  readonly parts: readonly Part[];
  /** What the complex was cut from, if that is a file, and which of its atoms the complex has, if not all. */
  readonly structure?: Structure;
  readonly atoms?: readonly number[];
}

const SPLIT_INSTEAD = 'or split the complex with --chains or --ligand';

function mismatch(complex: Molecule, twins: Twins, part: Molecule, atom: number): string {
  const position = pointAt(part.positions, atom);
  const there = twins.at(position);
  const free = there.find((each) => !twins.isTaken(each));
  if (there.length === 0)
    return `at ${coordinates(position)} is not in the complex; the parts must keep its coordinates, ${SPLIT_INSTEAD}`;
  if (free === undefined) return 'is already in a part; give each atom of the complex once';
  const values = ({ charges, radii }: Molecule, at: number): string => `${charges[at]} e and ${radii[at]} Å`;
  return `has ${values(part, atom)}, but ${values(complex, free)} in the complex; prepare them alike, ${SPLIT_INSTEAD}`;
}

/** Checks that the parts make up the complex. */
export function assemble(
  complex: Molecule,
  given: readonly { name: string; molecule: Molecule }[],
): Assembly {
  const twins = new Twins(complex);
  const parts = given.map(({ name, molecule }) => {
    const atoms = Array.from({ length: molecule.atomCount }, (_, atom) => {
      const twin = twins.take(molecule, atom);
      if (twin !== undefined) return twin;
      const cause = `${describeAtom(molecule, atom)} ${mismatch(complex, twins, molecule, atom)}`;
      throw new InputError(cause, { file: name });
    });
    return { name, atoms };
  });
  const { left } = twins;
  if (left.length > 0) {
    throw new InputError(
      `the parts lack ${counted(left.length, 'atom')} of the complex, first ${describeAtom(complex, left[0])}; give the missing part too, ${SPLIT_INSTEAD}`,
    );
  }
  if (parts.length < 2) throw new InputError('the one part is the whole complex; give two parts or more');
  return { complex, parts };
}

export function atomsOf(residues: readonly Residue[]): number[] {
  return residues.flatMap(({ first, end }) => Array.from({ length: end - first }, (_, at) => first + at));
}

function againstTheRest(complex: Molecule, part: Part, flag: string): Assembly {
  const own = new Set(part.atoms);
  const atoms = [...complex.radii.keys()].filter((atom) => !own.has(atom));
  if (atoms.length === 0) throw new InputError(`${flag} chooses every atom, which leaves nothing to bind to`);
  return { complex, parts: [{ name: 'the rest', atoms }, part] };
}

/** The residues that match any of `selectors` are one part, and all else the other. */
export function splitByLigand(job: Job, complex: Molecule, selectors: readonly string[]): Assembly {
  const residues = residuesOf(complex);
  const matchers = selectors.map(residueMatcher);
  const absent = selectors.find((_, at) => !residues.some(matchers[at]));
  if (absent) {
    const names = [...new Set(residues.map(({ name }) => name))].join(' ');
    throw new InputError(`--ligand names ${absent}, and no residue is that; the structure has ${names}`);
  }
  const chosen = residues.filter((residue) => matchers.some((matches) => matches(residue)));
  const copies = chosen.filter(({ name }) => name.toUpperCase() === selectors[0].toUpperCase());
  if (copies.length > 1) {
    job.warn(
      `${copies.length} residues are called ${selectors[0]}, and together they are the ligand; --ligand CHAIN:NUMBER chooses one`,
    );
  }
  const name = chosen.length === 1 ? describeResidue(chosen[0]) : selectors.join(',');
  return againstTheRest(complex, { name, atoms: atomsOf(chosen) }, '--ligand');
}

/** "H+L" is two chains, and so is "HL" unless one is called that. */
function chainsIn(group: string, present: ReadonlySet<string>): string[] {
  const chains = group
    .split('+')
    .flatMap((word) => (!present.has(word) && [...word].every((id) => present.has(id)) ? [...word] : [word]));
  if (chains.length > 0 && chains.every((chain) => present.has(chain))) return chains;
  const named = [...present].filter(Boolean);
  throw new InputError(
    named.length > 0
      ? `--chains names ${group}, but the structure's chains are ${alternatives(named, 'and')}`
      : 'the structure has no chain names for --chains; use --ligand, or give the parts as files',
  );
}

/** A part for each group of chains. One group binds to the rest; with several, the rest is left out. */
export function splitByChains(job: Job, whole: Molecule, groups: readonly string[]): Assembly {
  const present = new Set(whole.labels?.chains);
  const members = groups.map((group) => chainsIn(group, present));
  const named = members.flat();
  const twice = named.find((chain, at) => named.indexOf(chain) < at);
  if (twice !== undefined) throw new InputError(`--chains names ${twice} twice; a chain belongs to one part`);
  const atomsIn = (molecule: Molecule, chains: readonly string[]): number[] =>
    atomsOf(residuesOf(molecule).filter(({ chain }) => chains.includes(chain)));
  const partOf = (molecule: Molecule, chains: readonly string[]): Part => ({
    name: `chain${chains.length > 1 ? 's' : ''} ${chains.join('+')}`,
    atoms: atomsIn(molecule, chains),
  });
  if (members.length === 1) return againstTheRest(whole, partOf(whole, named), '--chains');

  const atoms = atomsIn(whole, named);
  const complex = selectAtoms(whole, atoms);
  const others = [...present].filter((chain) => !named.includes(chain)).map((chain) => chain || '(unnamed)');
  if (others.length > 0) {
    job.warn(
      `left out ${counted(whole.atomCount - complex.atomCount, 'atom')} in chain ${alternatives(others, 'and')}, which --chains does not name; A+B makes one part of two chains`,
    );
  }
  return { complex, atoms, parts: members.map((chains) => partOf(complex, chains)) };
}

/** A part for each group of an index file. The reader has kept no other atom. */
export function splitByGroups(complex: Molecule, groups: readonly IndexGroup[]): Assembly {
  if (groups.length < 2)
    throw new InputError(
      '--groups names one part; name the receptor and the ligand, or split it by --ligand or --chains',
    );
  const owners = new Map<number, string>();
  for (const { name, atoms } of groups) {
    if (atoms.length === 0) throw new InputError(`--groups names ${name}, and none of its atoms is solute`);
    for (const atom of atoms) {
      if (owners.has(atom))
        throw new InputError(
          `${describeAtom(complex, atom)} is in both ${owners.get(atom)} and ${name}; --groups must name parts that share no atom`,
        );
      owners.set(atom, name);
    }
  }
  return { complex, parts: groups };
}

/** The index of the part that each atom of the complex is in. */
export function partIndices({ complex, parts }: Assembly): Int32Array {
  const owners = new Int32Array(complex.atomCount);
  for (const [part, { atoms }] of parts.entries()) for (const atom of atoms) owners[atom] = part;
  return owners;
}

/** The complex, then each part. */
export function moleculesOf({ complex, parts }: Assembly): Molecule[] {
  const molecules = parts.map(({ atoms }) => selectAtoms(complex, atoms));
  const bare = parts.find((_, part) => molecules[part].radii.every((radius) => radius === 0));
  if (bare) throw new InputError(`every radius in ${bare.name} is zero; give it a size with --min-radius`);
  return [complex, ...molecules];
}
