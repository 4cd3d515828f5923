import type { Job } from '../../core/job.ts';
import { parsePoints } from '../../formats/points.ts';
import { withBytes } from './bytes.ts';
import { nameOf } from './paths.ts';

/** The points of a file, gzipped or not, as x, y, z in Å. `-` is standard input. */
export async function readPoints(job: Job, path: string): Promise<Float64Array> {
  const { positions, warnings } = await withBytes(job, path, parsePoints);
  for (const warning of warnings) job.warn(`${nameOf(path)}: ${warning}`);
  return positions;
}
