import { VECTOR_CHUNK } from '../../core/linalg/chunk';
import { Span } from '../../core/parallel/span.as';
import { fastExpm1 } from '../ions.as';

/** Each task's Σ screening, and Σ screening · (exp(rate · x) − 1). */
export function sumIonExcess(
  task: i32,
  count: i32,
  screening: Span<f32>,
  x: Span<f64>,
  rate: f64,
  sums: Span<f64>,
): void {
  let room: f64 = 0;
  let excess: f64 = 0;
  for (let node = task * VECTOR_CHUNK, end = min(count, node + VECTOR_CHUNK); node < end; node++) {
    if (screening[node] === 0) continue;
    room += screening[node];
    excess += screening[node] * fastExpm1(rate * x[node]);
  }
  sums[2 * task] = room;
  sums[2 * task + 1] = excess;
}
