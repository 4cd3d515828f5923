import type { Job } from '../../../core/job.ts';
import { withPrecision } from '../../solvers/solver.ts';
import { errorLawOf } from '../refine/error-law.ts';
import type { FrameMean } from '../refine/frame-mean.ts';
import { tidy } from '../refine/ladder.ts';
import { changePrecision } from '../refine/precision.ts';
import { refine } from '../refine/refine.ts';
import type { Estimate, Request } from '../refine/request.ts';
import { estimateOf, type Series } from '../refine/series.ts';
import { Target } from '../refine/target.ts';
import { FINEST_SIZE } from './grading.ts';

/** One frame's estimate on a graded surface, as exact as `mean` needs it to be. It is entered there. */
export async function estimateFrame<Extra>(
  job: Job,
  request: Request<Extra>,
  series: Series<Extra>,
  { mean, order }: { readonly mean: FrameMean; readonly order: number },
): Promise<Estimate<Extra>> {
  const { method, terms, offset = 0 } = request;
  const law = errorLawOf(method.solver, order, terms[0].solute.model);
  const [target, widened] = [new Target(request), new Target(request, mean.widening)];
  const allowed = mean.widening * mean.allowed;
  const single = mean.singleSolve(law, allowed);
  let estimate: Estimate<Extra>;
  if (single) {
    const spacing = tidy(single.spacing);
    const { setting } = changePrecision(spacing / FINEST_SIZE, allowed, Math.abs(offset));
    await series.solveAt(spacing, withPrecision(method, setting), false);
    estimate = { ...estimateOf(series.solves[0], single.error), tolerances: target.tolerances };
  } else estimate = await refine(job, request, series, order, widened);
  mean.add(law, {
    solves: estimate.solves,
    error: estimate.error ?? 0,
    allowed: target.allowedAt(estimate.value),
  });
  return estimate;
}
