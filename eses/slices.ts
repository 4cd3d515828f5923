import type { Job } from '../core/job.ts';

const SLICE = 1 << 15;

/**
 * Goes through `count` items in order, with a chance to abort after each stretch. A kernel that is called this way
 * also runs faster than in one call, because the engine swaps in optimised code only between calls.
 */
export async function inSlices(
  job: Job,
  count: number,
  work: (first: number, end: number) => unknown,
): Promise<void> {
  for (let first = 0; first < count; first += SLICE) {
    await job.checkpoint();
    await work(first, Math.min(count, first + SLICE));
  }
}
