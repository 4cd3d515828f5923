import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Mesh, Surface } from '../../core/surface.ts';
import { type Distribution, distributionOf } from './distribution.ts';
import { areaVector, measureTriangles } from './measure.ts';

/** Degrees. A triangle with a smaller angle is a sliver. */
export const SLIVER_ANGLE = 10;

export interface TriangleQuality {
  /** Å². */
  readonly triangleArea: Distribution;
  /** Degrees. */
  readonly smallestAngle: Distribution;
  /** 1 for an equilateral triangle. Those without area are left out. */
  readonly aspectRatio: Distribution;
  readonly slivers: {
    readonly belowDegrees: number;
    readonly count: number;
    readonly share: number;
    readonly withoutArea: number;
  };
}

export function triangleQuality(job: Job, mesh: Mesh): TriangleQuality {
  using arena = new Arena();
  const { areas, smallestAngles, aspectRatios } = measureTriangles(job, arena, mesh);
  let count = 0;
  let withoutArea = 0;
  for (let at = 0; at < areas.length; at++) {
    count += Number(smallestAngles[at] < SLIVER_ANGLE);
    withoutArea += Number(areas[at] === 0);
  }
  return {
    triangleArea: distributionOf(job, areas),
    smallestAngle: distributionOf(job, smallestAngles, 0, 3),
    aspectRatio: distributionOf(job, aspectRatios, 1, 0.25),
    slivers: { belowDegrees: SLIVER_ANGLE, count, share: count / areas.length, withoutArea },
  };
}

export interface Fidelity {
  /** How many triangles, and how many vertices, were held against the exact surface. */
  readonly sampled: { readonly triangles: number; readonly vertices: number };
  /** From the exact surface, Å. */
  readonly vertexDistance: Distribution;
  readonly centroidDistance: Distribution;
  /** Between a flat triangle's normal and the exact one at the point nearest to its centroid, degrees. */
  readonly normalError: Distribution;
}

/** At most `most` of `count` indices, one from each equal stretch, at places that follow no pattern of the mesh. */
function spread(count: number, most: number): Int32Array {
  const stride = Math.max(1, count / most);
  return new Int32Array(Math.min(count, most)).map((_, at) =>
    Math.floor(stride * (at + ((at * Math.SQRT2) % 1))),
  );
}

/** How closely a mesh follows the exact surface, from at most `most` of its triangles and vertices. */
export async function fidelityOf(
  job: Job,
  mesh: Mesh,
  surface: Pick<Surface, 'project'>,
  most = Infinity,
): Promise<Fidelity> {
  const { positions, triangles } = mesh;
  const corners = spread(triangles.length / 3, most).map((triangle) => 3 * triangle);
  const centroids = new Float64Array(3 * corners.length);
  for (let at = 0; at < centroids.length; at++) {
    const first = corners[Math.floor(at / 3)];
    for (let corner = first; corner < first + 3; corner++)
      centroids[at] += positions[3 * triangles[corner] + (at % 3)] / 3;
  }
  const exact = await surface.project(centroids);
  const vector = new Float64Array(3);
  const angles = new Float64Array(corners.length).map((_, at) => {
    areaVector(
      positions,
      triangles[corners[at]],
      triangles[corners[at] + 1],
      triangles[corners[at] + 2],
      vector,
    );
    const along =
      vector[0] * exact.normals[3 * at] +
      vector[1] * exact.normals[3 * at + 1] +
      vector[2] * exact.normals[3 * at + 2];
    const squared = vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
    return (180 / Math.PI) * Math.atan2(Math.sqrt(Math.max(0, squared - along * along)), along);
  });
  const used = new Uint8Array(positions.length / 3);
  for (let corner = 0; corner < triangles.length; corner++) used[triangles[corner]] = 1;
  const vertices = spread(used.length, most).filter((vertex) => used[vertex]);
  const places = new Float64Array(3 * vertices.length).map(
    (_, at) => positions[3 * vertices[Math.floor(at / 3)] + (at % 3)],
  );
  return {
    sampled: { triangles: corners.length, vertices: vertices.length },
    vertexDistance: distributionOf(job, (await surface.project(places)).distances.map(Math.abs)),
    centroidDistance: distributionOf(job, exact.distances.map(Math.abs)),
    normalError: distributionOf(job, angles),
  };
}
