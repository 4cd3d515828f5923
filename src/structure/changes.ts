import {
  AS_FREE_ION,
  AS_HYDROGEN,
  describeResidue,
  isWater,
  type ResidueLabel,
} from '../../chemistry/account.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { type Molecule, type Residue, residuesOf, selectAtoms } from '../../core/molecule.ts';
import { counted } from '../../core/text.ts';
import type { AtomChange, StructureOptions } from './format.ts';

export { AS_FREE_ION, describeResidue, isWater };

/** Beside something else. Water alone is a solute like any other. */
export function holdsWaters({ labels }: Pick<Molecule, 'labels'>): boolean {
  const names = [...new Set(labels?.residueNames)];
  return names.length > 1 && names.some(isWater);
}

/** For a format whose waters stay unless they are asked to go. */
export function warnOfWaters(job: Job, molecule: Molecule, { waters }: StructureOptions): void {
  if (waters === undefined && holdsWaters(molecule))
    job.warn('the file holds waters, which count as solute; --waters drop leaves them out');
}

export const AS_WATER = 'water; --waters keep keeps it';
export const AS_LIPID = 'the lipids of a bilayer; --lipids keep keeps them';
export const AS_UNGROUPED = 'in none of --groups';
/** Such atoms are many and expected, so a warning only counts them. */
const COUNTED = [AS_WATER, AS_HYDROGEN, AS_FREE_ION, AS_LIPID, AS_UNGROUPED];
/** A warning names no more residues than this. */
const RESIDUES_NAMED = 12;

/** Why the options leave each residue out, if they do. */
export function unwantedResidues(
  residues: readonly ResidueLabel[],
  { waters, strip = [] }: StructureOptions,
): (string | undefined)[] {
  const names = new Set(residues.map(({ name }) => name.toUpperCase()));
  const absent = strip.find((name) => !names.has(name.toUpperCase()));
  if (absent) throw new InputError(`--strip names ${absent}, and no residue is called that; check the name`);
  const stripped = new Set(strip.map((name) => name.toUpperCase()));
  const reasons = residues.map(({ name }) => {
    if (stripped.has(name.toUpperCase())) return 'named by --strip';
    return waters === 'drop' && isWater(name) ? AS_WATER : undefined;
  });
  if (reasons.every(Boolean)) {
    throw new InputError(
      'no atom is left once waters and stripped residues are dropped; see --waters and --strip',
    );
  }
  return reasons;
}

export interface Selection {
  readonly molecule: Molecule;
  /** The indices that its atoms had. Absent if all are kept. */
  readonly atoms?: readonly number[];
  readonly changes: readonly AtomChange[];
}

/** The molecule without the waters and residues that the options leave out. */
export function dropUnwanted(molecule: Molecule, options: StructureOptions): Selection {
  if (options.waters !== 'drop' && !options.strip) return { molecule, changes: [] };
  const residues = residuesOf(molecule);
  const reasons = unwantedResidues(residues, options);
  return dropAtoms(molecule, residues, (residue) => reasons[residue]);
}

/** The molecule without the atoms for which there is a reason. */
export function dropAtoms(
  molecule: Molecule,
  residues: readonly Residue[],
  reasonFor: (residue: number, atom: number) => string | undefined,
): Selection {
  const atoms: number[] = [];
  const changes: AtomChange[] = [];
  residues.forEach((residue, index) => {
    const names: string[] = [];
    for (let atom = residue.first; atom < residue.end; atom++) {
      const reason = reasonFor(index, atom);
      if (!reason) atoms.push(atom);
      else if (names.push(molecule.labels?.names[atom] ?? '') === 1)
        changes.push({ change: 'dropped', residue: describeResidue(residue), atoms: names, reason });
    }
  });
  return changes.length === 0
    ? { molecule, changes }
    : { molecule: selectAtoms(molecule, atoms), atoms, changes };
}

export interface ChangeGroup {
  /** "dropped 6 atoms (…)". */
  readonly title: string;
  readonly changes: readonly AtomChange[];
}

/** The changes, gathered by kind and reason. */
export function groupChanges(changes: readonly AtomChange[]): ChangeGroup[] {
  const groups = new Map<string, AtomChange[]>();
  for (const each of changes) {
    const key = `${each.change} ${each.reason}`;
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()].map((group) => {
    const atomCount = group.reduce((sum, { atoms }) => sum + atoms.length, 0);
    return { title: `${group[0].change} ${counted(atomCount, 'atom')} (${group[0].reason})`, changes: group };
  });
}

export function describeChange({ atoms, residue }: AtomChange): string {
  return `${atoms.join(' ')} of ${residue}`;
}

/** One warning for each kind of change. */
export function changeWarnings(changes: readonly AtomChange[]): string[] {
  return groupChanges(changes).map(({ title, changes: group }) => {
    if (COUNTED.includes(group[0].reason)) return `${title}; \`inspect\` names each`;
    const named = group.slice(0, RESIDUES_NAMED).map(describeChange);
    const rest = group.length - named.length;
    return `${title}: ${named.join(', ')}${rest > 0 ? `, and more in ${counted(rest, 'residue')}, which \`inspect\` names` : ''}`;
  });
}
