import { Span } from '../../core/parallel/span.as';
import { GridBalls } from '../../grid/balls.as';
import { decay } from '../../treecode/lanes.as';

/** exp(−x) is below single precision from here on. */
const VANISHING_EXPONENT: f64 = 17;

/** Multiplies the nodes `first` to `last` of a row by 1 − exp(−(d² / R²)ᵐ). `across` is d² less its part along x. */
function shadeRow(
  row: Span<f32>,
  nx: i32,
  first: i32,
  last: i32,
  x: f64,
  across: f64,
  radius: f64,
  order: i32,
): void {
  const one = f32x4.splat(1);
  const scale = f32x4.splat(<f32>(1 / (radius * radius)));
  for (let next = first; next <= last; next += 4) {
    // The last four stay within the row, and pass over the nodes that are done.
    const at = min(next, nx - 4);
    const steps = f32x4(0, 1, 2, 3);
    const along = f32x4.add(f32x4.splat(<f32>(at - x)), steps);
    const squared = f32x4.mul(scale, f32x4.add(f32x4.splat(<f32>across), f32x4.mul(along, along)));
    let exponent = squared;
    for (let power = 1; power < order; power++) exponent = f32x4.mul(exponent, squared);
    const density = v128.and(f32x4.ge(steps, f32x4.splat(<f32>(next - at))), decay(exponent));
    row.setLanes(at, f32x4.mul(row.lanes(at), f32x4.sub(one, density)));
  }
}

/** One plane of inner + (gap − inner) · Π (1 − exp(−(d² / R²)ᵐ)) over the balls. */
export function superGaussianInterior(
  task: i32,
  nx: i32,
  ny: i32,
  balls: GridBalls,
  order: i32,
  inner: f32,
  gap: f32,
  out: Span<f32>,
): void {
  const plane = out.from(task * nx * ny);
  for (let at = 0; at < nx * ny; at++) plane[at] = 1;
  const extent = Math.pow(VANISHING_EXPONENT, 0.5 / <f64>order);
  for (let ball = 0; ball < balls.count; ball++) {
    const reach = extent * balls.radii[ball];
    const dz = task - balls.centres[3 * ball + 2];
    if (abs(dz) >= reach) continue;
    const x = balls.centres[3 * ball];
    const y = balls.centres[3 * ball + 1];
    for (let j = max(0, <i32>ceil(y - reach)); j <= min(ny - 1, <i32>floor(y + reach)); j++) {
      const across = dz * dz + (j - y) * (j - y);
      if (across >= reach * reach) continue;
      const half = sqrt(reach * reach - across);
      const last = min(nx - 1, <i32>floor(x + half));
      shadeRow(
        plane.from(j * nx),
        nx,
        max(0, <i32>ceil(x - half)),
        last,
        x,
        across,
        balls.radii[ball],
        order,
      );
    }
  }
  for (let at = 0; at < nx * ny; at++) plane[at] = inner + (gap - inner) * plane[at];
}
