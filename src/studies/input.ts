import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { describeAtom, type Molecule, netCharge } from '../../core/molecule.ts';
import { checkAtomCount, checkCharge, checkCoordinate, checkRadius, reviewMolecule } from '../io/atoms.ts';
import { readStructure, type Structure } from '../io/structure.ts';
import type { inputOptions } from '../options/input.ts';
import type { ValuesOf } from '../options/option.ts';

/** The path of a structure file, `-` for standard input, or a molecule in memory (see `moleculeOf`). */
export type MoleculeSource = string | Molecule;

export interface InputSummary {
  /** Null for a molecule in memory, which has no format or dialect either. */
  readonly file: string | null;
  readonly format?: string;
  readonly dialect?: string;
  readonly atoms: number;
  /** e. */
  readonly netCharge: number;
}

function hasArrays(molecule: Molecule | undefined): boolean {
  const fits = (values: unknown, width: number): boolean =>
    values instanceof Float64Array && values.length === width * (molecule?.atomCount ?? 0);
  return fits(molecule?.positions, 3) && fits(molecule?.charges, 1) && fits(molecule?.radii, 1);
}

/** Holds a caller's molecule to what the readers ask of a file. */
function checkMolecule(job: Job, molecule: Molecule): Molecule {
  if (!hasArrays(molecule)) throw new InputError('give the path of a file, or a molecule from moleculeOf()');
  const { atomCount, positions, charges, radii } = molecule;
  if (atomCount === 0) throw new InputError('the molecule has no atoms');
  checkAtomCount(atomCount);
  for (let atom = 0; atom < atomCount; atom++) {
    try {
      for (let axis = 0; axis < 3; axis++) checkCoordinate(positions[3 * atom + axis], axis);
      checkCharge(charges[atom]);
      checkRadius(radii[atom]);
    } catch (error) {
      throw new InputError(`${describeAtom(molecule, atom)}: ${(error as InputError).reason}`);
    }
  }
  for (const warning of reviewMolecule(molecule)) job.warn(warning);
  return molecule;
}

export async function loadMolecule(
  job: Job,
  source: MoleculeSource,
  options: ValuesOf<typeof inputOptions>,
): Promise<{ molecule: Molecule; summary: InputSummary }> {
  const file = typeof source === 'string' ? source : null;
  const { molecule, format, dialect }: Partial<Structure> & { molecule: Molecule } =
    typeof source === 'string'
      ? await readStructure(job, source, options)
      : { molecule: checkMolecule(job, source) };
  const radii = molecule.radii.map((radius) => Math.max(radius, options.minRadius));
  return {
    molecule: { ...molecule, radii },
    summary: { file, format, dialect, atoms: molecule.atomCount, netCharge: netCharge(molecule) },
  };
}
