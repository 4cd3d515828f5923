import { Span } from '../../core/parallel/span.as';
import { IonicNodes } from '../ions.as';
import { widened } from '../seven-point.as';

/** The harmonic face towards `other`, over twice the node's own permittivity, times the difference. */
function inflow(permittivity: Span<f32>, x: Span<f64>, other: i32, own: v128, centre: v128): v128 {
  const theirs = widened(permittivity, other);
  return f64x2.mul(f64x2.div(theirs, f64x2.add(own, theirs)), f64x2.sub(x.lanes(other), centre));
}

/**
 * Turns one plane of `change` from the source into `time` times the residual over the permittivity.
 * The ionic term is taken implicitly, along its tangent, and beyond the exponent `ceiling` it is that tangent.
 */
export function lowMemoryChange(
  task: i32,
  nx: i32,
  ny: i32,
  permittivity: Span<f32>,
  ions: IonicNodes,
  ceiling: f64,
  time: f64,
  x: Span<f64>,
  change: Span<f64>,
): void {
  const plane = nx * ny;
  const first = (task + 1) * plane + nx;
  const end = first + plane - 2 * nx;
  let at = first;
  do {
    const own = widened(permittivity, at);
    const centre = x.lanes(at);
    let sum = inline.always(inflow(permittivity, x, at - 1, own, centre));
    sum = f64x2.add(sum, inline.always(inflow(permittivity, x, at + 1, own, centre)));
    sum = f64x2.add(sum, inline.always(inflow(permittivity, x, at - nx, own, centre)));
    sum = f64x2.add(sum, inline.always(inflow(permittivity, x, at + nx, own, centre)));
    sum = f64x2.add(sum, inline.always(inflow(permittivity, x, at - plane, own, centre)));
    sum = f64x2.add(sum, inline.always(inflow(permittivity, x, at + plane, own, centre)));
    sum = f64x2.add(f64x2.add(sum, sum), f64x2.div(change.lanes(at), own));
    change.setLanes(at, f64x2.mul(f64x2.splat(time), sum));
    at += 2;
  } while (at < end);
  for (let row = first; row <= end; row += nx) {
    change[row] = 0;
    change[row - 1] = 0;
  }

  // Without salt there is no rate.
  const mixture = ions.mixture;
  if (mixture.risingRate <= 0) return;
  for (let node = first; node < end; node++) {
    if (ions.screening[node] === 0) continue;
    const weight = (time * ions.screening[node]) / permittivity[node];
    const point = max(-ceiling / mixture.fallingRate, min(ceiling / mixture.risingRate, x[node]));
    const slope = mixture.slope(point);
    const charge = mixture.charge(point) + slope * (x[node] - point);
    change[node] = (change[node] - weight * charge) / (1 + weight * slope);
  }
}
