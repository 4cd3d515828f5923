import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Mesh } from '../../core/surface.ts';
import { type Distribution, distributionOf } from './distribution.ts';
import { measureTriangles } from './measure.ts';

/** Degrees. A triangle with a smaller angle is a sliver. */
const SLIVER_ANGLE = 10;

/** Å². What rounding leaves of three points on a line. */
const NO_AREA = 1e-14;

export interface TriangleQuality {
  /** Å². */
  readonly triangleArea: Distribution;
  /** Degrees. */
  readonly smallestAngle: Distribution;
  readonly largestAngle: Distribution;
  /** 1 for an equilateral triangle. Those without area are left out. */
  readonly aspectRatio: Distribution;
  readonly slivers: {
    readonly belowDegrees: number;
    readonly count: number;
    readonly share: number;
    readonly withoutArea: number;
  };
}

export async function triangleQuality(job: Job, mesh: Mesh): Promise<TriangleQuality> {
  using arena = new Arena();
  const { areas, smallestAngles, largestAngles, aspectRatios } = await measureTriangles(job, arena, mesh);
  const found = arena.i32(1);
  const countBelow = (values: Float64Array, limit: number): number => {
    job.run.sesCountBelow(1, values.length, values, limit, found);
    return found[0];
  };
  const [count, withoutArea] = [countBelow(smallestAngles, SLIVER_ANGLE), countBelow(areas, NO_AREA)];
  return {
    triangleArea: await distributionOf(job, areas),
    smallestAngle: await distributionOf(job, smallestAngles, 0, 3),
    largestAngle: await distributionOf(job, largestAngles, 60, 6),
    aspectRatio: await distributionOf(job, aspectRatios, 1, 0.25),
    slivers: { belowDegrees: SLIVER_ANGLE, count, share: count / areas.length, withoutArea },
  };
}
