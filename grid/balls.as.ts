import { Span } from '../core/parallel/span.as';

/** See `signedDistances` in balls.ts. */
@unmanaged
export class GridBalls {
  count: i32;
  /** In spacings from the first node. */
  centres: Span<f64>;
  radii: Span<f64>;
  /** The length that each ball's distances are measured in. */
  units: Span<f64>;
}

export function gridBallDistances(
  task: i32,
  nx: i32,
  ny: i32,
  balls: GridBalls,
  cap: f32,
  out: Span<f32>,
): void {
  const plane = out.from(task * nx * ny);
  for (let at = 0; at < nx * ny; at++) plane[at] = cap;
  for (let ball = 0; ball < balls.count; ball++) {
    const reach = balls.radii[ball] + cap * balls.units[ball];
    const dz = task - balls.centres[3 * ball + 2];
    if (abs(dz) >= reach) continue;
    const x = balls.centres[3 * ball];
    const y = balls.centres[3 * ball + 1];
    const radius = <f32>balls.radii[ball];
    const scale = <f32>(1 / balls.units[ball]);
    for (let j = max(0, <i32>ceil(y - reach)); j <= min(ny - 1, <i32>floor(y + reach)); j++) {
      const across = dz * dz + (j - y) * (j - y);
      if (across >= reach * reach) continue;
      const half = sqrt(reach * reach - across);
      for (let i = max(0, <i32>ceil(x - half)), last = min(nx - 1, <i32>floor(x + half)); i <= last; i++) {
        const distance = (sqrt<f32>(<f32>(across + (i - x) * (i - x))) - radius) * scale;
        if (distance < plane[j * nx + i]) plane[j * nx + i] = distance;
      }
    }
  }
}
