import { Span } from '../../core/parallel/span.as';

/** A step from 1 to 0 at `edge`, spread over `width`. With a width of 0 the edge itself has 1. */
function stepDown(distance: f32, edge: f32, width: f32): f32 {
  if (width === 0) return distance <= edge ? 1 : 0;
  const share = <f32>0.5 - (distance - edge) / width;
  return max<f32>(0, min<f32>(1, share));
}

/** One plane of the indicator of the balls grown by `probe`. */
export function convolutionStep(
  task: i32,
  plane: i32,
  distances: Span<f32>,
  probe: f32,
  width: f32,
  out: Span<f32>,
): void {
  for (let at = task * plane, end = at + plane; at < end; at++)
    out[at] = stepDown(distances[at], probe, width);
}

function addScaled(out: Span<f32>, weight: f32, values: Span<f32>, count: i32): void {
  const weights = f32x4.splat(weight);
  let at = 0;
  for (; at + 4 <= count; at += 4)
    out.setLanes(at, f32x4.add(out.lanes(at), f32x4.mul(weights, values.lanes(at))));
  for (; at < count; at++) out[at] += weight * values[at];
}

/** Nodes along each axis, and the 2 · `half` + 1 weights of a kernel. */
@unmanaged
export class ConvolutionPass {
  nx: i32;
  ny: i32;
  nz: i32;
  half: i32;
  weights: Span<f32>;
}

/** One plane of the convolution along an axis, with zeros beyond the box. */
export function convolveAxis(
  task: i32,
  pass: ConvolutionPass,
  axis: i32,
  values: Span<f32>,
  out: Span<f32>,
): void {
  const nx = pass.nx;
  const plane = nx * pass.ny;
  out.from(task * plane).clear(plane);
  for (let j = 0; j < pass.ny; j++) {
    const row = task * plane + j * nx;
    for (let shift = -pass.half; shift <= pass.half; shift++) {
      const weight = pass.weights[shift + pass.half];
      if (axis === 0) {
        const first = row + max(0, -shift);
        addScaled(out.from(first), weight, values.from(first + shift), nx - abs(shift));
      } else if (axis === 1 ? <u32>(j + shift) < <u32>pass.ny : <u32>(task + shift) < <u32>pass.nz) {
        addScaled(out.from(row), weight, values.from(row + shift * (axis === 1 ? nx : plane)), nx);
      }
    }
  }
}

/** One plane of `blurred`, set to 1 up to the distance `inner` and to 0 beyond `outer`. */
export function convolutionClamp(
  task: i32,
  plane: i32,
  distances: Span<f32>,
  inner: f32,
  outer: f32,
  width: f32,
  blurred: Span<f32>,
  out: Span<f32>,
): void {
  for (let at = task * plane, end = at + plane; at < end; at++) {
    const distance = distances[at];
    const solvent: f32 = blurred[at] < 1 ? 1 - blurred[at] : 0;
    out[at] = distance > outer ? 0 : <f32>1 - solvent * (<f32>1 - stepDown(distance, inner, width));
  }
}
