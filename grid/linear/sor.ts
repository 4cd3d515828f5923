import type { Convergence } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { Iteration, type KrylovOptions, residualOf } from '../../core/linalg/iteration.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import { arraysOf, type SevenPoint, sevenPointOperator } from '../seven-point.ts';

const SWEEPS_PER_TEST = 5;

/** The best factor for the Laplacian on this box (Young 1954). */
function relaxationFactor({ grid }: SevenPoint): number {
  const jacobiRadius = grid.size.reduce((sum, nodes) => sum + Math.cos(Math.PI / (nodes - 1)), 0) / 3;
  return 2 / (1 + Math.sqrt(1 - jacobiRadius ** 2));
}

/** Red–black successive over-relaxation, in place from the first guess in `x`. */
export async function sor(
  job: Job,
  system: SevenPoint,
  rhs: Float64Array,
  x: Float64Array,
  options: KrylovOptions,
): Promise<Convergence> {
  using space = new VectorSpace(job, rhs.length);
  const iteration = new Iteration(options, space.norm(rhs));
  const [arrays, operator, omega] = [
    arraysOf(system),
    sevenPointOperator(job, system),
    relaxationFactor(system),
  ];
  const residual = space.zeros();
  for (; ; iteration.count += SWEEPS_PER_TEST) {
    const reason = iteration.test(await residualOf(space, operator, rhs, x, residual));
    if (reason) return iteration.stop(reason);
    for (let half = 0; half < 2 * SWEEPS_PER_TEST; half++)
      await job.runLong.overRelax(arrays.nz - 2, arrays, half % 2, omega, rhs, x);
  }
}
