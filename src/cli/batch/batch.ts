import '../../io/disk/provide.ts';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { counted } from '../../../core/text.ts';
import { parseFrames } from '../../../formats/trajectory/selection.ts';
import { alternatives } from '../../options/kinds.ts';
import { flagOf, type OptionGroup, type ValuesOf } from '../../options/option.ts';
import { type OptionsOf, type Result, Study } from '../../studies/shared/study.ts';
import type { Command } from '../command.ts';
import { COMMANDS } from '../commands/table.ts';
import { runOnSlurm } from './cluster.ts';
import { runHere } from './local.ts';
import { lockFolder } from './lock.ts';
import { batchOptions, optionsAround, SLURM_KEYS } from './options.ts';
import { checkOperands, planTasks, readList } from './plan.ts';
import { checkSubmission, type Slice } from './slurm.ts';
import { BatchStore, type Outcome, RESULTS_FILE, SUMMARY_FILE } from './store.ts';
import { appendResult, type BatchLine, lineOf, writeResults, writeSummary } from './summary.ts';
import { type Tally, tally } from './tally.ts';
import { describeTask, type Task } from './task.ts';

export type { BatchLine };

/** The batch's own, and any of its command's. */
export type BatchOptions = OptionsOf<typeof batchOptions> & { readonly [key: string]: unknown };

export interface BatchResult extends Result, Omit<Tally, 'warned'> {
  /** The command that was run. */
  readonly of: string;
  readonly tasks: number;
  /** How many of them an earlier run had finished. */
  readonly reused: number;
  readonly files: { readonly results: string; readonly summary: string };
  /** The ids of the Slurm jobs that have or had the other tasks. */
  readonly slurmJobs?: readonly string[];
}

/** The rest are counted; `failed` has them all. */
const FAILURES_NAMED = 20;

type Settings = ValuesOf<typeof batchOptions>;

export async function loadCommand(name: string): Promise<Command> {
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name].load()).command;
  throw new InputError(
    `a batch runs ${alternatives(Object.keys(COMMANDS))}; name one first, as in: bjerrum batch solvate *.pqr`,
  );
}

function checkSettings(settings: Settings): void {
  const stray = SLURM_KEYS.find((key) => settings[key] && !settings.slurm);
  if (stray) throw new InputError(`${flagOf(stray)} needs --slurm`);
  if (settings.slurm) checkSubmission(settings.dir, settings.sbatch ?? []);
}

/** The given options of the command itself: those that name files to write, and the rest. */
function commandOptions(group: OptionGroup, given: object) {
  const entries = Object.entries(given).filter(
    ([key, value]) => key in group && !(key in batchOptions) && value !== undefined,
  );
  const those = (isOutput: boolean) =>
    Object.fromEntries(entries.filter(([key]) => !!group[key].kind.isOutput === isOutput));
  return { outputs: those(true), options: those(false) };
}

function isFinished(
  outcome: Outcome | undefined,
  { outputs }: Task,
  retryFailed: boolean | undefined,
): boolean {
  if (!outcome || outcome.retry || (retryFailed && outcome.error !== undefined)) return false;
  return (
    !outcome.result ||
    Object.values(outputs)
      .flat()
      .every((path) => existsSync(path))
  );
}

function* linesOf(store: BatchStore, tasks: readonly Task[]): Generator<BatchLine> {
  for (const task of tasks) yield lineOf(task, store.read(task.key));
}

async function runLocally(
  job: Job,
  store: BatchStore,
  slice: Slice,
  jobs: number,
  reused: number,
): Promise<undefined> {
  let done = reused;
  const report = (): void =>
    job.report({
      stage: `${done} of ${reused + slice.tasks.length} tasks`,
      done,
      total: reused + slice.tasks.length,
    });
  report();
  await runHere(job, slice, jobs, async (task, outcome) => {
    await store.write(task.key, outcome);
    await appendResult(store.folder, lineOf(task, outcome));
    done++;
    report();
  });
}

function failureMessages(failed: Tally['failed']): string[] {
  const named = failed.slice(0, FAILURES_NAMED).map(({ inputs, frame, error = '' }) => {
    const name = describeTask({ operands: inputs, frame });
    return error.startsWith(name) ? error : `${name}: ${error}`;
  });
  return failed.length > named.length
    ? [...named, `and ${failed.length - named.length} more, which ${SUMMARY_FILE} names`]
    : named;
}

/**
 * Runs a command on each input, here or on Slurm, and resumes from what `dir` holds.
 * @param inputs for each task a file, or all its files if the command takes several
 */
export async function batch(
  name: string,
  inputs: readonly (string | readonly string[])[],
  given: BatchOptions = {},
): Promise<BatchResult> {
  const command = await loadCommand(name);
  const group = optionsAround(command.options);
  const study = await Study.start('batch', group, given);
  const { job } = study;
  const settings: Settings = study.options;
  checkSettings(settings);
  if (!Array.isArray(inputs)) throw new InputError('the inputs must be an array of paths');
  const check = (operands: readonly string[]): void => checkOperands(command, name, operands);
  const named = inputs.map((input) => [input].flat());
  named.forEach(check);
  const all = named.concat(settings.list === undefined ? [] : await readList(job, settings.list, check));
  if (all.length === 0) throw new InputError('there are no inputs; name files, or give --list');

  const { options, outputs } = commandOptions(group, given);
  const work = { command: name, options, cwd: process.cwd() };
  const frames = settings.frames === undefined ? undefined : parseFrames(settings.frames);
  const { tasks, refusals } = await planTasks(job, { work, inputs: all, frames, outputs });

  const store = new BatchStore(job, settings.dir);
  await store.prepare();
  using lock = lockFolder(store.folder);
  store.sweep(tasks.flatMap((task) => Object.values(task.outputs).flat().map(dirname)));
  const [finished, pending]: Task[][] = [[], []];
  for (const task of tasks) {
    await job.checkpoint();
    const error = refusals.get(task.key);
    if (error) await store.write(task.key, { error });
    else {
      const outcome = store.read(task.key);
      const isDone = isFinished(outcome, task, settings.retryFailed);
      (isDone ? finished : pending).push(task);
      // Only an outcome that was seen is dropped: a Slurm element may be writing this task's just now.
      if (outcome && !isDone) store.forget(task.key);
    }
  }
  if (finished.some(({ key }) => store.read(key)?.error))
    job.warn('tasks that failed in an earlier run were not run again; --retry-failed does');
  await writeResults(job, store.folder, linesOf(store, finished));
  await writeSummary(job, store.folder, () => linesOf(store, tasks));

  const slice = { work, tasks: pending };
  const slurmJobs = settings.slurm
    ? await runOnSlurm(job, store, slice, settings)
    : await runLocally(job, store, slice, Math.min(settings.jobs ?? Infinity, job.threads), finished.length);

  lock.require();
  await writeResults(job, store.folder, linesOf(store, tasks));
  await writeSummary(job, store.folder, () => linesOf(store, tasks));
  const { warned, ...findings } = await tally(job, linesOf(store, tasks));
  const files = { results: join(store.folder, RESULTS_FILE), summary: join(store.folder, SUMMARY_FILE) };
  if (warned > 0) job.warn(`${counted(warned, 'result has', 'results have')} warnings; see ${files.summary}`);
  study.failures.push(...failureMessages(findings.failed));
  Object.assign(study.parameters, options);
  const input = { file: settings.list ?? null, files: all.length };
  return study.finish({
    input,
    of: name,
    tasks: tasks.length,
    reused: finished.length,
    ...findings,
    files,
    slurmJobs,
  });
}
