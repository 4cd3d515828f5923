import { type Job, taskCount } from '../../core/job.ts';
import type { Operator } from '../../core/linalg/iteration.ts';
import { Arena, NO_F32, NO_F64 } from '../../core/parallel/arena.ts';
import type { SevenPoint } from '../seven-point.ts';
import { buildLevels, type Level } from './hierarchy.ts';

/** With a sharp surface, which a fifth of the finest level's groups touch. */
export const MULTIGRID_BYTES_PER_NODE = 23;

/** A level with fewer nodes than this is over before other threads could join in. */
const PARALLEL_NODES = 16000;
/** Enough for the coarsest level, which is at most two nodes thick. */
const COARSEST_SWEEPS = 8;
const SLABS_PER_THREAD = 2;
/** A slab of so many nodes is smoothed in a tenth of a second, after which the job can be aborted. */
const SLAB_NODES = 8e6;

/**
 * A geometric V-cycle with red–black Gauss–Seidel sweeps, in single precision, for a box of any size.
 * It is symmetric and positive, so it preconditions CG too. It takes the faces of `system` as they are now.
 */
export class Multigrid implements Disposable {
  readonly #job: Job;
  readonly #sweeps: number;
  readonly #arena: Arena;
  readonly #levels: readonly Level[];

  /** @param sweeps before and after each coarse correction */
  constructor(job: Job, system: SevenPoint, sweeps = 2) {
    this.#job = job;
    this.#sweeps = sweeps;
    using arena = new Arena();
    this.#levels = buildLevels(job, arena, system);
    this.refreshDiagonal();
    this.#arena = arena.move();
  }

  /** Call after changing the diagonal of the system in place. It costs less than a cycle. */
  refreshDiagonal(): void {
    for (const [depth, level] of this.#levels.entries()) {
      this.#job.run.multigridInvertDiagonal(level.nz - 2, level, level.diagonal);
      const coarse = this.#levels.at(depth + 1);
      if (coarse) this.#restrict(level, level.diagonal, coarse, coarse.diagonal);
    }
  }

  /** One V-cycle from zero. It ignores the shell of its input and writes 0 on that of its output. */
  readonly cycle: Operator = (residual, out) => {
    const { nx, ny } = this.#levels[0];
    out.fill(0, 0, nx * ny).fill(0, out.length - nx * ny);
    return this.#descend(0, residual, out);
  };

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  async #descend(depth: number, input: Float64Array, output: Float64Array): Promise<void> {
    const level = this.#levels[depth];
    const coarse = this.#levels.at(depth + 1);
    const smooth = async (lastStage: number, correction: Float32Array, last: boolean): Promise<void> => {
      const planesPerSlab = Math.max(2 * lastStage + 2, Math.ceil(level.nz / this.#slabCount(level)));
      const slabs = taskCount(level.nz, planesPerSlab);
      const pass = {
        level,
        lastStage,
        planesPerSlab,
        correction,
        last,
        input,
        output,
        singles: level.singles,
      };
      await this.#job.runLong.multigridSmoothSlabs(slabs, pass);
      if (slabs > 1) this.#job.run.multigridSmoothSeams(slabs - 1, pass);
    };
    if (coarse) {
      await smooth(2 * this.#sweeps - 1, NO_F32, false);
      this.#restrict(level, NO_F32, coarse, coarse.singles);
      await this.#descend(depth + 1, NO_F64, NO_F64);
      await smooth(2 * this.#sweeps, coarse.singles, true);
    } else {
      // From red to red reads the same in both directions, and so is symmetric.
      await smooth(2 * COARSEST_SWEEPS, NO_F32, true);
    }
  }

  #slabCount({ x }: Level): number {
    const { threads } = this.#job;
    const shared = x.length < PARALLEL_NODES || threads === 1 ? 1 : SLABS_PER_THREAD * threads;
    return Math.max(shared, taskCount(x.length, SLAB_NODES));
  }

  #restrict(level: Level, values: Float32Array, coarse: Level, out: Float32Array): void {
    const planesPerTask = Math.ceil((coarse.nz - 2) / this.#slabCount(level));
    const tasks = taskCount(coarse.nz - 2, planesPerTask);
    this.#job.run.multigridRestrict(tasks, planesPerTask, coarse.nz, level, values, out);
  }
}
