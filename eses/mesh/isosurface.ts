import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { GridMap } from '../../core/solution.ts';
import type { Mesh } from '../../core/surface.ts';
import { CASE_BYTES } from '../constants.ts';
import { marchingCases } from '../lattice/cases.ts';
import { vertexNormals } from './measure.ts';

/** In spacings. Vertices keep this far from the nodes, so that every triangle has an area. */
const OFF_NODE = 1e-3;

/** The closed mesh around the nodes whose value is above `level`. None of those may be on the grid's walls. */
export async function isosurface(
  job: Job,
  { grid: { origin, spacing, size }, values }: GridMap,
  level: number,
): Promise<Mesh> {
  const strides = [1, size[0], size[0] * size[1]];
  const corners = Array.from(
    { length: 8 },
    (_, at) => (at & 1) + ((at >> 1) & 1) * strides[1] + (at >> 2) * strides[2],
  );
  using arena = new Arena();
  const cases = marchingCases(job, arena);
  const vertices = new Map<number, number>();
  const [points, triangles]: number[][] = [[], []];

  const vertexOn = (node: number, axis: number): number => {
    const known = vertices.get(3 * node + axis);
    if (known !== undefined) return known;
    const share = (level - values[node]) / (values[node + strides[axis]] - values[node]);
    const fraction = Math.max(OFF_NODE, Math.min(1 - OFF_NODE, share));
    for (let along = 0; along < 3; along++) {
      const steps = (Math.floor(node / strides[along]) % size[along]) + (along === axis ? fraction : 0);
      points.push(origin[along] + spacing * steps);
    }
    vertices.set(3 * node + axis, vertices.size);
    return vertices.size - 1;
  };

  for (let k = 0; k < size[2] - 1; k++) {
    await job.checkpoint();
    for (let j = 0; j < size[1] - 1; j++) {
      for (let node = j * strides[1] + k * strides[2], end = node + size[0] - 1; node < end; node++) {
        let inside = 0;
        for (let corner = 0; corner < 8; corner++)
          if (values[node + corners[corner]] > level) inside |= 1 << corner;
        const row = CASE_BYTES * inside;
        for (let at = 1; at <= cases[row]; at++)
          triangles.push(vertexOn(node + corners[cases[row + at] & 7], cases[row + at] >> 3));
      }
    }
  }
  const mesh = { positions: Float64Array.from(points), triangles: Uint32Array.from(triangles) };
  return { ...mesh, normals: vertexNormals(mesh.positions, mesh.triangles) };
}
