import { boundsOf } from '../../core/geometry.ts';

export interface Triangles {
  /** x, y, z of each vertex, Å. */
  readonly positions: Float64Array;
  /** Three vertices each. */
  readonly triangles: Uint32Array;
}

export interface Coarsened extends Triangles {
  /** For each old vertex, the new one that it went into. */
  readonly clusters: Uint32Array;
}

/** The mean of `values` over each cluster, with `width` numbers a vertex. */
export function clusterMeans(clusters: Uint32Array, values: ArrayLike<number>, width = 1): Float64Array {
  const sizes = new Uint32Array(clusters.reduce((most, cluster) => Math.max(most, cluster), 0) + 1);
  const sums = new Float64Array(width * sizes.length);
  for (let vertex = 0; vertex < clusters.length; vertex++) {
    sizes[clusters[vertex]]++;
    for (let part = 0; part < width; part++)
      sums[width * clusters[vertex] + part] += values[width * vertex + part];
  }
  return sums.map((sum, at) => sum / sizes[Math.floor(at / width)]);
}

/** Which cube of side `cell` each vertex is in, or nothing if more than `most` cubes are in use. */
function cubesOf(positions: Float64Array, cell: number, most: number): Uint32Array | undefined {
  const { min, max } = boundsOf(positions);
  const side = Math.floor(Math.max(...max.map((high, axis) => high - min[axis])) / cell) + 1;
  const numbers = new Map<number, number>();
  const clusters = new Uint32Array(positions.length / 3);
  for (let vertex = 0; vertex < clusters.length; vertex++) {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      key = key * side + Math.floor((positions[3 * vertex + axis] - min[axis]) / cell);
    }
    clusters[vertex] = numbers.get(key) ?? numbers.size;
    if (numbers.set(key, clusters[vertex]).size > most) return undefined;
  }
  return clusters;
}

function meanEdge({ positions, triangles }: Triangles): number {
  let sum = 0;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const along = (axis: number): number =>
      positions[3 * triangles[corner] + axis] - positions[3 * triangles[corner + 1] + axis];
    sum += Math.hypot(along(0), along(1), along(2));
  }
  return sum / (triangles.length / 3);
}

/** Merges the vertices that share a cube (Rossignac and Borrel 1993), until `most` or fewer are left. For pictures only. */
export function coarsen(mesh: Triangles, most: number): Coarsened {
  let cell = (meanEdge(mesh) || 1) * Math.sqrt(mesh.positions.length / 3 / most);
  let clusters = cubesOf(mesh.positions, cell, most);
  while (!clusters) {
    cell *= 1.15;
    clusters = cubesOf(mesh.positions, cell, most);
  }
  const kept: number[] = [];
  for (let corner = 0; corner < mesh.triangles.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((next) => clusters[mesh.triangles[corner + next]]);
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  return {
    positions: clusterMeans(clusters, mesh.positions, 3),
    triangles: Uint32Array.from(kept),
    clusters,
  };
}
