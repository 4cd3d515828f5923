// What each element of a Slurm job array runs: `element.js SUBMISSION-FOLDER INDEX`. Its output is the element's log.
import '../../io/disk/provide.ts';
import { join } from 'node:path';
import { Job } from '../../../core/job.ts';
import { printable } from '../../../core/text.ts';
import { runHere } from './local.ts';
import { grantOf, readSlice } from './slurm.ts';
import { BatchStore } from './store.ts';
import { describeTask } from './task.ts';

const [folder, index] = process.argv.slice(2);
const log = (text: string): boolean => process.stdout.write(`${printable(text)}\n`);

// Slurm sends this on `scancel` and at the time limit.
process.on('SIGTERM', () => process.exit(143));

const slice = readSlice(folder, index);
const job = new Job(grantOf(process.env));
const store = new BatchStore(job, join(folder, '..', '..'));
// An element that Slurm has requeued goes on where it was.
const tasks = slice.tasks.filter(({ key }) => !store.read(key));
log(`tasks: ${tasks.length}, threads: ${job.threads}`);
await runHere(job, { work: slice.work, tasks }, job.threads, async (task, outcome) => {
  await store.write(task.key, outcome);
  log(`${describeTask(task)}: ${outcome.error ?? 'done'}`);
});
