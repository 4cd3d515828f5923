import type { Convergence, StopReason } from '../errors.ts';
import type { Job } from '../job.ts';
import type { VectorSpace } from './vector.ts';

/** A linear map without a matrix: writes A x into all of `out`. Both lie in the shared memory, and differ. */
export type Operator = (x: Float64Array, out: Float64Array) => void | Promise<void>;

export interface KrylovOptions {
  /** Stop at this residual, relative to the right side. */
  readonly tolerance: number;
  /** Default 500. */
  readonly maxIterations?: number;
  /** An approximate inverse. The residual that is tested stays that of the operator itself. */
  readonly preconditioner?: Operator;
  readonly monitor?: (iteration: number, residual: number) => void;
}

/** Solves A x = `rhs` in place, from the first guess in `x`, and says why it stopped. */
export type KrylovSolver<Options extends KrylovOptions = KrylovOptions> = (
  job: Job,
  operator: Operator,
  rhs: Float64Array,
  x: Float64Array,
  options: Options,
) => Promise<Convergence>;

/** The stopping rule that all the Krylov solvers share. */
export class Iteration {
  count = 0;
  residual = 1;
  readonly #options: KrylovOptions;
  readonly #rhsNorm: number;

  constructor(options: KrylovOptions, rhsNorm: number) {
    this.#options = options;
    this.#rhsNorm = rhsNorm;
  }

  /** Records a residual's norm, and gives the reason to stop if there is one. */
  test(residualNorm: number): StopReason | undefined {
    const { tolerance, maxIterations = 500, monitor } = this.#options;
    this.residual = residualNorm === 0 ? 0 : residualNorm / this.#rhsNorm;
    monitor?.(this.count, this.residual);
    if (!Number.isFinite(this.residual)) return 'not-finite';
    if (this.residual <= tolerance) return 'converged';
    return this.count >= maxIterations ? 'iteration-limit' : undefined;
  }

  stop(reason: StopReason): Convergence {
    return { reason, iterations: this.count, residual: this.residual };
  }
}

/** Writes `rhs` − A x into `out` and returns its norm. A zero right side sets x to its solution, 0. */
export async function residualOf(
  space: VectorSpace,
  operator: Operator,
  rhs: Float64Array,
  x: Float64Array,
  out: Float64Array,
): Promise<number> {
  if (space.norm(rhs) === 0) space.clear(x);
  if (space.norm(x) === 0) space.clear(out);
  else await operator(x, out);
  space.combine(out, 1, rhs, -1, out);
  return space.norm(out);
}
