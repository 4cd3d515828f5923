import type { Vec3 } from '../../core/geometry.ts';
import type { Mesh } from '../../core/surface.ts';

function firstNotBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether the ray from `point` along +x meets the triangle whose coordinates start at a, b and c. */
function isHit(p: Float64Array, a: number, b: number, c: number, [x, y, z]: Vec3): boolean {
  const side = (from: number, to: number): number =>
    (p[from + 1] - y) * (p[to + 2] - z) - (p[from + 2] - z) * (p[to + 1] - y);
  const u = side(b, c);
  const v = side(c, a);
  const w = side(a, b);
  return u * v > 0 && u * w > 0 && (u * p[a] + v * p[b] + w * p[c]) / (u + v + w) > x;
}

/** For a point on each piece, whether an odd number of other pieces enclose it. One pass serves all the rays. */
export function liesInSolute(
  { positions, triangles }: Mesh,
  pieces: Int32Array,
  points: readonly Vec3[],
): Uint8Array {
  const odd = new Uint8Array(points.length);
  if (points.length < 2) return odd;
  const order = Int32Array.from(points.keys()).sort((a, b) => points[a][1] - points[b][1]);
  const heights = Float64Array.from(order, (piece) => points[piece][1]);
  const depths = Float64Array.from(order, (piece) => points[piece][2]);
  for (let triangle = 0; triangle < pieces.length; triangle++) {
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    const bottom = Math.min(positions[a + 1], positions[b + 1], positions[c + 1]);
    const top = Math.max(positions[a + 1], positions[b + 1], positions[c + 1]);
    const near = Math.min(positions[a + 2], positions[b + 2], positions[c + 2]);
    const far = Math.max(positions[a + 2], positions[b + 2], positions[c + 2]);
    for (let at = firstNotBelow(heights, bottom); at < heights.length && heights[at] <= top; at++) {
      if (depths[at] < near || depths[at] > far || order[at] === pieces[triangle]) continue;
      if (isHit(positions, a, b, c, points[order[at]])) odd[order[at]] ^= 1;
    }
  }
  return odd;
}
