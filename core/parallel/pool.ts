// biome-ignore lint/style/noRestrictedImports: the kernels are the package's own code, not a user's file
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { WorkerError } from '../errors.ts';
import * as at from './control.ts';
import { KERNELS, type KernelArguments, MODULES } from './generated/bindings.ts';
import { ArgumentWriter } from './marshal.ts';
import { sharedMemory } from './memory.ts';

export type KernelName = keyof KernelArguments;

interface Entry {
  runNextTask(): number;
  failTask(): void;
}

/**
 * Joins the modules, of which the first holds the pool, for one thread. It is source text so that a worker needs
 * no loader and starts in milliseconds.
 */
const LINK_SOURCE = `({ modules, memory, thread }) => {
  const dispatch = (id, task, args) => linked[id >> 16].callKernel(id & 65535, task, args);
  const imports = { env: { memory }, 'pool.as': { dispatch } };
  const linked = modules.map((module) => new WebAssembly.Instance(module, imports).exports);
  for (const { setThreadIndex } of linked) setThreadIndex(thread);
  return linked[0];
}`;

const WORKER_SOURCE = `
const { serve, failTask } = (${LINK_SOURCE})(require('node:worker_threads').workerData);
for (;;) try { serve(); } catch { failTask(); }`;

/** Looks this often for the last tasks to end before sleeping. */
const SPINS = 4000;
/** No task takes this long, ms; one that does has lost its thread. */
const LOST_TASK_MS = 120_000;

const KERNEL_IDS = new Map(
  Object.values(MODULES).flatMap((names, module) =>
    names.map((name, index) => [name, (module << 16) | index]),
  ),
);

/**
 * Runs a kernel's tasks on the calling thread and on whichever workers are awake. A dispatch is synchronous
 * and leaves the pool idle, so calls that interleave cannot disturb each other.
 */
export class Pool {
  readonly #modules: readonly WebAssembly.Module[];
  readonly #entry: Entry;
  readonly #control: Int32Array;
  readonly #arguments: ArgumentWriter;
  readonly #workers = new Map<number, Worker>();

  constructor() {
    const { wasm, buffer } = sharedMemory();
    // From the package's root, which is the same from the sources, from dist/ and from the bundled command.
    const root = dirname(createRequire(import.meta.url).resolve('#package.json'));
    this.#modules = Object.keys(MODULES).map(
      (name) => new WebAssembly.Module(readFileSync(join(root, 'dist/assets/kernels', `${name}.wasm`))),
    );
    const link: (parts: object) => Entry = runInThisContext(LINK_SOURCE);
    this.#entry = link({ modules: this.#modules, memory: wasm, thread: 0 });
    this.#control = new Int32Array(buffer, at.CONTROL_ADDRESS, at.CONTROL_WORDS);
    this.#arguments = new ArgumentWriter(buffer);
  }

  /** Starts any worker that `threads` needs and that is not running. They join in as they come up. */
  start(threads: number): void {
    for (let thread = 1; thread < threads; thread++) {
      if (this.#workers.has(thread)) continue;
      const workerData = { modules: this.#modules, memory: sharedMemory().wasm, thread };
      const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [], workerData });
      // A worker that dies between tasks loses nothing: the others take its share, and the next job replaces it.
      worker.on('error', () => undefined).on('exit', () => this.#workers.delete(thread));
      worker.unref();
      this.#workers.set(thread, worker);
    }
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
    const shared = threads > 1 && end - first > 1;
    this.#arguments.write(KERNELS[name], args);
    control[at.KERNEL_ID] = KERNEL_IDS.get(name) ?? -1;
    control[at.TICKET_OF_TASK_0] = start - first;
    Atomics.store(control, at.THREAD_LIMIT, shared ? threads : 1);
    Atomics.store(control, at.END_TICKET, endTicket);
    if (shared && Atomics.load(control, at.SLEEPERS) > 0) Atomics.notify(control, at.END_TICKET);

    let cause: unknown;
    try {
      while (this.#entry.runNextTask() && !(deadline > 0 && performance.now() > deadline)) {}
    } catch (error) {
      cause = error;
      this.#entry.failTask();
    }
    const claimed = Atomics.exchange(control, at.NEXT_TICKET, endTicket);
    this.#waitFor(claimed);
    Atomics.store(control, at.DONE_TICKETS, endTicket);
    if (Atomics.exchange(control, at.FAILED, 0))
      throw new WorkerError(`a thread failed in ${name}`, { cause });
    return first + ((claimed - start) | 0);
  }

  #waitFor(ticket: number): void {
    const control = this.#control;
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, at.DONE_TICKETS) === ticket) return;
    Atomics.store(control, at.CALLER_WAITS, 1);
    for (let done = Atomics.load(control, at.DONE_TICKETS); done !== ticket; ) {
      if (Atomics.wait(control, at.DONE_TICKETS, done, LOST_TASK_MS) === 'timed-out') {
        Atomics.store(control, at.FAILED, 1);
        break;
      }
      done = Atomics.load(control, at.DONE_TICKETS);
    }
    Atomics.store(control, at.CALLER_WAITS, 0);
  }
}

let pool: Pool | undefined;

export function workerPool(): Pool {
  pool ??= new Pool();
  return pool;
}
