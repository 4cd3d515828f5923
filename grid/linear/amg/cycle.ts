import { type Job, taskCount } from '../../../core/job.ts';
import type { Operator } from '../../../core/linalg/iteration.ts';
import type { Arena } from '../../../core/parallel/arena.ts';
import type { AmgLevel, AmgMatrix } from '../../../core/parallel/generated/bindings.ts';
import type { SevenPoint } from '../../seven-point.ts';
import { interpolationOf } from './coarsen.ts';
import { product, type Sparse, sparseOf, transposed } from './sparse.ts';

const ROWS_PER_TASK = 4096;
const COARSEST_UNKNOWNS = 30;
const COARSEST_SWEEPS = 10;

interface Level extends AmgLevel {
  readonly coarse?: {
    readonly level: Level;
    readonly interpolation: AmgMatrix;
    readonly restriction: AmgMatrix;
    readonly residual: Float64Array;
    readonly rhs: Float64Array;
    readonly x: Float64Array;
  };
}

async function buildLevel(job: Job, arena: Arena, matrix: Sparse): Promise<Level> {
  const share = ({ starts, columns, values }: Sparse): AmgMatrix => ({
    starts: arena.copy(starts),
    columns: arena.copy(columns),
    values: arena.copy(values),
  });
  const count = matrix.width;
  const level = { count, matrix: share(matrix), shift: arena.f64(count) };
  if (count <= COARSEST_UNKNOWNS) return level;
  const interpolation = await interpolationOf(job, matrix);
  const { width } = interpolation;
  if (width === 0 || width === count) return level;
  const restriction = await transposed(job, interpolation);
  const coarse = {
    interpolation: share(interpolation),
    restriction: share(restriction),
    residual: arena.f64(count),
    rhs: arena.f64(width),
    x: arena.f64(width),
    level: await buildLevel(
      job,
      arena,
      await product(job, restriction, await product(job, matrix, interpolation)),
    ),
  };
  return { ...level, coarse };
}

function addProduct(job: Job, matrix: AmgMatrix, x: Float64Array, out: Float64Array): void {
  job.run.amgAddProduct(taskCount(out.length, ROWS_PER_TASK), ROWS_PER_TASK, out.length, matrix, x, out);
}

async function descend(job: Job, level: Level, rhs: Float64Array, x: Float64Array): Promise<void> {
  const { coarse } = level;
  const sweeps = coarse ? 1 : COARSEST_SWEEPS;
  x.fill(0);
  for (let sweep = 0; sweep < sweeps; sweep++) await job.runLong.amgSweep(1, level, false, rhs, x);
  if (coarse) {
    job.run.amgResidual(taskCount(level.count, ROWS_PER_TASK), ROWS_PER_TASK, level, rhs, x, coarse.residual);
    addProduct(job, coarse.restriction, coarse.residual, coarse.rhs.fill(0));
    await descend(job, coarse.level, coarse.rhs, coarse.x);
    addProduct(job, coarse.interpolation, coarse.x, x);
  }
  for (let sweep = 0; sweep < sweeps; sweep++) await job.runLong.amgSweep(1, level, true, rhs, x);
}

/**
 * An algebraic V-cycle with Galerkin coarse matrices. It is built at its first use, which can be aborted.
 * Later growth of the diagonal is lumped onto the coarse diagonals, so Newton's steps share one hierarchy.
 */
export function algebraicMultigrid(job: Job, arena: Arena, system: SevenPoint) {
  let built: { finest: Level; diagonal: Float32Array } | undefined;
  const cycle: Operator = async (residual, out) => {
    built ??= {
      finest: await buildLevel(job, arena, await sparseOf(job, system)),
      diagonal: system.diagonal.slice(),
    };
    await descend(job, built.finest, residual, out);
  };
  const refreshDiagonal = (): void => {
    if (!built) return;
    const { finest, diagonal } = built;
    for (let node = 0; node < diagonal.length; node++)
      finest.shift[node] = Math.max(0, system.diagonal[node] - diagonal[node]);
    for (let level = finest; level.coarse; level = level.coarse.level)
      addProduct(job, level.coarse.restriction, level.shift, level.coarse.level.shift.fill(0));
  };
  return { cycle, refreshDiagonal };
}
