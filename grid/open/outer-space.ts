import type { Grid } from '../../core/geometry.ts';

/** Points, x, y, z, and their weights, Å³. */
export interface Quadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** Panels along a wall's side, and along a ray. Each has two Gauss points. */
const MOST_WALL_PANELS = 6;
const RAY_PANELS = 6;

/** Two-point Gauss rules on `panels` equal parts of 0 to 1. Every point weighs the same. */
function gaussPoints(panels: number): number[] {
  return Array.from(
    { length: 2 * panels },
    (_, at) => ((at >> 1) + 0.5 + ((at & 1) - 0.5) / Math.sqrt(3)) / panels,
  );
}

/**
 * A rule for all space beyond the cells of a box's inner nodes, on rays from its centre through its walls.
 * @param near Å over which the integrand changes at the walls
 * @param far Å from the walls at which it has died away
 */
export function outerSpace({ origin, spacing, size }: Grid, near: number, far: number): Quadrature {
  const half = size.map((nodes) => (spacing * (nodes - 2)) / 2);
  const centre = size.map((nodes, axis) => origin[axis] + (spacing * (nodes - 1)) / 2);
  const across = half.map((width) => gaussPoints(Math.min(MOST_WALL_PANELS, Math.ceil(width / near))));
  const growth = Math.log1p(far / near);
  const points: number[] = [];
  const weights: number[] = [];
  for (let wall = 0; wall < 6; wall++) {
    const [axis, u, v] = [0, 1, 2].map((turn) => ((wall >> 1) + turn) % 3);
    const patch = (4 * half[u] * half[v]) / (across[u].length * across[v].length);
    for (const t of gaussPoints(RAY_PANELS)) {
      const distance = near * Math.expm1(growth * t);
      const stretch = 1 + distance / half[axis];
      const weight = (patch * stretch ** 2 * growth * (near + distance)) / (2 * RAY_PANELS);
      for (const a of across[u]) {
        for (const b of across[v]) {
          const point = [...centre];
          point[axis] += stretch * half[axis] * (wall & 1 ? 1 : -1);
          point[u] += stretch * half[u] * (2 * a - 1);
          point[v] += stretch * half[v] * (2 * b - 1);
          points.push(...point);
          weights.push(weight);
        }
      }
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}
