import { Span } from '../parallel/span.as';
import { VECTOR_CHUNK } from './chunk';

export function vectorClear(task: i32, count: i32, out: Span<f64>): void {
  const end = min(count, (task + 1) * VECTOR_CHUNK);
  let at = task * VECTOR_CHUNK;
  for (; at + 2 <= end; at += 2) out.setLanes(at, f64x2.splat(0));
  if (at < end) out[at] = 0;
}

export function vectorDot(task: i32, count: i32, x: Span<f64>, y: Span<f64>, sums: Span<f64>): void {
  const end = min(count, (task + 1) * VECTOR_CHUNK);
  let even = f64x2.splat(0);
  let odd = even;
  let at = task * VECTOR_CHUNK;
  for (; at + 4 <= end; at += 4) {
    even = f64x2.add(even, f64x2.mul(x.lanes(at), y.lanes(at)));
    odd = f64x2.add(odd, f64x2.mul(x.lanes(at + 2), y.lanes(at + 2)));
  }
  const both = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; at < end; at++) sum += x[at] * y[at];
  sums[task] = sum;
}

export function vectorCombine(
  task: i32,
  count: i32,
  out: Span<f64>,
  a: f64,
  x: Span<f64>,
  b: f64,
  y: Span<f64>,
): void {
  const end = min(count, (task + 1) * VECTOR_CHUNK);
  const aLanes = f64x2.splat(a);
  const bLanes = f64x2.splat(b);
  let at = task * VECTOR_CHUNK;
  for (; at + 2 <= end; at += 2)
    out.setLanes(at, f64x2.add(f64x2.mul(aLanes, x.lanes(at)), f64x2.mul(bLanes, y.lanes(at))));
  if (at < end) out[at] = a * x[at] + b * y[at];
}
