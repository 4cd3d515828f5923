import type { Job } from '../../core/job.ts';
import { inSlices } from '../../core/slices.ts';
import type { Mesh, Surface } from '../../core/surface.ts';
import { type Distribution, distributionOf } from './distribution.ts';
import { areaVector } from './measure.ts';

export interface Fidelity {
  /** How many triangles, and how many vertices, were held against the exact surface. */
  readonly sampled: { readonly triangles: number; readonly vertices: number };
  /** From the exact surface, Å. */
  readonly vertexDistance: Distribution;
  readonly centroidDistance: Distribution;
  /** Between a flat triangle's normal and the exact one at the point nearest to its centroid, degrees. */
  readonly normalError: Distribution;
  /** Those of the sampled triangles that face the wrong way. */
  readonly turned: { readonly aboveDegrees: number; readonly count: number };
}

/** Degrees. A sound triangle across a crease can be off by more than a right angle, but hardly by this. */
const TURNED_ANGLE = 150;

/** The `at`th of `taken` indices below `count`: one from each equal stretch, at places that follow no pattern of the mesh. */
function sampledIndex(at: number, taken: number, count: number): number {
  return Math.floor((count / taken) * (at + ((at * Math.SQRT2) % 1)));
}

const vector = new Float64Array(3);

/** Between a triangle's normal and the `at`th of `normals`, degrees. */
function tiltOf({ positions, triangles }: Mesh, corner: number, normals: Float64Array, at: number): number {
  areaVector(positions, triangles[corner], triangles[corner + 1], triangles[corner + 2], vector);
  const along =
    vector[0] * normals[3 * at] + vector[1] * normals[3 * at + 1] + vector[2] * normals[3 * at + 2];
  const squared = vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
  return (180 / Math.PI) * Math.atan2(Math.sqrt(Math.max(0, squared - along * along)), along);
}

/** The positions of at most `most` vertices. Where all are taken, those that no triangle uses are left out. */
async function vertexSample(job: Job, { positions, triangles }: Mesh, most: number): Promise<Float64Array> {
  const count = positions.length / 3;
  const places = new Float64Array(3 * Math.min(count, most));
  let filled = 0;
  const take = (vertex: number): void => {
    for (let axis = 0; axis < 3; axis++) places[filled++] = positions[3 * vertex + axis];
  };
  if (count > most) {
    for (let at = 0; at < most; at++) take(sampledIndex(at, most, count));
    return places;
  }
  const isTaken = new Uint8Array(count);
  await inSlices(job, triangles.length, (first, end) => {
    for (const vertex of triangles.subarray(first, end)) {
      if (!isTaken[vertex]) take(vertex);
      isTaken[vertex] = 1;
    }
  });
  return places.subarray(0, filled);
}

/** How closely a mesh follows the exact surface, from at most `most` of its triangles and vertices. */
export async function fidelityOf(
  job: Job,
  mesh: Mesh,
  surface: Pick<Surface, 'project'>,
  most = Infinity,
): Promise<Fidelity> {
  const { positions, triangles } = mesh;
  const taken = Math.min(triangles.length / 3, most);
  const firstCorner = (at: number): number => 3 * sampledIndex(at, taken, triangles.length / 3);
  const centroids = new Float64Array(3 * taken);
  await inSlices(job, taken, (first, end) => {
    for (let at = first; at < end; at++) {
      for (let corner = firstCorner(at), last = corner + 2; corner <= last; corner++)
        for (let axis = 0; axis < 3; axis++)
          centroids[3 * at + axis] += positions[3 * triangles[corner] + axis] / 3;
    }
  });
  const exact = await surface.project(centroids);
  const tilts = new Float64Array(taken);
  await inSlices(job, taken, (first, end) => {
    for (let at = first; at < end; at++) tilts[at] = tiltOf(mesh, firstCorner(at), exact.normals, at);
  });
  const { distances } = await surface.project(await vertexSample(job, mesh, most));
  return {
    sampled: { triangles: taken, vertices: distances.length },
    vertexDistance: await distributionOf(job, distances.map(Math.abs)),
    centroidDistance: await distributionOf(job, exact.distances.map(Math.abs)),
    normalError: await distributionOf(job, tilts),
    turned: { aboveDegrees: TURNED_ANGLE, count: tilts.filter((tilt) => tilt > TURNED_ANGLE).length },
  };
}
