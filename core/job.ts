import { Call, type CallOptions, type Progress, type RunningEstimate, type Step } from './call.ts';
import { host } from './host/host.ts';
import { KERNELS, type KernelArguments, type KernelName } from './parallel/generated/bindings.ts';
import { workerPool } from './parallel/pool.ts';

export type { Progress };

export interface JobOptions extends CallOptions {
  /** Default: all cores. */
  readonly threads?: number;
  /** Bytes. Default: what the machine or its container can give. */
  readonly maxMemory?: number;
}

type Kernels<Result> = {
  readonly [Name in KernelName]: (taskCount: number, ...args: KernelArguments[Name]) => Result;
};

/** How long the event loop may go unserved, ms. */
const SLICE_MS = 100;

const TIME_IS_UP = new Error('the time limit has passed');

function bind<Result>(
  call: (name: KernelName, taskCount: number, args: unknown[]) => Result,
): Kernels<Result> {
  const entries = (Object.keys(KERNELS) as KernelName[]).map((name) => [
    name,
    (taskCount: number, ...args: unknown[]) => call(name, taskCount, args),
  ]);
  return Object.fromEntries(entries);
}

/**
 * The threads and the memory that work may use. Shapes and plans hold their job and last as long as they are kept.
 * What belongs to one call is a `Call`, and a job serves any number of them, one at a time.
 */
export class Job {
  readonly threads: number;
  readonly maxMemory: number;
  readonly #first: Call;
  #call: Call;
  readonly #earlierLosses = workerPool().workers.losses;
  #sliceEnd = performance.now() + SLICE_MS;

  /** Runs tasks 0 to `taskCount` − 1 of a kernel on all threads. For work that is over in a moment. */
  readonly run: Kernels<void> = bind((name, taskCount, args) => {
    workerPool().run(name, args, 0, taskCount, this.threads);
  });

  /** The same in slices, between which the job can be aborted. For work that can take a second or more. */
  readonly runLong: Kernels<Promise<void>> = bind(async (name, taskCount, args) => {
    for (let next = 0; next < taskCount; ) {
      await this.checkpoint();
      next = workerPool().run(name, args, next, taskCount, this.threads, this.#sliceEnd);
    }
  });

  constructor(options: JobOptions = {}) {
    this.threads = options.threads ?? host.cores();
    this.maxMemory = options.maxMemory ?? host.availableMemory();
    this.#first = new Call(options);
    this.#call = this.#first;
    workerPool().workers.start(this.threads);
  }

  get signal(): AbortSignal | undefined {
    return this.#call.signal;
  }

  get warnings(): string[] {
    return this.#call.warnings;
  }

  get files(): Call['files'] {
    return this.#call.files;
  }

  /** Does `work` for another call, on whatever this job has built. Aborting that call harms none of it. */
  async serve<Value>(call: Call, work: () => Promise<Value>): Promise<Value> {
    if (this.#call !== this.#first) throw new Error('a job serves one call at a time');
    this.#call = call;
    try {
      return await work();
    } finally {
      this.#call = this.#first;
    }
  }

  report(progress: Progress): void {
    const { steps, estimate, onProgress } = this.#call;
    onProgress?.({ ...progress, ...(steps.length > 0 && { steps }), ...(estimate && { estimate }) });
  }

  /** Adds `estimate` to all that is reported from now on. */
  publish(estimate: RunningEstimate): void {
    this.#call.estimate = estimate;
  }

  /** Since the call began. */
  get seconds(): number {
    return (performance.now() - this.#call.started) / 1000;
  }

  /** Gives `work` up, at its next checkpoint, once the call has taken `seconds`. It then returns nothing. */
  async until<Value>(seconds: number, work: () => Promise<Value>): Promise<Value | undefined> {
    const call = this.#call;
    call.deadline = call.started + 1000 * seconds;
    try {
      return await work();
    } catch (error) {
      if (error === TIME_IS_UP) return undefined;
      throw error;
    } finally {
      call.deadline = Infinity;
    }
  }

  /** Goes through `items`, and marks what is reported meanwhile as part of a step with the item's name. */
  *stepsThrough<Item>(items: readonly Item[], name: (item: Item, index: number) => string): Generator<Item> {
    const outer = this.#call.steps;
    try {
      for (const [done, item] of items.entries()) {
        this.#call.steps = [...outer, { name: name(item, done), done, total: items.length }];
        yield item;
      }
    } finally {
      this.#call.steps = outer;
    }
  }

  /** Marks what is reported during `work` as part of `step`. */
  async within<Value>(step: Step, work: () => Promise<Value>): Promise<Value> {
    const outer = this.#call.steps;
    this.#call.steps = [...outer, step];
    try {
      return await work();
    } finally {
      this.#call.steps = outer;
    }
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.#call.onWarning?.(message);
  }

  /** Lets the event loop turn if it is due, and throws if the job was aborted. Cheap enough for every step. */
  async checkpoint(): Promise<void> {
    if (performance.now() > this.#sliceEnd) {
      await host.nextTurn();
      this.#sliceEnd = performance.now() + SLICE_MS;
      if (workerPool().workers.losses > this.#earlierLosses)
        this.warn(
          'a worker thread ended or could not start; the others took its share, and the result is whole',
        );
    }
    this.signal?.throwIfAborted();
    if (performance.now() > this.#call.deadline) throw TIME_IS_UP;
  }
}

/** How many tasks cover `count` items at `size` a task. */
export function taskCount(count: number, size: number): number {
  return Math.ceil(count / size);
}
