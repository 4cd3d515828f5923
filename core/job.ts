import { availableParallelism, freemem } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { KERNELS, type KernelArguments, type KernelName } from './parallel/generated/bindings.ts';
import { workerPool } from './parallel/pool.ts';

/** One of several like parts of a job, such as a site or a spacing. `done` of the `total` came before it. */
export interface Step {
  readonly name: string;
  readonly done: number;
  readonly total: number;
}

export interface Progress {
  /** What is being done, in a few lower-case words. */
  readonly stage: string;
  /** How far the stage has come, where that is known. */
  readonly done?: number;
  readonly total?: number;
  readonly iteration?: number;
  readonly residual?: number;
  /** The steps that the stage belongs to, the outermost first. The job fills them in. */
  readonly steps?: readonly Step[];
}

export interface JobOptions {
  /** Default: all cores. */
  readonly threads?: number;
  /** Bytes. Default: what is free. */
  readonly maxMemory?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

type Kernels<Result> = {
  readonly [Name in KernelName]: (taskCount: number, ...args: KernelArguments[Name]) => Result;
};

/** How long the event loop may go unserved, ms. */
const SLICE_MS = 100;

function bind<Result>(
  call: (name: KernelName, taskCount: number, args: unknown[]) => Result,
): Kernels<Result> {
  const entries = (Object.keys(KERNELS) as KernelName[]).map((name) => [
    name,
    (taskCount: number, ...args: unknown[]) => call(name, taskCount, args),
  ]);
  return Object.fromEntries(entries);
}

/** One call's means and limits: its threads, its memory, who watches it and who may stop it. */
export class Job {
  readonly threads: number;
  readonly maxMemory: number;
  /** Each stated once, in the order met. */
  readonly warnings: string[] = [];
  readonly signal: AbortSignal | undefined;
  readonly #onProgress: JobOptions['onProgress'];
  readonly #earlierLosses = workerPool().workers.losses;
  #steps: readonly Step[] = [];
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

  constructor({ threads, maxMemory, signal, onProgress }: JobOptions = {}) {
    this.threads = threads ?? availableParallelism();
    this.maxMemory = maxMemory ?? process.availableMemory?.() ?? freemem();
    this.signal = signal;
    this.#onProgress = onProgress;
    workerPool().workers.start(this.threads);
  }

  report(progress: Progress): void {
    this.#onProgress?.(this.#steps.length > 0 ? { ...progress, steps: this.#steps } : progress);
  }

  /** Goes through `items`, and marks what is reported meanwhile as part of a step with the item's name. */
  *stepsThrough<Item>(items: readonly Item[], name: (item: Item, index: number) => string): Generator<Item> {
    const outer = this.#steps;
    try {
      for (const [done, item] of items.entries()) {
        this.#steps = [...outer, { name: name(item, done), done, total: items.length }];
        yield item;
      }
    } finally {
      this.#steps = outer;
    }
  }

  /** Marks what is reported during `work` as part of `step`. */
  async within<Value>(step: Step, work: () => Promise<Value>): Promise<Value> {
    const outer = this.#steps;
    this.#steps = [...outer, step];
    try {
      return await work();
    } finally {
      this.#steps = outer;
    }
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Lets the event loop turn if it is due, and throws if the job was aborted. Cheap enough for every step. */
  async checkpoint(): Promise<void> {
    if (performance.now() > this.#sliceEnd) {
      await setImmediate();
      this.#sliceEnd = performance.now() + SLICE_MS;
      if (workerPool().workers.losses > this.#earlierLosses)
        this.warn(
          'a worker thread ended or could not start; the others took its share, and the result is whole',
        );
    }
    this.signal?.throwIfAborted();
  }
}

/** How many tasks cover `count` items at `size` a task. */
export function taskCount(count: number, size: number): number {
  return Math.ceil(count / size);
}
