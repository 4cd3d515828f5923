import type { Job } from '../../core/job.ts';
import type { Samples } from '../../core/solution.ts';
import type { Exterior } from '../../grid/open/exterior.ts';
import { kernelSum } from '../../treecode/sum.ts';

/** The potential at points on or beyond the box's walls. */
export async function readExterior(
  job: Job,
  { positions, charges, kappa }: Exterior,
  targets: Float64Array,
  { tolerance, gradients = false }: { readonly tolerance: number; readonly gradients?: boolean },
): Promise<Samples> {
  const sum = await kernelSum(job, { sources: positions, charges, targets, kappa, gradients }, tolerance);
  return { ...sum, isReaction: new Uint8Array(sum.potentials.length) };
}
