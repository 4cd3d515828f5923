import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { removeDeadDrafts } from '../../io/disk/leftovers.ts';
import { writeFailure } from '../../io/disk/write.ts';
import { writeOutput } from '../../io/output.ts';
import type { Result } from '../../studies/shared/study.ts';

/** Of the folder's layout and of every file in it. */
export const BATCH_FORMAT = 1;

export const RESULTS_FILE = 'results.jsonl';
export const SUMMARY_FILE = 'summary.csv';
const MARK_FILE = 'batch.json';

/** How a task ended. One with `failures` in its result has both. */
export interface Outcome {
  readonly result?: Result;
  readonly error?: string;
  /** The cause lay outside the task, as when a process is killed, so the next run tries again. */
  readonly retry?: 'interrupted' | 'memory';
}

/** The content of a JSON file of ours, or nothing if it is absent or a crash has left it damaged. */
export function readStored<Content>(path: string): Content | undefined {
  let stored: Content & { format?: unknown };
  try {
    stored = JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
  if (typeof stored?.format !== 'number') return undefined;
  if (stored.format === BATCH_FORMAT) return stored;
  throw new InputError(
    `it is of batch format ${stored.format}, and this version reads ${BATCH_FORMAT}; name another --dir`,
    { file: path },
  );
}

function storedText(content: object): string {
  return `${JSON.stringify({ format: BATCH_FORMAT, ...content })}\n`;
}

export function writeStored(job: Job, path: string, content: object): Promise<void> {
  return writeOutput(job, path, storedText(content));
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError(
      `this folder cannot be made (${(error as NodeJS.ErrnoException).code}); name another --dir`,
      { file: path },
    );
  }
}

/** The outcome in a stored record, unless it is not whole. */
function outcomeIn(record: Outcome | undefined): Outcome | undefined {
  const { result, error, retry } = record ?? {};
  const hasResult = Array.isArray(result?.warnings) && Array.isArray(result.failures);
  const isWhole =
    error === undefined ? hasResult : typeof error === 'string' && (hasResult || result === undefined);
  return isWhole ? { result, error, retry } : undefined;
}

/**
 * A batch's folder. Each outcome is a file of its own, named by its task's key and renamed into place, so any number of
 * processes on any machines can add outcomes without a lock, and a kill can lose only the tasks that were running.
 */
export class BatchStore {
  readonly folder: string;
  readonly #job: Job;

  constructor(job: Job, folder: string) {
    this.#job = job;
    this.folder = folder;
  }

  /** Makes the folder, or checks that it is a batch's. */
  async prepare(): Promise<void> {
    const mark = join(this.folder, MARK_FILE);
    if (!readStored(mark)) {
      const foreign = [MARK_FILE, RESULTS_FILE, SUMMARY_FILE].find((name) =>
        existsSync(join(this.folder, name)),
      );
      if (foreign)
        throw new InputError(`it holds a ${foreign} that no batch wrote; name another --dir`, {
          file: this.folder,
        });
      makeFolder(this.folder);
      await writeStored(this.#job, mark, {});
    }
    makeFolder(join(this.folder, 'tasks'));
  }

  #pathOf(key: string): string {
    return join(this.folder, 'tasks', `${key}.json`);
  }

  read(key: string): Outcome | undefined {
    return outcomeIn(readStored<Outcome>(this.#pathOf(key)));
  }

  write(key: string, outcome: Outcome): Promise<void> {
    return writeStored(this.#job, this.#pathOf(key), outcome);
  }

  /**
   * Stores an outcome unless the task has one. Over NFS a file may seem absent for a minute after another machine has
   * written it, but the server itself answers an exclusive create.
   */
  writeIfAbsent(key: string, outcome: Outcome): void {
    try {
      writeFileSync(this.#pathOf(key), storedText(outcome), { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw writeFailure(error, this.#pathOf(key));
    }
  }

  /** Removes the drafts that killed runs left, here and in `outputFolders`. Only for the holder of the lock. */
  sweep(outputFolders: Iterable<string>): void {
    // The elements of a Slurm job write without the lock.
    const isExclusive = !existsSync(join(this.folder, 'slurm'));
    for (const own of [this.folder, join(this.folder, 'tasks')]) removeDeadDrafts(own, { isExclusive });
    for (const folder of new Set(outputFolders)) removeDeadDrafts(folder, { isExclusive: false });
  }

  forget(key: string): void {
    rmSync(this.#pathOf(key), { force: true });
  }

  keys(): Set<string> {
    return new Set(readdirSync(join(this.folder, 'tasks')).map((name) => name.replace(/\.json$/, '')));
  }
}
