import { type Grid, nodeCount, vec3 } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import type { Operator } from '../../core/linalg/iteration.ts';
import { Arena, NO_F32, NO_F64 } from '../../core/parallel/arena.ts';
import type { MultigridLevel } from '../../core/parallel/generated/bindings.ts';
import { arraysOf, createSevenPoint, type SevenPoint, stridesOf, wallFaces } from '../seven-point.ts';

/** Two vectors on the finest level, and a seventh as many nodes below it with six arrays each. */
export const MULTIGRID_BYTES_PER_NODE = 12;

/** A level with fewer nodes than this is over before other threads could join in. */
const PARALLEL_NODES = 8000;
/** Enough for the coarsest level, which is at most two nodes thick. */
const COARSEST_SWEEPS = 8;
const SLABS_PER_THREAD = 2;

function coarsened({ origin, spacing, size }: Grid): Grid {
  return { origin, spacing: 2 * spacing, size: vec3((axis) => (size[axis] >> 1) + 1) };
}

/** Linear interpolation along an axis, which turns constant beside a wall that lets no flux through. */
function interpolationShares(arena: Arena, { grid, faces }: SevenPoint, axis: number): Float32Array {
  const isClosed = (end: number): boolean => {
    for (const face of wallFaces(grid, axis, end)) if (faces[axis][face] !== 0) return false;
    return true;
  };
  const shares = arena.f32(grid.size[axis] >> 1).fill(0.5);
  if (isClosed(0)) shares[0] = 0;
  if (isClosed(1)) shares[shares.length - 1] = 1;
  return shares;
}

/**
 * A geometric V-cycle with red–black Gauss–Seidel sweeps, in single precision, for a box of any size.
 * It is symmetric and positive, so it preconditions CG too. The finest level shares the arrays of `system`.
 */
export class Multigrid implements Disposable {
  readonly #job: Job;
  readonly #sweeps: number;
  readonly #arena: Arena;
  readonly #levels: MultigridLevel[] = [];

  /** @param sweeps before and after each coarse correction */
  constructor(job: Job, system: SevenPoint, sweeps = 2) {
    this.#job = job;
    this.#sweeps = sweeps;
    using arena = new Arena();
    for (let fine = system; ; ) {
      const { grid } = fine;
      const shares = [0, 1, 2].map((axis) => interpolationShares(arena, fine, axis));
      const scratchPerThread = grid.size[0] * (3 * grid.size[1] + 1) + 32;
      this.#levels.push({
        system: arraysOf(fine),
        x: arena.f32(nodeCount(grid)),
        rhs: arena.f32(nodeCount(grid)),
        xShares: shares[0],
        yShares: shares[1],
        zShares: shares[2],
        scratch: arena.f32(job.threads * scratchPerThread),
        scratchPerThread,
      });
      if (Math.min(...grid.size) < 5) break;
      const coarse = createSevenPoint(arena, coarsened(grid));
      this.#coarsenFaces(fine, shares, coarse);
      fine = coarse;
    }
    this.refreshDiagonal();
    this.#arena = arena.move();
  }

  /** Call after changing the diagonal of the system in place. It costs a tenth of a cycle. */
  refreshDiagonal(): void {
    for (const [depth, coarse] of this.#levels.slice(1).entries()) {
      const fine = this.#levels[depth];
      this.#restrict(fine, fine.system.diagonal, coarse.system.diagonal);
    }
  }

  /** One V-cycle from zero. It ignores the shell of its input and writes 0 on that of its output. */
  readonly cycle: Operator = (residual, out) => {
    const { nx, ny } = this.#levels[0].system;
    out.fill(0, 0, nx * ny).fill(0, out.length - nx * ny);
    this.#descend(0, residual, out);
  };

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #descend(depth: number, input: Float64Array, output: Float64Array): void {
    const level = this.#levels[depth];
    const coarse = this.#levels.at(depth + 1);
    const halfSweeps = 2 * (coarse ? this.#sweeps : COARSEST_SWEEPS);
    if (!coarse) {
      // An odd number of half sweeps reads the same in both directions, and so is symmetric.
      this.#smooth(level, halfSweeps + 1, NO_F32, input);
      if (depth === 0) output.set(level.x);
      return;
    }
    this.#smooth(level, halfSweeps, NO_F32, input);
    this.#restrict(level, NO_F32, coarse.rhs);
    this.#descend(depth + 1, NO_F64, NO_F64);
    this.#smooth(level, halfSweeps, coarse.x, output);
  }

  #slabCount({ x }: MultigridLevel): number {
    const { threads } = this.#job;
    return x.length < PARALLEL_NODES || threads === 1 ? 1 : SLABS_PER_THREAD * threads;
  }

  #smooth(level: MultigridLevel, halfSweeps: number, correction: Float32Array, vector: Float64Array): void {
    const { nz } = level.system;
    const planesPerSlab = Math.max(2 * halfSweeps + 2, Math.ceil(nz / this.#slabCount(level)));
    const slabs = taskCount(nz, planesPerSlab);
    const pass = { level, halfSweeps, planesPerSlab, correction, vector };
    this.#job.run.multigridSmoothSlabs(slabs, pass);
    if (slabs > 1) this.#job.run.multigridSmoothSeams(slabs - 1, pass);
  }

  #restrict(level: MultigridLevel, values: Float32Array, out: Float32Array): void {
    const planes = (level.system.nz >> 1) - 1;
    const planesPerTask = Math.ceil(planes / this.#slabCount(level));
    this.#job.run.multigridRestrict(taskCount(planes, planesPerTask), planesPerTask, level, values, out);
  }

  #coarsenFaces(fine: SevenPoint, shares: readonly Float32Array[], coarse: SevenPoint): void {
    const axes = shares.map((weights, axis) => ({
      size: fine.grid.size[axis],
      stride: stridesOf(fine.grid)[axis],
      coarseStride: stridesOf(coarse.grid)[axis],
      shares: weights,
    }));
    for (const [axis, along] of axes.entries()) {
      const [inner, outer] = axes.filter((other) => other !== along);
      const lines = (outer.size >> 1) - 1;
      this.#job.run.multigridCoarsenFaces(lines, along, inner, outer, fine.faces[axis], coarse.faces[axis]);
    }
  }
}
