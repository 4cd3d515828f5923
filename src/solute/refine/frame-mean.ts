// The error of a mean over frames. The grid's noise is independent from frame to frame and averages out; its bias does
// not. A few frames, the pilots, are refined as one structure is. They measure both, and the others are solved once.
import { meanOf } from '../../../core/arrays.ts';
import { type ErrorLaw, growth, unitErrorOf } from './error-law.ts';

/** One frame's estimate, in kcal/mol and Å. */
export interface FrameSolves {
  /** From coarse to fine. */
  readonly solves: readonly { readonly spacing: number; readonly value: number; readonly weight: number }[];
  /** Its own 95% bound, and the error that the mean may have. */
  readonly error: number;
  readonly allowed: number;
}

/** The first frames are pilots, and then one in so many, since a trajectory may change its character. */
const PILOTS = { first: 2, every: 8 };
/** The share of a frame's bar that is taken to be bias before any is seen. */
const EXPECTED_BIAS = 0.5;
/** The mean's bound is aimed this far below the tolerance, since the frames' own are not all alike. */
const AIM = 0.95;
/** Standard deviations in a 95% bound. */
const DEVIATIONS = 2;

/** What a pilot has shown, for a spacing of 1 Å. */
interface Pilot {
  /** The bound on one solve. */
  readonly error: number;
  /** The bias by the trend from its first solve to its last, and the variance that noise gives that. */
  readonly bias: number;
  readonly variance: number;
}

export class FrameMean {
  readonly #total: number;
  readonly #sums = { count: 0, error: 0, squaredError: 0, allowed: 0 };
  readonly #pilots: Pilot[] = [];
  /** Of the pilots' solves, Å. */
  readonly #spacings = { finest: Infinity, coarsest: 0 };

  /** @param total how many frames there will be, if that is known */
  constructor(total = 0) {
    this.#total = total;
  }

  get count(): number {
    return this.#sums.count;
  }

  /** How many times the mean's tolerance the next frame's own bar may be. */
  get widening(): number {
    const count = Math.max(this.#total, this.count + 1);
    return Math.max(1, AIM / Math.hypot(1 / Math.sqrt(count), this.#biasShare));
  }

  /** The 95% bound on the mean of the frames so far, as a share of the mean of their own bounds. */
  get narrowing(): number {
    const { error, squaredError } = this.#sums;
    return error > 0 ? Math.min(1, Math.hypot(Math.sqrt(squaredError) / error, this.#biasShare)) : 1;
  }

  /** What the tolerance allows of the mean's error, kcal/mol. */
  get allowed(): number {
    return this.#sums.allowed / this.count;
  }

  /** How many times that its bound is. */
  get excess(): number {
    return (this.narrowing * this.#sums.error) / this.#sums.allowed;
  }

  /** The spacing at which one solve of the next frame has a bound within `allowed`, unless that frame is to be a pilot. */
  singleSolve(law: ErrorLaw, allowed: number): { spacing: number; error: number } | undefined {
    if (this.#pilots.length < PILOTS.first || this.count % PILOTS.every === 0) return undefined;
    const errorAt = (spacing: number): number => this.#unitError * growth(law, spacing);
    let spacing = this.#spacings.coarsest;
    while (errorAt(spacing) > allowed) {
      spacing *= 0.98;
      // So far beyond what the pilots saw, their law is no longer to be trusted.
      if (spacing < 0.85 * this.#spacings.finest) return undefined;
    }
    return { spacing, error: errorAt(spacing) };
  }

  add(law: ErrorLaw, { solves, error, allowed }: FrameSolves): void {
    this.#sums.count++;
    this.#sums.error += error;
    this.#sums.squaredError += error ** 2;
    this.#sums.allowed += allowed;
    const [first, last] = [solves[0], solves[solves.length - 1]];
    const [coarse, fine] = [first, last].map(({ spacing }) => growth(law, spacing));
    if (coarse === fine) return;
    const unitError = unitErrorOf(law, solves, error);
    this.#pilots.push({
      error: unitError,
      bias: (first.value - last.value) / (coarse - fine),
      variance: (((unitError / DEVIATIONS) * Math.hypot(coarse, fine)) / (coarse - fine)) ** 2,
    });
    this.#spacings.finest = Math.min(this.#spacings.finest, last.spacing);
    this.#spacings.coarsest = Math.max(this.#spacings.coarsest, first.spacing);
  }

  get #unitError(): number {
    return Math.sqrt(meanOf(this.#pilots.map(({ error }) => error ** 2)));
  }

  /** What is expected, and whatever of the pilots' common trend their noise does not explain. */
  get #biasShare(): number {
    const pilots = this.#pilots;
    if (!(this.#unitError > 0)) return EXPECTED_BIAS;
    const variance = meanOf(pilots.map((pilot) => pilot.variance)) / pilots.length;
    const seen = Math.max(0, meanOf(pilots.map(({ bias }) => bias)) ** 2 - DEVIATIONS ** 2 * variance);
    return Math.hypot(EXPECTED_BIAS, Math.sqrt(seen) / this.#unitError);
  }
}
