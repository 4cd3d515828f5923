// The page's calls of the library.
import type { CallOptions } from '../core/call.ts';
import { InputError } from '../core/errors.ts';
import { moleculeOf } from '../core/molecule.ts';
import { formatBytes } from '../core/units.ts';
import { sessionWith } from '../src/browser/session.ts';
import { stemOf } from '../src/io/paths.ts';
import { pick } from '../src/options/option.ts';
import type { InspectResult } from '../src/studies/inspect.ts';
import { commonOptions, type Result } from '../src/studies/shared/study.ts';
import type { Options } from './settings.ts';
import type { Task } from './tasks.ts';

/** A file is held whole, by the page and by its worker. */
const LARGEST_FILE = 2 ** 28;

export interface Order {
  readonly structure: File;
  readonly options: Options;
  /** Those that the options name. */
  readonly files: readonly File[];
}

export interface Answer<Outcome extends Result = Result> {
  readonly result: Outcome;
  readonly written: readonly File[];
}

const session = sessionWith(() => new Worker(new URL('worker.js', import.meta.url), { type: 'module' }));

async function contentOf(file: File): Promise<Uint8Array> {
  const place = { file: file.name };
  if (file.size > LARGEST_FILE) {
    const sizes = `it has ${formatBytes(file.size)}, and the page takes ${formatBytes(LARGEST_FILE)}`;
    throw new InputError(`${sizes}; give it to the bjerrum command`, place);
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new InputError('it cannot be read; if it has changed, choose it again', place);
  }
}

/** The library knows a file by its name alone. */
function requireDistinctNames(files: readonly File[]): void {
  for (const { name, size, lastModified } of files) {
    if (
      files.some(
        (other) => other.name === name && (other.size !== size || other.lastModified !== lastModified),
      )
    )
      throw new InputError('two of the chosen files have this name; rename one', { file: name });
  }
}

async function ask<Outcome extends Result>(
  study: (path: string, options: object) => Promise<Outcome>,
  { structure, options, files }: Order,
  extras: CallOptions & Options,
): Promise<Answer<Outcome>> {
  requireDistinctNames([...files, structure]);
  const contents = [...files, structure].map(async (file) => [file.name, await contentOf(file)]);
  const given = Object.fromEntries(await Promise.all(contents));
  const result = await study(structure.name, { ...options, ...extras, files: given });
  const written = [...session.written].map(([name, bytes]) => new File([bytes], name));
  session.written.clear();
  return { result, written };
}

/** The part of an order that bears on what is prepared. */
export function preparationOf(order: Order): Order {
  return { ...order, options: pick(commonOptions, order.options) };
}

/** Reads the structure, and writes it as it will be solved. */
export function prepare(order: Order, control: CallOptions): Promise<Answer<InspectResult>> {
  return ask(session.inspect, order, { ...control, out: `${stemOf(order.structure.name)}-prepared.pqr` });
}

export function solve({ study, writes }: Task, order: Order, control: CallOptions): Promise<Answer> {
  const stem = stemOf(order.structure.name);
  const outputs = { report: `${stem}-${study}.html`, out: writes && stem + writes };
  const given = Object.entries(outputs).filter(([, name]) => name);
  return ask<Result>(session[study], order, { ...control, ...Object.fromEntries(given) });
}

/** Solves one ion, so that the threads are up and the code has come by the time that a file does. */
export async function warmUp(): Promise<void> {
  const ion = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]);
  await session.solvate(ion, { tolerance: 0.1, report: 'ion.html' });
  session.written.delete('ion.html');
}
