import { Worker } from 'node:worker_threads';

/**
 * Joins the modules, of which the first holds the pool, for one thread. It is source text so that a worker needs
 * no loader and starts in milliseconds.
 */
export const LINK_SOURCE = `({ modules, memory, thread }) => {
  const dispatch = (id, task, args) => linked[id >> 16].callKernel(id & 65535, task, args);
  const imports = { env: { memory }, 'pool.as': { dispatch } };
  const linked = modules.map((module) => new WebAssembly.Instance(module, imports).exports);
  for (const { setThreadIndex } of linked) setThreadIndex(thread);
  return linked[0];
}`;

const WORKER_SOURCE = `
const { serve, failTask } = (${LINK_SOURCE})(require('node:worker_threads').workerData);
for (;;) try { serve(); } catch { failTask(); }`;

/** A worker runs next to no JavaScript, and clusters limit the address space that the default would reserve. */
const RESOURCE_LIMITS = { codeRangeSizeMb: 16 };

export interface Program {
  readonly modules: readonly WebAssembly.Module[];
  readonly memory: WebAssembly.Memory;
}

/** A host program can reach any worker and end it. Its `exit` event would come too late for a dispatch that waits. */
class PoolWorker extends Worker {
  isEnding = false;

  override terminate(): Promise<number> {
    this.isEnding = true;
    return super.terminate();
  }
}

/** The pool's threads other than the caller's, numbered from 1. None keeps the process alive. */
export class Workers {
  /** How many have ended, or could not start. */
  losses = 0;
  readonly #program: Program;
  readonly #running = new Map<number, PoolWorker>();

  constructor(program: Program) {
    this.#program = program;
  }

  /** Starts any that `threads` needs and that is not running. They join in as they come up. */
  start(threads: number): void {
    for (let thread = 1; thread < threads; thread++) {
      if (this.#running.has(thread)) continue;
      try {
        this.#running.set(thread, this.#spawn(thread));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_INIT_FAILED') throw error;
        this.losses++;
        return;
      }
    }
  }

  /** The most threads, up to `threads`, among which none is about to end with a task in its hands. */
  dependable(threads: number): number {
    for (let thread = 1; thread < threads; thread++) if (this.#running.get(thread)?.isEnding) return thread;
    return threads;
  }

  stop(): void {
    for (const worker of this.#running.values()) void worker.terminate();
  }

  #spawn(thread: number): PoolWorker {
    const worker = new PoolWorker(WORKER_SOURCE, {
      eval: true,
      execArgv: [],
      resourceLimits: RESOURCE_LIMITS,
      workerData: { ...this.#program, thread },
    });
    worker.on('error', () => undefined);
    worker.on('exit', () => {
      this.#running.delete(thread);
      this.losses++;
    });
    worker.unref();
    return worker;
  }
}
