import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { describeAtom, type Molecule, netCharge } from '../../core/molecule.ts';
import {
  checkAtomCount,
  checkCharge,
  checkCoordinate,
  checkRadius,
  reviewMolecule,
} from '../../formats/atoms.ts';
import { nameOf } from '../io/paths.ts';
import { givenKeys, pick } from '../options/option.ts';
import type { Preparation } from './format.ts';
import { readerOptions } from './options.ts';
import { readStructure, type Structure, type StructureOptions, withRadii } from './structure.ts';

/** A file's text or bytes. Its name stands in messages, and tells the format where the content does not. */
export interface FileContent {
  readonly name?: string;
  readonly content: string | Uint8Array;
}

/** A path, `-` for standard input, or a file that is in memory. */
export type FileSource = string | Uint8Array | FileContent;

/** A structure file, or a molecule in memory (see `moleculeOf`). */
export type MoleculeSource = FileSource | Molecule;

/** The name by which `job` reads a source. Undefined for a molecule, which is no file. */
export function pathOf(job: Job, source: MoleculeSource): string | undefined {
  if (typeof source === 'string') return source;
  const { name, content } = (
    source instanceof Uint8Array ? { content: source } : (source ?? {})
  ) as Partial<FileContent>;
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) return undefined;
  const wanted = String(name ?? 'structure');
  let path = wanted;
  for (let twin = 2; (job.files.get(path) ?? content) !== content; twin++) path = `${twin}/${wanted}`;
  job.files.set(path, content);
  return path;
}

export interface InputSummary {
  /** Null for a molecule in memory, which has no format or dialect either. */
  readonly file: string | null;
  readonly format?: string;
  readonly dialect?: string;
  /** The file that gave the positions, where that is another. */
  readonly coordinates?: string;
  /** The model or frame, where one was chosen. */
  readonly frame?: number;
  readonly preparation?: Preparation;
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
  if (!hasArrays(molecule))
    throw new InputError(
      'give the path of a file, its bytes, its text as { content }, or a molecule from moleculeOf()',
    );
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

/** A frame that was read from a stream. A study takes it as it would take its file. */
export interface Frame extends Molecule {
  readonly origin: {
    readonly file: string;
    /** Counted from 1. */
    readonly frame: number;
    readonly structure: Structure;
    readonly warnings: readonly string[];
  };
}

export interface Input {
  readonly molecule: Molecule;
  readonly summary: InputSummary;
  /** Absent for a molecule in memory. */
  readonly structure?: Structure;
}

function inputOf(structure: Structure, file: string, frame: number | undefined): Input {
  const { molecule, format, dialect, coordinates, preparation } = structure;
  return {
    molecule,
    structure,
    summary: { file, format, dialect, coordinates, frame, preparation, ...sizeOf(molecule) },
  };
}

function sizeOf(molecule: Molecule): Pick<InputSummary, 'atoms' | 'netCharge'> {
  return { atoms: molecule.atomCount, netCharge: netCharge(molecule) };
}

async function inputFrom(job: Job, given: MoleculeSource | Frame, options: StructureOptions): Promise<Input> {
  const path = pathOf(job, given);
  if (path !== undefined) return inputOf(await readStructure(job, path, options), path, options.model);
  const source = given as Molecule | Frame;
  if (hasArrays(source) && 'origin' in source) {
    const { structure, file, frame, warnings } = source.origin;
    for (const warning of warnings) job.warn(warning);
    return inputOf(structure, file, frame);
  }
  const [forFiles] = givenKeys(pick(readerOptions, options)).filter((key) => key !== 'radii');
  if (forFiles)
    throw new InputError(`${forFiles} is for reading a file, and this molecule is in memory; leave it out`);
  return await withRadii(
    { molecule: checkMolecule(job, source), summary: { file: null, ...sizeOf(source) } },
    options,
  );
}

export async function loadMolecule(
  job: Job,
  source: MoleculeSource,
  options: StructureOptions & { readonly minRadius: number },
): Promise<Input> {
  const input = await inputFrom(job, source, options);
  const radii = input.molecule.radii.map((radius) => Math.max(radius, options.minRadius));
  return { ...input, molecule: { ...input.molecule, radii } };
}

export function inputName({ file }: InputSummary): string {
  return nameOf(file ?? 'molecule');
}
