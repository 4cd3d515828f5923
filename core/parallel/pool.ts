import { WorkerError } from '../errors.ts';
import { host } from '../host/host.ts';
import type { PoolEntry } from '../host/types.ts';
import * as at from './control.ts';
import { BINARIES } from './generated/binaries.ts';
import { KERNELS, type KernelName, MODULES } from './generated/bindings.ts';
import { ArgumentWriter } from './marshal.ts';
import { sharedMemory } from './memory.ts';
import { Workers } from './workers.ts';

/** Looks this often for the last tasks to end before sleeping. */
const SPINS = 4000;
/** A wait for the last tasks is looked into this often, ms. Counting looks, not time, lets a process be suspended. */
const LOOK_MS = 1000;
/** A thread that is at its task uses more CPU time than this between looks, however busy the machine, µs. */
const IDLE_MICROSECONDS = 500;
/** A task has lost its thread after this many idle looks in a row, or, if other threads hide that, so many in all. */
const LOST_AFTER = { idle: 3, any: 600 };

const KERNEL_IDS = new Map(
  Object.values(MODULES).flatMap((names, module) =>
    names.map((name, index) => [name, (module << 16) | index]),
  ),
);

/** The module of each binary, as far as it can be had without compiling it now. */
type Precompiled = (binaries: readonly Buffer[]) => readonly (WebAssembly.Module | undefined)[];

let precompiled: Precompiled | undefined;

export function providePrecompiled(source: Precompiled): void {
  precompiled = source;
}

/**
 * Runs a kernel's tasks on the calling thread and on whichever workers are awake. A dispatch is synchronous
 * and leaves the pool idle, so calls that interleave cannot disturb each other.
 */
export class Pool {
  readonly workers: Workers;
  readonly #entry: PoolEntry;
  readonly #control: Int32Array;
  readonly #arguments: ArgumentWriter;

  constructor() {
    const { wasm, buffer } = sharedMemory();
    const binaries = BINARIES.map((binary) => Buffer.from(binary, 'base64'));
    const compiled = precompiled?.(binaries);
    const modules = binaries.map((binary, index) => compiled?.[index] ?? new WebAssembly.Module(binary));
    this.#entry = host.link({ modules, memory: wasm });
    this.workers = new Workers({ modules, memory: wasm });
    this.#control = new Int32Array(buffer, at.CONTROL_ADDRESS, at.CONTROL_WORDS);
    this.#arguments = new ArgumentWriter(sharedMemory());
  }

  /** Runs tasks from `first` to below `end`, starting none after `deadline`. Returns the first one not run. */
  run(
    name: KernelName,
    args: readonly unknown[],
    first: number,
    end: number,
    threads: number,
    deadline = 0,
  ): number {
    if (end <= first) return end;
    const control = this.#control;
    const start = Atomics.load(control, at.NEXT_TICKET);
    const endTicket = (start + end - first) | 0;
    const helped = end - first > 1 ? this.workers.dependable(threads) : 1;
    this.#arguments.write(KERNELS[name], args);
    control[at.KERNEL_ID] = KERNEL_IDS.get(name) ?? -1;
    control[at.TICKET_OF_TASK_0] = start - first;
    Atomics.store(control, at.THREAD_LIMIT, helped);
    Atomics.store(control, at.END_TICKET, endTicket);
    if (helped > 1 && Atomics.load(control, at.SLEEPERS) > 0) Atomics.notify(control, at.END_TICKET);

    let cause: unknown;
    try {
      while (this.#entry.runNextTask() && !(deadline > 0 && performance.now() > deadline)) {}
    } catch (error) {
      cause = error;
      this.#entry.failTask();
    }
    const claimed = Atomics.exchange(control, at.NEXT_TICKET, endTicket);
    const isComplete = this.#waitFor(claimed);
    if (!isComplete) this.workers.stop();
    Atomics.store(control, at.DONE_TICKETS, endTicket);
    if (Atomics.exchange(control, at.FAILED, 0))
      throw new WorkerError(`a thread failed in ${name}; please report it, with the input`, { cause });
    if (!isComplete)
      throw new WorkerError('a worker thread died in the middle of its task; run again, or use --threads 1');
    return first + ((claimed - start) | 0);
  }

  /** False if a task will never end. */
  #waitFor(ticket: number): boolean {
    const control = this.#control;
    for (let spin = 0; spin < SPINS; spin++)
      if (Atomics.load(control, at.DONE_TICKETS) === ticket) return true;
    Atomics.store(control, at.CALLER_WAITS, 1);
    let [looks, idleLooks, used] = [0, 0, 0];
    let done = Atomics.load(control, at.DONE_TICKETS);
    while (done !== ticket && idleLooks < LOST_AFTER.idle && looks < LOST_AFTER.any) {
      if (Atomics.wait(control, at.DONE_TICKETS, done, LOOK_MS) === 'timed-out') {
        const now = host.cpuTime();
        idleLooks = now - used < IDLE_MICROSECONDS ? idleLooks + 1 : 0;
        used = now;
        looks++;
      }
      done = Atomics.load(control, at.DONE_TICKETS);
    }
    Atomics.store(control, at.CALLER_WAITS, 0);
    return done === ticket;
  }
}

let pool: Pool | undefined;

export function workerPool(): Pool {
  pool ??= new Pool();
  return pool;
}
