import type { Convergence } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { bicgstab } from '../../../core/linalg/bicgstab.ts';
import { gmres } from '../../../core/linalg/gmres.ts';
import type { Operator } from '../../../core/linalg/iteration.ts';
import { VectorSpace } from '../../../core/linalg/vector.ts';

/** Rows weigh about 10, so a residual under this share of the solution is rounding. */
const ROUNDING = 16 * Number.EPSILON;
/** The most that one round is asked to gain; beyond it the running residual drifts from the true one. */
const DEEPEST_ROUND = 1e-10;
/** A round aims this far below what is needed, so that another is seldom due. */
const MARGIN = 0.3;
const MOST_ROUNDS = 8;
/** BiCGStab's iterations before GMRES, which needs more memory and cannot break down, takes over. */
const PATIENCE = 100;

export interface LinearSystem {
  /** With no jumps and no boundary values. */
  readonly operator: Operator;
  readonly preconditioner: Operator;
  /** Writes the right side less the operator's image of `x`, jumps and boundary values included. */
  residual(x: Float64Array, out: Float64Array): void;
}

/**
 * Corrects `x` until its error, as the preconditioner estimates it from the residual, is under `tolerance`
 * of `x`. The residual alone would not do: it hardly sees the level of a stiff inclusion in a soft matrix.
 */
export async function iterate(
  job: Job,
  system: LinearSystem,
  x: Float64Array,
  tolerance: number,
): Promise<Convergence> {
  using space = new VectorSpace(job, x.length);
  const [residual, correction] = [space.zeros(), space.zeros()];
  const { operator, preconditioner } = system;
  let [iterations, first, solver] = [0, 0, bicgstab];
  for (let round = 0; ; round++) {
    system.residual(x, residual);
    const [norm, size] = [space.norm(residual), space.norm(x)];
    first ||= norm;
    const state = { iterations, residual: norm && norm / first };
    if (!Number.isFinite(norm)) return { reason: 'not-finite', ...state };
    if (norm <= ROUNDING * size) return { reason: 'converged', ...state };
    space.scale(residual, 1 / norm, residual);
    let gain = tolerance;
    if (round > 0) {
      await preconditioner(residual, correction);
      gain = (tolerance * size) / (norm * space.norm(correction));
      if (gain >= 1) return { reason: 'converged', ...state };
    }
    if (round === MOST_ROUNDS) return { reason: 'stagnation', ...state };
    const outcome = await solver(job, operator, residual, correction.fill(0), {
      preconditioner,
      tolerance: Math.max(MARGIN * gain, (MARGIN * ROUNDING * size) / norm, DEEPEST_ROUND),
      maxIterations: solver === bicgstab ? PATIENCE : undefined,
      monitor: (iteration, left) =>
        job.report({
          stage: 'solve',
          iteration: state.iterations + iteration,
          residual: left * state.residual,
        }),
    });
    iterations += outcome.iterations;
    if (outcome.residual < 1) space.combine(x, 1, x, norm, correction);
    if (outcome.reason !== 'converged') solver = gmres;
  }
}
