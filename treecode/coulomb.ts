import type { Job } from '../core/job.ts';
import type { Model } from '../core/model.ts';
import type { Charges } from '../core/molecule.ts';
import { kernelSum } from './sum.ts';
import type { SumResult } from './types.ts';

const TIGHTEST_TOLERANCE = 1e-6;

/** G, the charges' potential in the solute's medium alone, kcal/(mol·e). */
export function coulombField(
  job: Job,
  { model, precision }: { readonly model: Model; readonly precision: number },
  { positions, charges }: Charges,
  targets: Float64Array,
  gradients = false,
): Promise<SumResult> {
  const scaled = charges.map((charge) => (charge * model.coulombConstant) / model.epsIn);
  // An error in G passes straight into the energy.
  const tolerance = Math.max(TIGHTEST_TOLERANCE, precision);
  return kernelSum(job, { sources: positions, charges: scaled, targets, gradients }, tolerance);
}
