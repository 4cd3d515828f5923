import { VECTOR_CHUNK } from '../core/linalg/chunk';
import { Span } from '../core/parallel/span.as';

/** The ions' charge as a function of the potential φ: g(φ) = Σ weight · (exp(rate · φ) − 1) / rate, so g′(0) = 1. */
@unmanaged
export class IonMixture {
  /** 0 in the linear equation, where g(φ) = φ. */
  count: i32;
  /** −z / kT. */
  rates: Span<f64>;
  /** Each ion's share of the ionic strength. */
  weights: Span<f64>;
  /** The largest rate, and the largest negated rate: those that take over at high and at low potentials. */
  risingRate: f64;
  fallingRate: f64;

  /** g(φ). */
  charge(potential: f64): f64 {
    let sum = this.count === 0 ? potential : 0;
    for (let ion = 0; ion < this.count; ion++)
      sum += (this.weights[ion] * fastExpm1(this.rates[ion] * potential)) / this.rates[ion];
    return sum;
  }

  /** g′(φ). */
  slope(potential: f64): f64 {
    let sum: f64 = 1;
    for (let ion = 0; ion < this.count; ion++)
      sum += this.weights[ion] * fastExpm1(this.rates[ion] * potential);
    return sum;
  }
}

/** The ionic term of each row is screening · g(x + offset). */
@unmanaged
export class IonicNodes {
  count: i32;
  screening: Span<f32>;
  /** Optional. */
  offset: Span<f64>;
  mixture: IonMixture;

  @inline
  offsetAt(node: i32): f64 {
    return this.offset.given ? this.offset[node] : 0;
  }
}

/** Below this the series of `expm1` is exact to 1e-13, and several times as fast. Most of a box is there. */
const SERIES_LIMIT: f64 = 0.25;

export function fastExpm1(x: f64): f64 {
  if (abs(x) > SERIES_LIMIT) return Math.exp(x) - 1;
  const square = x * x;
  const odd = 1 + square * (1.0 / 6 + square * (1.0 / 120 + square * (1.0 / 5040 + square * (1.0 / 362880))));
  const even =
    0.5 + square * (1.0 / 24 + square * (1.0 / 720 + square * (1.0 / 40320 + square * (1.0 / 3628800))));
  return x * odd + square * even;
}

/** Turns distances from the ion-exclusion layer, in spacings, into screening. */
export function screeningFromDistances(
  task: i32,
  plane: i32,
  labels: Span<u8>,
  bulk: f32,
  values: Span<f32>,
): void {
  for (let at = task * plane, end = at + plane; at < end; at++)
    values[at] = labels.given && labels[at] !== 0 ? 0 : bulk * max<f32>(0, values[at] + 0.5);
}

/** Steps of the exponent below this are taken whole. */
const FREE_STEP: f64 = 0.1;

/**
 * Moves the point of linearisation from `from` towards `to`. Away from 0 the ions' charge grows exponentially,
 * so the move is cut to the one that gives about the charge that the tangent foresaw.
 */
function dampedMove(mixture: IonMixture, from: f64, to: f64): f64 {
  const start = from * to > 0 ? from : 0;
  const rate = to > 0 ? mixture.risingRate : -mixture.fallingRate;
  const step = rate * (to - start);
  return step > FREE_STEP ? start + Math.asinh(step) / rate : to;
}

/** A first guess is believed up to this exponent. Newton's method comes down from too high a one by 1 a step. */
const HIGHEST_GUESS: f64 = 16;

function believedGuess(mixture: IonMixture, potential: f64): f64 {
  return max(-HIGHEST_GUESS / mixture.fallingRate, min(HIGHEST_GUESS / mixture.risingRate, potential));
}

/**
 * Replaces g by its tangent at `points`, after moving those towards x + offset if `advance` is set: all the way
 * if x is a first guess.
 * Writes the tangent's slope into `diagonal` and takes the rest of it from `source` into `rhs`.
 */
export function lineariseIons(
  task: i32,
  ions: IonicNodes,
  advance: bool,
  isGuess: bool,
  x: Span<f64>,
  points: Span<f32>,
  source: Span<f64>,
  diagonal: Span<f32>,
  rhs: Span<f64>,
  dampedCounts: Span<i32>,
): void {
  const mixture = ions.mixture;
  let damped = 0;
  for (let node = task * VECTOR_CHUNK, end = min(ions.count, node + VECTOR_CHUNK); node < end; node++) {
    const screening = <f64>ions.screening[node];
    if (screening === 0) {
      rhs[node] = source[node];
      continue;
    }
    const offset = ions.offsetAt(node);
    if (advance) {
      const target = x[node] + offset;
      const moved = isGuess ? believedGuess(mixture, target) : dampedMove(mixture, points[node], target);
      if (moved !== target) damped++;
      points[node] = <f32>moved;
    }
    const point = <f64>points[node];
    let charge: f64 = 0;
    let slope: f64 = 1;
    for (let ion = 0; ion < mixture.count; ion++) {
      const rate = mixture.rates[ion];
      const excess = mixture.weights[ion] * inline.always(fastExpm1(rate * point));
      charge += excess / rate;
      slope += excess;
    }
    diagonal[node] = <f32>(screening * slope);
    rhs[node] = source[node] - screening * charge - <f64>diagonal[node] * (offset - point);
  }
  dampedCounts[task] = damped;
}

/** Each task's Σ screening · φ g(φ), and Σ screening · ∫g. */
export function sumIonicEnergies(task: i32, ions: IonicNodes, x: Span<f64>, sums: Span<f64>): void {
  const mixture = ions.mixture;
  let work: f64 = 0;
  let pressure: f64 = 0;
  for (let node = task * VECTOR_CHUNK, end = min(ions.count, node + VECTOR_CHUNK); node < end; node++) {
    const screening = <f64>ions.screening[node];
    if (screening === 0) continue;
    const potential = x[node] + ions.offsetAt(node);
    for (let ion = 0; ion < mixture.count; ion++) {
      const rate = mixture.rates[ion];
      const excess = inline.always(fastExpm1(rate * potential)) / rate;
      work += screening * mixture.weights[ion] * excess * potential;
      pressure += (screening * mixture.weights[ion] * (excess - potential)) / rate;
    }
  }
  sums[2 * task] = work;
  sums[2 * task + 1] = pressure;
}
