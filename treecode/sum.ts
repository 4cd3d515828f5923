import type { Job } from '../core/job.ts';
import { directSum } from './direct.ts';
import type { SumGeometry, SumResult, SumTerms } from './types.ts';

export interface SumPlan extends Disposable {
  apply(terms: SumTerms): Promise<SumResult>;
}

/** Plans once for any number of sums. `tolerance` bounds the relative L2 error, and may be as low as 1e-6. */
export async function planSum(job: Job, geometry: SumGeometry, _tolerance: number): Promise<SumPlan> {
  await job.checkpoint();
  return { apply: async (terms) => directSum(geometry, terms), [Symbol.dispose]: () => undefined };
}

/** One sum on a plan of its own. */
export async function kernelSum(
  job: Job,
  sum: SumGeometry & SumTerms,
  tolerance: number,
): Promise<SumResult> {
  using plan = await planSum(job, sum, tolerance);
  return await plan.apply(sum);
}
