import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { formatCount } from '../../../core/text.ts';
import { VERSION } from '../../../core/version.ts';
import { LIMITS } from '../../../formats/limits.ts';
import { streamLines } from '../../../formats/text/decode.ts';
import type { FrameRange } from '../../../formats/trajectory/selection.ts';
import { withBytes } from '../../io/bytes.ts';
import { requireDestination } from '../../io/destinations.ts';
import { STANDARD_INPUT, stemOf } from '../../io/paths.ts';
import { listFrames } from '../../structure/cursor.ts';
import { readingOf } from '../../structure/options.ts';
import type { Command } from '../command.ts';
import { COMMANDS } from '../commands/table.ts';
import { filesBehind, filesInOptions } from './dependencies.ts';
import { describeTask, type Fingerprint, fingerprintOf, keyOf, type Task, type Work } from './task.ts';

/** Stands for a task's name in the name of a file to write. */
const NAME_MARK = '{}';

function checkTaskCount(count: number): void {
  if (count > LIMITS.tasks)
    throw new InputError(
      `there are more than the limit of ${formatCount(LIMITS.tasks)} tasks; split the batch`,
    );
}

export function checkOperands({ operands: shape }: Command, name: string, operands: readonly string[]): void {
  const least = shape.filter((operand) => operand.startsWith('<')).length;
  const most = shape.some((operand) => operand.includes('...')) ? Infinity : shape.length;
  if (!operands.every((operand) => typeof operand === 'string' && operand !== STANDARD_INPUT)) {
    throw new InputError(
      'a batch reads files by their paths, and neither standard input nor molecules in memory',
    );
  }
  if (operands.length < Math.max(least, 1) || operands.length > most) {
    throw new InputError(
      `${name} takes ${shape.join(' ')}; give --list a line for each task, with tabs between its files`,
    );
  }
}

/** Without the blanks that an editor leaves or the quotes that Windows copies, unless the file's name has them. */
function listedPath(text: string): string {
  const bare = text.trim().replace(/^"(.+)"$/, '$1');
  return bare === text || existsSync(text) ? text : bare;
}

/** The operands on each line of a list. Blank lines and those that start with # are passed over. */
export function readList(job: Job, path: string, check: (operands: string[]) => void): Promise<string[][]> {
  return withBytes(job, path, async (source) => {
    const rows: string[][] = [];
    await streamLines(source, (content) => {
      if (content.trim() === '' || content.startsWith('#')) return;
      const operands = content
        .split('\t')
        .filter((operand) => operand.trim() !== '')
        .map(listedPath);
      check(operands);
      checkTaskCount(rows.push(operands));
    });
    return rows;
  });
}

export interface BatchPlan {
  readonly tasks: readonly Task[];
  /** Why the tasks with these keys cannot even start. */
  readonly refusals: ReadonlyMap<string, string>;
}

export interface PlanRequest {
  readonly work: Work;
  readonly inputs: readonly (readonly string[])[];
  readonly frames: readonly FrameRange[] | undefined;
  /** Names with `{}` in them, by option. */
  readonly outputs: Task['outputs'];
}

function outputsOf(
  patterns: Task['outputs'],
  [file]: readonly string[],
  frame: number | undefined,
): Task['outputs'] {
  const name = stemOf(file) + (frame === undefined ? '' : `-${frame}`);
  const fill = (pattern: string): string => pattern.split(NAME_MARK).join(name);
  const filled = Object.entries(patterns).map(([key, given]) => [
    key,
    typeof given === 'string' ? fill(given) : given.map(fill),
  ]);
  return Object.fromEntries(filled);
}

async function checkOutputs(tasks: readonly Task[]): Promise<void> {
  const inputs = new Set(tasks.flatMap(({ stamps }) => stamps.map(([path]) => resolve(path))));
  const writers = new Map<string, Task>();
  for (const task of tasks) {
    for (const path of Object.values(task.outputs).flat()) {
      const rival = writers.get(path);
      if (rival) {
        throw new InputError(
          `${describeTask(rival)} and ${describeTask(task)} would both write ${path}; put ${NAME_MARK} in its name for the input's, and give the inputs different names`,
        );
      }
      if (inputs.has(resolve(path)))
        throw new InputError(`the batch would overwrite the input ${path}; write to another folder`);
      writers.set(path, task);
      await requireDestination(path);
    }
  }
}

/** Turns inputs into tasks, each with a key that changes with the version, any option, or any file that it reads. */
export async function planTasks(
  job: Job,
  { work, inputs, frames, outputs }: PlanRequest,
): Promise<BatchPlan> {
  const { command, options } = work;
  const reading = readingOf((await COMMANDS[command].load()).command.options, options);
  const named = filesInOptions(job, work);
  const known = new Map<string, Fingerprint>();
  const tasks = new Map<string, Task>();
  const refusals = new Map<string, string>();

  for (const [done, operands] of inputs.entries()) {
    job.report({ stage: 'checking the inputs', done, total: inputs.length });
    const files: Fingerprint[] = [];
    for (const path of [...operands, ...(await filesBehind(job, work, operands)), ...named]) {
      const fingerprint = known.get(path) ?? (await fingerprintOf(job, path));
      known.set(path, fingerprint);
      files.push(fingerprint);
    }
    const add = (frame?: number): string => {
      const task = { operands, frame, outputs: outputsOf(outputs, operands, frame) };
      const key = keyOf({
        version: VERSION,
        command,
        options,
        ...task,
        framed: frames !== undefined,
        hashes: files.map(({ hash }) => hash),
      });
      if (tasks.has(key)) job.warn(`${describeTask({ operands })} is named more than once, and is run once`);
      checkTaskCount(
        tasks.set(key, { key, ...task, stamps: files.map(({ path, stamp }) => [path, stamp]) }).size,
      );
      return key;
    };
    const found = frames && (await listFrames(job, operands[0], reading, frames).catch(asRefusal));
    if (typeof found === 'string') refusals.set(add(), found);
    else for (const frame of found ?? [undefined]) add(frame);
  }
  await checkOutputs([...tasks.values()]);
  return { tasks: [...tasks.values()], refusals };
}

function asRefusal(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}
