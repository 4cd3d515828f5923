import { MemoryError } from '../../core/errors.ts';
import { gridAround, nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { ADDRESSABLE_BYTES } from '../../core/parallel/memory.ts';
import { estimateCrossings } from '../../eses/shape.ts';
import type { ProblemSize } from './solver.ts';

/** Node itself, with our code and one worker. */
export const PROCESS_BYTES = 70 * 2 ** 20;

/** No protein keeps its shape on a coarser grid, Å. */
const COARSEST_SPACING = 4;

export function crossingCount({ area, spacing }: ProblemSize): number {
  return estimateCrossings(area, spacing);
}

/** Nodes of a grid that leaves `margin` Å around the molecule. */
export function boxNodeCount({ bounds, spacing }: ProblemSize, margin: number): number {
  return nodeCount(gridAround({ origin: bounds.min, spacing }, bounds, margin));
}

/** Bytes that a job may take beyond the process's own. */
export function memoryBudget(job: Job): number {
  return Math.min(job.maxMemory - PROCESS_BYTES, ADDRESSABLE_BYTES);
}

/** The finest spacing, to two digits and above `tooFine`, at which `bytesAt` is within the job's budget. */
export function finestSpacing(
  job: Job,
  bytesAt: (spacing: number) => number,
  tooFine: number,
): number | undefined {
  for (let spacing = tooFine; spacing < COARSEST_SPACING; ) {
    const lastDigit = 10 ** (Math.floor(Math.log10(spacing) + 1e-9) - 1);
    spacing = Number((spacing + lastDigit).toPrecision(2));
    if (bytesAt(spacing) <= memoryBudget(job)) return spacing;
  }
  return undefined;
}

/** Refuses work that does not fit, and names the spacing that would. */
export function requireMemory(job: Job, bytesAt: (spacing: number) => number, spacing: number): void {
  const budget = memoryBudget(job);
  if (bytesAt(spacing) <= budget) return;
  const fitting = finestSpacing(job, bytesAt, spacing);
  const remedies = [
    fitting ? `--spacing ${fitting} would fit` : 'no spacing would fit',
    ...(budget < ADDRESSABLE_BYTES ? [`${fitting ? 'or' : 'so'} raise --max-memory`] : []),
  ];
  throw new MemoryError(PROCESS_BYTES + bytesAt(spacing), PROCESS_BYTES + budget, remedies.join(', '));
}
