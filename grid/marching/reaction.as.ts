import { VECTOR_CHUNK } from '../../core/linalg/chunk';
import { Span } from '../../core/parallel/span.as';
import { fastExpm1, IonicNodes, IonMixture } from '../ions.as';

/** Below this tanh(u / 2) is small enough for the series of its inverse to be exact to 1e-13. */
const SERIES_LIMIT: f64 = 0.25;
/** An implicit step is solved until the exponent moves by less than this. */
const EXPONENT_TOLERANCE: f64 = 1e-12;
const MOST_ITERATIONS = 100;

/** The exact flow of u′ = −sinh u: tanh(u / 2) shrinks by the factor 1 − `loss`. Nothing here can overflow. */
function sinhFlow(u: f64, loss: f64): f64 {
  if (abs(u) < SERIES_LIMIT) {
    const grown = fastExpm1(u);
    const t = ((1 - loss) * grown) / (grown + 2);
    const s = t * t;
    return (
      2 * t * (1 + s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s * (1.0 / 9 + s * (1.0 / 11 + s / 13))))))
    );
  }
  const small = Math.exp(-abs(u));
  const t = loss / (2 - loss);
  return copysign(Math.log1p(((1 - small) * (1 - t)) / (small + t)), u);
}

/** An unsymmetric salt has no flow in closed form: this solves φ + time · g(φ) = `start` by Newton's method. */
function implicitFlow(mixture: IonMixture, start: f64, time: f64): f64 {
  const rate = start > 0 ? mixture.risingRate : -mixture.fallingRate;
  // The steepest ion alone cannot carry more than all of `start`, which bounds the root.
  let bound = abs(start);
  for (let ion = 0; ion < mixture.count; ion++)
    if (mixture.rates[ion] === rate && rate * start > 1)
      bound = min(bound, Math.log1p((rate * start) / (time * mixture.weights[ion])) / abs(rate));
  let potential = copysign(bound, start);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step =
      (potential + time * mixture.charge(potential) - start) / (1 + time * mixture.slope(potential));
    potential -= step;
    if (rate * rate * step * step < EXPONENT_TOLERANCE) break;
  }
  return potential;
}

/** Lets x follow the ionic term alone, x′ = −screening · g(x + offset), for `time`. */
export function relaxIons(
  task: i32,
  ions: IonicNodes,
  symmetric: bool,
  time: f64,
  x: Span<f64>,
  out: Span<f64>,
): void {
  const mixture = ions.mixture;
  const rate = mixture.risingRate;
  let known: f32 = 0;
  let loss: f64 = 0;
  for (let node = task * VECTOR_CHUNK, end = min(ions.count, node + VECTOR_CHUNK); node < end; node++) {
    const screening = ions.screening[node];
    if (screening === 0) {
      out[node] = x[node];
      continue;
    }
    if (screening !== known) {
      known = screening;
      loss = -fastExpm1(-time * screening);
    }
    const offset = ions.offsetAt(node);
    const start = x[node] + offset;
    if (mixture.count === 0) out[node] = x[node] - loss * start;
    else if (symmetric) out[node] = sinhFlow(rate * start, loss) / rate - offset;
    else out[node] = implicitFlow(mixture, start, time * screening) - offset;
  }
}

/** Takes scale · screening · g(x + offset) from `out`. If `damped`, the term's growth within the step counts too. */
export function subtractIonicTerm(
  task: i32,
  ions: IonicNodes,
  scale: f64,
  damped: bool,
  x: Span<f64>,
  out: Span<f64>,
): void {
  for (let node = task * VECTOR_CHUNK, end = min(ions.count, node + VECTOR_CHUNK); node < end; node++) {
    if (ions.screening[node] === 0) continue;
    const weight = scale * ions.screening[node];
    const potential = x[node] + ions.offsetAt(node);
    out[node] -= weight * ions.mixture.charge(potential);
    if (damped) out[node] /= 1 + weight * ions.mixture.slope(potential);
  }
}
