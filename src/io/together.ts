import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { type Content, requireWritable, writeOutput } from './output.ts';

/** Writes files that only make sense as a set. None takes its name before all are whole. */
export async function writeTogether(
  job: Job,
  files: readonly (readonly [path: string, content: Content])[],
): Promise<void> {
  for (const [path] of files) await requireWritable(path);
  const drafts = files.map(([path]) =>
    join(dirname(path), `.bjerrum-${randomUUID()}.tmp${/\.gz$/i.test(path) ? '.gz' : ''}`),
  );
  const discard = (): void => {
    for (const draft of drafts) rmSync(draft, { force: true });
  };
  process.once('exit', discard);
  try {
    for (const [index, [file, content]] of files.entries()) {
      await writeOutput(job, drafts[index], content).catch((error) => {
        throw error instanceof InputError ? new InputError(error.reason, { file }) : error;
      });
    }
    await Promise.all(files.map(([path], index) => rename(drafts[index], path)));
  } finally {
    discard();
    process.off('exit', discard);
  }
}
