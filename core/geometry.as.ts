// Points in space, for kernels. A point is three doubles in a row.
import { Span } from './parallel/span.as';

export function squared(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}

/** One coordinate of (b − a) × (c − a), which is twice a triangle's area times its normal: the one across `u` and `v`. */
export function cross(a: Span<f64>, b: Span<f64>, c: Span<f64>, u: i32, v: i32): f64 {
  return (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
}

export function triangleArea(a: Span<f64>, b: Span<f64>, c: Span<f64>): f64 {
  const x = inline.always(cross(a, b, c, 1, 2));
  const y = inline.always(cross(a, b, c, 2, 0));
  const z = inline.always(cross(a, b, c, 0, 1));
  return sqrt(squared(x, y, z)) / 2;
}
