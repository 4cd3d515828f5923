import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { shellLine } from '../../../core/text.ts';
import { runProgram } from '../../io/disk/program.ts';
import { writeOutput } from '../../io/output.ts';
import { makeFolder, readStored, writeStored } from './store.ts';
import type { Task, Work } from './task.ts';

/** A busy controller can take a minute to answer. */
const SLURM_SECONDS = 180;
/** Clusters limit a user's queued jobs, and count each element of an array. */
const DEFAULT_ARRAY_SIZE = 1000;
/** Options of `sbatch` that the batch sets itself, or that would keep it from collecting. */
const RESERVED_NAMES = 'array job-name chdir wrap wait clusters test-only help usage version'.split(' ');
/** Their letters, which may follow those of options that take no value. */
const RESERVED_LETTERS = /^-[HOQsv]*[aJDWMhV]/;
/**
 * Variables that Slurm's commands do not get: a user's filters for `squeue`, defaults for reserved options, and the grant of
 * a job that the batch itself runs in, which its elements would inherit.
 */
const WITHHELD =
  /^(?:SQUEUE_.*|SBATCH_(?:WAIT|ARRAY_INX)|SLURM_(?:CPUS_PER_TASK|TRES_PER_TASK|MEM_PER_.*|ARRAY_TASK_ID))$/;

export interface SlurmSettings {
  /** The command that runs one element, less its two last words: the submission's folder and the element's index. */
  readonly runner: readonly string[];
  readonly arraySize?: number;
  /** Elements at a time. */
  readonly jobs?: number;
  /** Of each element. */
  readonly threads?: number;
  readonly maxMemory?: number;
  readonly sbatch?: readonly string[];
}

/** The share of one element of the array. */
export interface Slice {
  readonly work: Work;
  readonly tasks: readonly Task[];
}

export interface Submission {
  /** Its job's name, and its folder's. */
  readonly name: string;
  readonly jobId?: string;
  /** The keys of each element's tasks. */
  readonly elements: readonly (readonly string[])[];
}

async function slurm(job: Job, program: string, args: readonly string[]): Promise<string> {
  const ifAbsent = "run this on a node that has Slurm's commands, or leave out --slurm";
  const withheld = Object.keys(process.env).filter((name) => WITHHELD.test(name));
  const { status, stdout, stderr } = await runProgram(program, args, {
    ifAbsent,
    seconds: SLURM_SECONDS,
    signal: job.signal,
    environment: Object.fromEntries(withheld.map((name) => [name, undefined])),
  });
  if (status !== 0)
    throw new InputError(
      `${program} failed: ${
        stderr
          .trim()
          .replace(/\s*\n\s*/g, '; ')
          .slice(0, 600) || stdout.trim()
      }`,
    );
  return stdout;
}

/** How many elements an array may have, by the text of `scontrol show config`. 0: arrays are turned off. */
export function largestArray(config: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].map((pattern) =>
    Number(pattern.exec(config)?.[1] ?? Infinity),
  );
  return Math.min(...limits);
}

/** The cores and bytes that Slurm has granted to this process, where it says. */
export function grantOf(environment: NodeJS.ProcessEnv): { threads: number; maxMemory?: number } {
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE, SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU } = environment;
  const threads = Number(SLURM_CPUS_PER_TASK) || Number(SLURM_CPUS_ON_NODE) || 1;
  const mebibytes = Number(SLURM_MEM_PER_NODE) || Number(SLURM_MEM_PER_CPU) * threads;
  return { threads, maxMemory: mebibytes ? mebibytes * 2 ** 20 : undefined };
}

/** `sbatch` takes any start of an option's name for the whole. */
function isReserved(word: string): boolean {
  const [, start] = /^--([^=]+)/.exec(word) ?? [];
  return start ? RESERVED_NAMES.some((name) => name.startsWith(start)) : RESERVED_LETTERS.test(word);
}

/** Refuses what would give a job that cannot start, or that the batch cannot follow. */
export function checkSubmission(batchFolder: string, sbatch: readonly string[]): void {
  if (resolve(batchFolder).includes('\\'))
    throw new InputError('Slurm cannot write logs to a path with a backslash; name another --dir', {
      file: batchFolder,
    });
  if (process.env.SBATCH_CLUSTERS)
    throw new InputError(
      'SBATCH_CLUSTERS would send the job where the batch cannot follow it; unset it, and run this on that cluster',
    );
  for (const word of sbatch) {
    if (!/^(?:--[a-z-]+(?:=.*)?|-[a-zA-Z]\S*)$/s.test(word)) {
      throw new InputError(
        `--sbatch takes one option of sbatch as one word, such as --sbatch=--time=30; found "${word}"`,
      );
    }
    if (isReserved(word))
      throw new InputError(
        `--sbatch cannot pass on ${word}, which the batch decides; see --array-size and --detach`,
      );
  }
}

const slicePath = (folder: string, element: number | string): string => join(folder, `${element}.json`);

export function readSlice(folder: string, element: number | string): Slice {
  const file = slicePath(folder, element);
  const slice = readStored<Slice>(file);
  if (slice) return slice;
  throw new InputError('it cannot be read; the folder of the batch must be shared with the nodes', { file });
}

export const submissionFolder = (batchFolder: string, name: string): string =>
  join(batchFolder, 'slurm', name);

/** The inputs' names are not in it: they reach the runner as JSON. */
function jobScript(runner: readonly string[], folder: string): string {
  return `#!/bin/sh\nexec ${shellLine([...runner, folder])} "\${SLURM_ARRAY_TASK_ID:-0}"\n`;
}

function sbatchArguments(
  name: string,
  folder: string,
  elementCount: number | undefined,
  settings: SlurmSettings,
): string[] {
  const { jobs, threads, maxMemory, sbatch = [] } = settings;
  const words = [
    '--parsable',
    '--nodes=1',
    '--ntasks=1',
    // Slurm expands the whole path of a log, so a per cent sign in it must be doubled.
    `--output=${join(folder.replaceAll('%', '%%'), elementCount ? '%a.log' : '0.log')}`,
    threads && `--cpus-per-task=${threads}`,
    maxMemory && `--mem=${Math.ceil(maxMemory / 2 ** 20)}M`,
    elementCount && `--array=0-${elementCount - 1}${jobs ? `%${jobs}` : ''}`,
    `--job-name=${name}`,
    ...sbatch,
    '--',
    join(folder, 'job.sh'),
  ];
  return words.filter((word) => typeof word === 'string');
}

/** Submits the tasks as one job array. If they outnumber its elements, each takes a run of them. */
export async function submit(
  job: Job,
  batchFolder: string,
  { work, tasks }: Slice,
  settings: SlurmSettings,
): Promise<Submission> {
  const allowed = largestArray(await slurm(job, 'scontrol', ['show', 'config']));
  const count = Math.max(1, Math.min(tasks.length, allowed, settings.arraySize ?? DEFAULT_ARRAY_SIZE));
  const bound = (element: number): number => Math.floor((element * tasks.length) / count);
  const slices = Array.from({ length: count }, (_, element) =>
    tasks.slice(bound(element), bound(element + 1)),
  );
  const name = `bjerrum-${randomUUID().slice(0, 8)}`;
  const folder = resolve(submissionFolder(batchFolder, name));
  const submission = { name, elements: slices.map((slice) => slice.map(({ key }) => key)) };

  makeFolder(folder);
  for (const [element, slice] of slices.entries())
    await writeStored(job, slicePath(folder, element), { work, tasks: slice });
  await writeOutput(job, join(folder, 'job.sh'), jobScript(settings.runner, folder));
  // Written first: if we are killed once sbatch has it, the next run still finds the job, by its name.
  await writeStored(job, join(folder, 'submission.json'), submission);
  const answer = await slurm(
    job,
    'sbatch',
    sbatchArguments(name, folder, allowed > 0 ? count : undefined, settings),
  );
  const accepted = { ...submission, jobId: /^\d+/m.exec(answer)?.[0] };
  await writeStored(job, join(folder, 'submission.json'), accepted);
  return accepted;
}

export function submissionsIn(batchFolder: string): Submission[] {
  const parent = join(batchFolder, 'slurm');
  const names = existsSync(parent) ? readdirSync(parent) : [];
  const found = names.flatMap((name) => readStored<Submission>(join(parent, name, 'submission.json')) ?? []);
  return found.filter(({ name, elements }) => typeof name === 'string' && Array.isArray(elements));
}

/** The keys of the tasks whose element is still queued or running, each with its submission. */
export async function tasksInQueue(
  job: Job,
  submissions: readonly Submission[],
): Promise<Map<string, Submission>> {
  const queued = new Map<string, Submission>();
  if (submissions.length === 0) return queued;
  const names = submissions.map(({ name }) => name).join(',');
  const listing = await slurm(job, 'squeue', [
    '--noheader',
    '--all',
    '--array',
    `--name=${names}`,
    '--format=%j %K',
  ]);
  for (const [name, index] of listing.split('\n').map((line) => line.trim().split(' '))) {
    const submission = submissions.find((each) => each.name === name);
    // A job that is no array has "N/A" for its index.
    if (submission)
      for (const key of submission.elements[Number(index) || 0] ?? []) queued.set(key, submission);
  }
  return queued;
}
