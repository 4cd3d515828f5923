import { type Convergence, InputError, type StopReason } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Model } from '../../core/model.ts';
import type { SplittingName } from './names.ts';
import { SPLITTINGS } from './splittings.ts';
import { type MarchingEquation, Stepper } from './stepper.ts';

export interface MarchOptions {
  readonly splitting: SplittingName;
  /** Å². */
  readonly timeStep: number;
  /** x is at rest when it changes by less than this share of itself in 1 Å², or in one step if that is longer. */
  readonly tolerance: number;
  /** Å². Stop here, at rest or not. Default: at rest. */
  readonly endTime?: number;
  /** March with half the step too, and extrapolate to a step of 0. */
  readonly richardson?: boolean;
  /** Called before each step with the time at its end. It may rewrite the equation's arrays. */
  readonly update?: (x: Float64Array, time: number) => void | Promise<void>;
}

/**
 * `iterations` counts steps. `residual` is that of the steady equation itself: most splittings come to rest
 * beside its root, at a distance that shrinks with the step.
 */
export interface MarchConvergence extends Convergence {
  /** Å², of the last run. */
  readonly time: number;
  readonly atRest: boolean;
}

const STEPS_PER_CHECK = 8;
/** A stable scheme's steps shrink. One that has grown this many times is not stable. */
const DIVERGENT_GROWTH = 100;
/** Growth is no sign of anything among steps smaller than this share of x. */
const NEGLIGIBLE_STEP = 1e-6;
/** So many checks without a smaller step than before mean that x is going round in a cycle. */
const STAGNANT_CHECKS = 250;
const MOST_STEPS = 1_000_000;

/** The rate, 1/Å², at which a protein's slowest mode decays where `epsIn` is 1. */
export const SLOWEST_RATE = 0.3;

type RestOptions = Pick<MarchOptions, 'timeStep' | 'tolerance' | 'endTime' | 'update'>;

/** Refuses a march that could not reach its end, or rest, within the limit on steps. */
export function requireFewSteps({ timeStep, endTime }: RestOptions, { epsIn }: Model): void {
  if ((endTime ?? 1 / (SLOWEST_RATE * epsIn)) > MOST_STEPS * timeStep)
    throw new InputError(
      `a march with a step of ${timeStep} Å² would take over ${MOST_STEPS} steps; use a larger --time-step or a smaller --end-time`,
    );
}

/** Lays out the steps of a march, and judges it by their sizes. */
export class RestWatch {
  /** Å²: the step asked for, or the nearest that divides `endTime`. */
  readonly timeStep: number;
  readonly lastStep: number;
  atRest = false;
  /** The share of itself by which x changes in 1 Å². */
  rate = Infinity;
  #first = 0;
  #least = Infinity;
  #checksSinceLeast = 0;
  readonly #options: RestOptions;

  constructor(options: RestOptions) {
    const { timeStep, endTime } = options;
    this.#options = options;
    this.lastStep = endTime === undefined ? MOST_STEPS : Math.max(1, Math.round(endTime / timeStep));
    this.timeStep = endTime === undefined ? timeStep : endTime / this.lastStep;
  }

  judge(step: number, stepNorm: number, norm: number): StopReason | undefined {
    const { tolerance, endTime, update } = this.#options;
    if (!Number.isFinite(stepNorm)) return 'not-finite';
    this.rate = stepNorm === 0 ? 0 : stepNorm / (norm * Math.min(1, this.timeStep));
    this.atRest = this.rate <= tolerance;
    this.#first ||= stepNorm;
    this.#checksSinceLeast = stepNorm < this.#least ? 0 : this.#checksSinceLeast + 1;
    this.#least = Math.min(this.#least, stepNorm);
    // An equation that is being rewritten may speed up again for good reason.
    const reference = update ? this.#first : this.#least;
    if (stepNorm > DIVERGENT_GROWTH * reference && stepNorm > NEGLIGIBLE_STEP * norm) return 'diverged';
    if (endTime !== undefined) return step === this.lastStep ? 'converged' : undefined;
    if (this.atRest) return 'converged';
    if (this.#checksSinceLeast > STAGNANT_CHECKS) return 'stagnation';
    return step === this.lastStep ? 'iteration-limit' : undefined;
  }
}

type Run = Omit<MarchConvergence, 'residual'>;

async function run(
  job: Job,
  stepper: Stepper,
  x: Float64Array,
  previous: Float64Array,
  options: MarchOptions,
): Promise<Run> {
  const { splitting, update } = options;
  const { space } = stepper;
  const watch = new RestWatch(options);
  const { timeStep, lastStep } = watch;
  for (let step = 1; ; step++) {
    await job.checkpoint();
    await update?.(x, step * timeStep);
    const checked = step % STEPS_PER_CHECK === 1 || step === lastStep;
    if (checked) previous.set(x);
    SPLITTINGS[splitting](stepper, x, timeStep);
    if (!checked) continue;
    space.combine(previous, 1, x, -1, previous);
    const reason = watch.judge(step, space.norm(previous), space.norm(x));
    job.report({ stage: 'marching', iteration: step, residual: watch.rate });
    if (reason) return { reason, iterations: step, time: step * timeStep, atRest: watch.atRest };
  }
}

/** Marches x in pseudo-time from where it is. Its shell holds the boundary values. */
export async function march(
  job: Job,
  equation: MarchingEquation,
  x: Float64Array,
  options: MarchOptions,
): Promise<MarchConvergence> {
  requireFewSteps(options, equation.model);
  using stepper = new Stepper(job, equation);
  const { space } = stepper;
  const previous = space.zeros();
  if (!options.richardson)
    return { ...(await run(job, stepper, x, previous, options)), residual: stepper.residual(x) };

  const coarse = space.zeros();
  coarse.set(x);
  const first = await run(job, stepper, coarse, previous, options);
  if (first.reason !== 'converged') return { ...first, residual: stepper.residual(coarse) };
  if (options.endTime === undefined) x.set(coarse);
  const second = await run(job, stepper, x, previous, { ...options, timeStep: options.timeStep / 2 });
  const gain = options.splitting === 'adi2' ? 4 : 2;
  space.combine(x, gain / (gain - 1), x, -1 / (gain - 1), coarse);
  return {
    ...second,
    iterations: first.iterations + second.iterations,
    atRest: first.atRest && second.atRest,
    residual: stepper.residual(x),
  };
}
