import type { Job } from '../../core/job.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import { CASE_BYTES } from '../constants.ts';

/** The marching-cubes table, a row for each set of solute corners. */
export function marchingCases(job: Job, arena: Arena): Uint8Array {
  const cases = arena.u8(257 * CASE_BYTES);
  job.run.sesMarchingCases(1, cases);
  return cases;
}
