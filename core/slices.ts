import type { Job } from './job.ts';

const SLICE = 1 << 15;

/**
 * Goes through `count` items in order, with a chance to abort after each stretch. A kernel that is called this way
 * also runs faster than in one call, because the engine swaps in optimised code only between calls.
 */
export async function inSlices(
  job: Job,
  count: number,
  work: (first: number, end: number) => unknown,
  size = SLICE,
): Promise<void> {
  for (let first = 0; first < count; first += size) {
    await job.checkpoint();
    await work(first, Math.min(count, first + size));
  }
}
