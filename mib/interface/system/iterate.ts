import type { Convergence } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { bicgstab } from '../../../core/linalg/bicgstab.ts';
import { gmres } from '../../../core/linalg/gmres.ts';
import type { KrylovSolver, Operator } from '../../../core/linalg/iteration.ts';
import { VectorSpace } from '../../../core/linalg/vector.ts';

/** Rows weigh about 10, so a residual under this share of the solution is rounding. */
const ROUNDING = 16 * Number.EPSILON;
/** Heavy rows at tips raise that floor. Under this share, a residual that a whole round does not halve is on it. */
const HIGHEST_ROUNDING = 1e-13;
/** A round aims this far below what is needed, so that another is seldom due. */
const MARGIN = 0.3;
const MOST_ROUNDS = 10;
/** A round of the stronger method that leaves more than this of the residual is the last. */
const LEAST_GAIN = 0.01;
/** What GMRES may keep of its basis. It needs one vector for each stray eigenvalue. */
const BASIS_BYTES = 2 ** 29;
const [FEWEST_VECTORS, MOST_VECTORS] = [8, 400];

interface Tactic {
  readonly solver: KrylovSolver;
  readonly maxIterations: number;
  /** The most that one round is asked to gain; beyond it the running residual drifts from the true one. */
  readonly deepest: number;
}

/** BiCGStab takes 5 to 25 iterations wherever the plain cycle suits. */
const USUAL: Tactic = { solver: bicgstab, maxIterations: 40, deepest: 1e-10 };

const STUBBORN: Tactic = {
  solver(job, operator, rhs, x, options) {
    const restart = Math.max(
      FEWEST_VECTORS,
      Math.min(MOST_VECTORS, Math.floor(BASIS_BYTES / rhs.byteLength)),
    );
    return gmres(job, operator, rhs, x, { ...options, restart });
  },
  maxIterations: MOST_VECTORS,
  deepest: 1e-6,
};

export interface LinearSystem {
  /** With no jumps and no boundary values. */
  readonly operator: Operator;
  readonly preconditioner: Operator;
  /** Made only if the first one fails. */
  strongerPreconditioner(): Promise<Operator>;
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
  let [iterations, first, tactic, preconditioner] = [0, 0, USUAL, system.preconditioner];
  let expected = Infinity;
  for (let round = 0; ; round++) {
    await job.checkpoint();
    system.residual(x, residual);
    const [norm, size] = [space.norm(residual), space.norm(x)];
    first ||= norm;
    const state = { iterations, residual: norm && norm / first };
    if (!Number.isFinite(norm + size)) return { reason: 'not-finite', ...state };
    const onFloor = norm > expected && norm <= HIGHEST_ROUNDING * Math.max(size, first);
    if (onFloor || norm <= ROUNDING * size) return { reason: 'converged', ...state };
    space.scale(residual, 1 / norm, residual);
    let gain = tolerance;
    if (round > 0) {
      await preconditioner(residual, correction);
      gain = (tolerance * size) / (norm * space.norm(correction));
      if (gain >= 1) return { reason: 'converged', ...state };
    }
    if (round === MOST_ROUNDS) return { reason: 'stagnation', ...state };
    await job.checkpoint();
    const outcome = await tactic.solver(job, system.operator, residual, correction.fill(0), {
      preconditioner,
      tolerance: Math.max(MARGIN * gain, (MARGIN * ROUNDING * size) / norm, tactic.deepest),
      maxIterations: tactic.maxIterations,
      monitor: (iteration, left) =>
        job.report({
          stage: 'solve',
          iteration: state.iterations + iteration,
          residual: left * state.residual,
        }),
    });
    iterations += outcome.iterations;
    if (outcome.residual < 1) space.combine(x, 1, x, norm, correction);
    expected = outcome.reason === 'converged' ? norm / 2 : Infinity;
    if (outcome.reason === 'converged') continue;
    if (tactic === USUAL) [tactic, preconditioner] = [STUBBORN, await system.strongerPreconditioner()];
    else if (!(outcome.residual < LEAST_GAIN)) return { ...state, reason: outcome.reason, iterations };
  }
}
