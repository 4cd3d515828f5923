import type { Job } from '../../../core/job.ts';
import { withPrecision } from '../../solvers/solver.ts';
import { worstPocket } from '../pockets.ts';
import { errorLawOf, growth, unitErrorOf } from '../refine/error-law.ts';
import { refine } from '../refine/refine.ts';
import type { Estimate, Request } from '../refine/request.ts';
import { estimateOf, type Series } from '../refine/series.ts';
import { likelyErrorOf } from '../refine/sums.ts';
import { Target } from '../refine/target.ts';
import type { KeptReceptor } from './kept.ts';

/** Of the solve that may stand alone. The one before it is too coarse to find a cavity that is about to close. */
const LEVEL = 1;

/** One pose's estimate against a kept receptor: from one solve where the site's pilots vouch for it. */
export async function estimatePose<Extra>(
  job: Job,
  request: Request<Extra>,
  series: Series<Extra>,
  { kept, order }: { readonly kept: KeptReceptor; readonly order: number },
): Promise<Estimate<Extra>> {
  const { method, terms } = request;
  const { bars, steps } = kept;
  const target = new Target(request);
  if (!bars.wantsPilot) {
    const { spacing, precision } = steps[LEVEL];
    const solve = await series.solveAhead(LEVEL, spacing, withPrecision(method, precision.setting));
    const error = Math.hypot(
      bars.barOf(likelyErrorOf(solve.terms, series.signs) ?? Infinity),
      worstPocket(solve.terms, series.signs)?.stake ?? 0,
    );
    if (error <= target.allowedAt(solve.value))
      return { ...estimateOf(solve, error), tolerances: target.tolerances };
  }
  const estimate = await refine(job, request, series, order, target);
  const { value, error, solves, failure } = estimate;
  const alone = solves.find(({ spacing }) => spacing === steps[LEVEL]?.spacing);
  const likely = alone && likelyErrorOf(alone.terms, series.signs);
  if (likely && error && !failure) {
    const law = errorLawOf(method.solver, order, terms[0].solute.model);
    const noise = unitErrorOf(law, solves, error) * growth(law, alone.spacing);
    bars.addPilot(Math.hypot(noise, value - alone.value), likely);
  }
  return estimate;
}
