import { ConvergenceError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { withoutSalt } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { SOLUTE } from '../../core/surface.ts';
import { AXES } from '../../grid/marching/lines.ts';
import { type MarchConvergence, type MarchOptions, march } from '../../grid/marching/march.ts';
import type { SplittingName } from '../../grid/marching/names.ts';
import type { MarchingEquation } from '../../grid/marching/stepper.ts';
import { createSevenPoint } from '../../grid/seven-point.ts';
import { solveUniform } from '../regularization/trilinear.ts';
import type { Domain } from '../solver/domain.ts';
import type { ChargedDomain } from '../solver/plan.ts';
import { solveWithinWalls } from './focused.ts';
import type { EdgeTerms } from './ghost-fluid.ts';
import type { SevenPointSettings } from './settings.ts';

/** Coarser grids for the walls' values: open walls would need the march done over several times. */
const FOCUS_LEVELS = 2;
/** The rate of change at rest, 1/Å², as a multiple of the precision. A protein's slowest mode decays at about this rate. */
const SLOWEST_RATE = 0.3;
/** Above this residual the splitting's own error is likely to show in the energy. */
const NOTABLE_RESIDUAL = 1e-3;

/**
 * Steps as multiples of h² / epsIn, which is how fast the solute answers. Those of ADI are a third of what is
 * stable on proteins, or less. The other splittings are always stable, but err in proportion to the step:
 * the additive ones most, and all far more at spread charges, where they are extrapolated too.
 */
const STEPS = { adi1: 0.2, adi2: 0.04, lod: 0.2, additive: 0.08, spread: 0.04 };

type Steps = Pick<MarchOptions, 'timeStep' | 'richardson'>;

function defaultSteps({ grid, model }: Domain, splitting: SplittingName, spread: boolean): Steps {
  const { epsIn, epsOut, kappa } = model;
  if (splitting === 'explicit')
    return { timeStep: 0.9 / (Math.max(epsIn, epsOut) * (6 / grid.spacing ** 2 + kappa ** 2)) };
  const unit = grid.spacing ** 2 / Math.min(epsIn, epsOut);
  if (splitting === 'adi1' || splitting === 'adi2') return { timeStep: STEPS[splitting] * unit };
  if (spread) return { timeStep: STEPS.spread * unit, richardson: true };
  return { timeStep: (splitting.startsWith('lod') ? STEPS.lod : STEPS.additive) * unit };
}

async function marchOrThrow(
  job: Job,
  equation: MarchingEquation,
  x: Float64Array,
  options: MarchOptions,
): Promise<MarchConvergence> {
  const outcome = await march(job, equation, x, options);
  const what = `${options.splitting} with a step of ${Number(options.timeStep.toPrecision(3))} Å²`;
  if (outcome.reason !== 'converged') throw new ConvergenceError(what, outcome, 'use a smaller --time-step');
  if (!outcome.atRest)
    job.warn(`${what} was not at rest at --end-time ${options.endTime}, so the result is a transient`);
  return outcome;
}

/** Swaps the solute's exact reference potential for one marched as the solution was (Wilson and Zhao 2016). */
async function cancelByVacuum(
  { job, domain, charges, x }: ChargedDomain,
  source: Float64Array,
  options: MarchOptions,
): Promise<void> {
  using arena = new Arena();
  const { grid, cut, model } = domain;
  job.warn('--marched-vacuum cancels errors by luck and does not converge: check the energy without it');
  const exact = arena.f64(x.length);
  await solveUniform(job, domain, charges, exact);
  const system = createSevenPoint(arena, grid);
  for (const faces of system.faces) faces.fill(model.epsIn);
  const marched = arena.copy(exact);
  await marchOrThrow(job, { system, model: withoutSalt(model), source }, marched, options);
  for (let node = 0; node < x.length; node++)
    if (cut.labels[node] === SOLUTE) x[node] += exact[node] - marched[node];
}

/** The march that the settings ask for, if any, with its defaults filled in. */
export function marchOptions(domain: Domain, settings: SevenPointSettings): MarchOptions | undefined {
  const { marching: splitting, timeStep, endTime, regularization } = settings;
  if (!splitting) return undefined;
  const steps: Steps =
    timeStep === undefined ? defaultSteps(domain, splitting, regularization === 'trilinear') : { timeStep };
  const richardson = settings.richardson ?? steps.richardson ?? false;
  return {
    splitting,
    timeStep: steps.timeStep,
    endTime,
    richardson,
    tolerance: SLOWEST_RATE * domain.precision,
  };
}

/**
 * The same charges, solved by marching in pseudo-time.
 * @param terms those of regularised charges, which take the place of the equation's right side
 */
export function marched(
  charged: ChargedDomain,
  options: MarchOptions,
  { marchedVacuum, focus = FOCUS_LEVELS }: SevenPointSettings,
  terms?: EdgeTerms,
): ChargedDomain {
  const { job, domain, x } = charged;
  const { system, model } = domain;
  const solve: ChargedDomain['solve'] = (problem) =>
    solveWithinWalls(charged, focus, problem, async (source) => {
      using arena = new Arena();
      const axisSources = terms && AXES.map((axis) => (axis === 0 ? source.fill(0) : arena.f64(x.length)));
      if (axisSources) terms?.(axisSources);
      const equation = { system, model, ...(axisSources ? { axisSources } : { source }) };
      const outcome = await marchOrThrow(job, equation, x, options);
      if (marchedVacuum) await cancelByVacuum(charged, source, options);
      if (outcome.residual > NOTABLE_RESIDUAL)
        job.warn(
          `${options.splitting} stops beside the equation's root, by an amount that falls with --time-step; see the residual`,
        );
      return { ...outcome, steps: 0 };
    });
  return { ...charged, solve };
}
