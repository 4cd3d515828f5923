// A process that runs the tasks it is sent, one at a time. If one of them kills it, the batch goes on with another.
import { Job } from '../../../core/job.ts';
import '../../io/disk/provide.ts';
import { BjerrumError, MemoryError, WorkerError } from '../../../core/errors.ts';
import { type Leftover, watchLeftovers } from '../../io/disk/leftovers.ts';
import { pick } from '../../options/option.ts';
import { withTitration } from '../../solute/titration/reading.ts';
import { FrameCursor } from '../../structure/cursor.ts';
import type { StructureOptions } from '../../structure/format.ts';
import type { Frame } from '../../structure/input.ts';
import { readingOf } from '../../structure/options.ts';
import { COMMANDS } from '../commands/table.ts';
import type { Outcome } from './store.ts';
import { stampOf, type Task, type Work } from './task.ts';

export interface Order {
  readonly work: Work;
  readonly task: Task;
  readonly threads: number;
  readonly maxMemory: number;
}

/** What a worker sends: how its task ended, or what to clear away if it is killed. */
export type Notice = { readonly outcome: Outcome } | { readonly leftovers: readonly Leftover[] };

function tell(notice: Notice): void {
  if (process.connected) process.send?.(notice, () => undefined);
}

/** Tasks come in the order of their frames, so one pass through a trajectory serves them all. */
let open: { readonly file: string; readonly cursor: FrameCursor } | undefined;

async function frameOf(file: string, frame: number, reading: StructureOptions): Promise<Frame> {
  if (open?.file !== file || open.cursor.frame > frame) {
    await open?.cursor[Symbol.asyncDispose]();
    const job = new Job({ threads: 1 });
    open = { file, cursor: new FrameCursor(job, file, withTitration(job, reading)) };
  }
  return await open.cursor.load(frame);
}

async function run({ work, task, threads, maxMemory }: Order): Promise<Outcome> {
  const { command } = await COMMANDS[work.command].load();
  const [file, ...rest] = task.operands;
  const first =
    task.frame === undefined
      ? file
      : await frameOf(file, task.frame, readingOf(command.options, work.options));
  const options = { ...work.options, ...task.outputs, ...pick(command.options, { threads, maxMemory }) };
  // A command hands its operands to a study, which takes a frame where it takes a path.
  const result = await command.run([first as string, ...rest], options);
  return { result, error: result.failures.join('; ') || undefined };
}

function failure(error: unknown): Outcome {
  if (!(error instanceof BjerrumError))
    return { error: `internal error, please report it: ${(error as Error).stack}`, retry: 'interrupted' };
  const retry =
    error instanceof MemoryError ? 'memory' : error instanceof WorkerError ? 'interrupted' : undefined;
  return { error: error.message, retry };
}

process.on('message', async (order: Order) => {
  const outcome = await run(order).catch(failure);
  const [changed] = order.task.stamps.find(([path, stamp]) => stampOf(path) !== stamp) ?? [];
  const answer: Outcome = changed
    ? { error: `${changed} has changed since the batch started`, retry: 'interrupted' }
    : outcome;
  tell({ outcome: answer });
});
watchLeftovers((leftovers) => tell({ leftovers }));

// Exiting, unlike dying of a signal, removes temporary files. Ctrl-C is for the batch, which then lets go of us.
for (const event of ['disconnect', 'SIGTERM', 'SIGHUP']) process.on(event, () => process.exit(1));
process.on('SIGINT', () => undefined);
// The batch may have let go while this file was loading.
if (!process.connected) process.exit(1);
