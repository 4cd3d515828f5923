import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { parsePqr } from './pqr/read.ts';
import { readFailure } from './text/bytes.ts';
import { readText } from './text/decode.ts';

export interface StructureOptions {
  readonly inputFormat?: 'pqr';
}

export interface Structure {
  readonly molecule: Molecule;
  readonly format: string;
  /** How the file is laid out, in a few words. */
  readonly dialect: string;
}

/** Reads a structure file, gzipped or not. `-` is standard input. */
export async function readStructure(
  job: Job,
  path: string,
  options: StructureOptions = {},
): Promise<Structure> {
  const text = await readText(job, path);
  try {
    if (/^ENDMDL[\s\S]*^ATOM/m.test(text)) throw new InputError('the file has several models; keep one');
    const { molecule, dialect, warnings } = parsePqr(text);
    for (const warning of warnings) job.warn(warning);
    return { molecule, format: options.inputFormat ?? 'pqr', dialect };
  } catch (error) {
    throw readFailure(error, path);
  }
}
