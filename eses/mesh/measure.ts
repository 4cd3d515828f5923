import { inner } from '../../core/arrays.ts';
import { type Job, taskCount } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Mesh } from '../../core/surface.ts';
import { TRIANGLES_PER_TASK } from '../constants.ts';
import { shareMesh } from './topology.ts';

/** Writes twice the triangle's area times its normal into `out`, and returns the sum of its squared sides. */
export function areaVector(
  positions: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): number {
  const ux = positions[3 * b] - positions[3 * a];
  const uy = positions[3 * b + 1] - positions[3 * a + 1];
  const uz = positions[3 * b + 2] - positions[3 * a + 2];
  const vx = positions[3 * c] - positions[3 * a];
  const vy = positions[3 * c + 1] - positions[3 * a + 1];
  const vz = positions[3 * c + 2] - positions[3 * a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return 2 * (ux * (ux - vx) + uy * (uy - vy) + uz * (uz - vz) + vx * vx + vy * vy + vz * vz);
}

export function edgeLength(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * b] - positions[3 * a];
  const y = positions[3 * b + 1] - positions[3 * a + 1];
  const z = positions[3 * b + 2] - positions[3 * a + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Unit normals at the vertices, from their triangles by area. A vertex without any gets +z. */
export function vertexNormals(positions: Float64Array, triangles: Uint32Array): Float64Array {
  const normals = new Float64Array(positions.length);
  const vector = new Float64Array(3);
  for (let first = 0; first < triangles.length; first += 3) {
    areaVector(positions, triangles[first], triangles[first + 1], triangles[first + 2], vector);
    for (let corner = first; corner < first + 3; corner++)
      for (let axis = 0; axis < 3; axis++) normals[3 * triangles[corner] + axis] += vector[axis];
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
    for (let axis = 0; axis < 3; axis++)
      normals[at + axis] = length > 0 ? normals[at + axis] / length : Number(axis === 2);
  }
  return normals;
}

/** The mean cosine between a mesh's normals and those of its triangles, below which they are not its normals. */
const LEAST_AGREEMENT = 0.9;

export function normalsFit({ positions, triangles, normals }: Mesh): boolean {
  const cosines = inner(vertexNormals(positions, triangles), normals);
  return cosines >= (LEAST_AGREEMENT * normals.length) / 3;
}

/** One entry for each triangle. */
export interface TriangleMeasures {
  /** Å². */
  readonly areas: Float64Array;
  /** Degrees. */
  readonly smallestAngles: Float64Array;
  readonly largestAngles: Float64Array;
  /** The longest side over the inscribed circle's radius, scaled to 1 for an equilateral triangle; ∞ without area. */
  readonly aspectRatios: Float64Array;
}

/** The arrays belong to `arena`. */
export async function measureTriangles(job: Job, arena: Arena, mesh: Mesh): Promise<TriangleMeasures> {
  const count = mesh.triangles.length / 3;
  const [areas, smallestAngles, largestAngles, aspectRatios] = [0, 1, 2, 3].map(() => arena.f64(count));
  using scratch = new Arena();
  await job.runLong.sesMeasureTriangles(
    taskCount(count, TRIANGLES_PER_TASK),
    shareMesh(scratch, mesh),
    areas,
    smallestAngles,
    largestAngles,
    aspectRatios,
  );
  return { areas, smallestAngles, largestAngles, aspectRatios };
}
