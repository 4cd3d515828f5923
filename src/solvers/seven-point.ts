import type { Model } from '../../core/model.ts';
import { LINEAR_SOLVER_NAMES } from '../../grid/linear/names.ts';
import { SPLITTING_NAMES } from '../../grid/marching/names.ts';
import { sevenPointMemory } from '../../mib/seven-point/memory.ts';
import {
  HARMONIC_VARIANTS,
  type HarmonicSettings,
  type SevenPointSettings,
} from '../../mib/seven-point/settings.ts';
import { marginOptions } from '../options/accuracy.ts';
import { choice, integer, number, toggle } from '../options/kinds.ts';
import { flagOf, type OptionGroup } from '../options/option.ts';
import { crossingCount } from './memory.ts';
import { regularizationOptions, sharpObjection } from './mib.ts';
import { defineSolver, type ProblemSize } from './solver.ts';

const linearSolver = choice(LINEAR_SOLVER_NAMES);
const splitting = choice(SPLITTING_NAMES);
const average = choice(HARMONIC_VARIANTS);

/** Beyond this the coarsest grid has a handful of nodes. */
const MOST_FOCUS_LEVELS = 4;

export const marchingOptions = {
  timeStep: {
    kind: number({ above: 0, max: 1e6 }),
    placeholder: 'T',
    help: 'the step of a march in pseudo-time, Å² (default: chosen)',
  },
  endTime: {
    kind: number({ above: 0, max: 1e6 }),
    placeholder: 'T',
    help: 'where a march in pseudo-time ends, Å² (default: at rest)',
  },
  richardson: { kind: toggle, help: 'march with half the step too, and extrapolate to a step of 0' },
  marchedVacuum: {
    kind: toggle,
    help: 'with trilinear charges, march the reference solve too; errors cancel, but it does not converge',
  },
} satisfies OptionGroup;

const sevenPointOptions = {
  ...marginOptions,
  ...regularizationOptions,
  linearSolver: {
    kind: linearSolver,
    placeholder: 'NAME',
    help: `for ghost-fluid and harmonic: ${linearSolver.expected} (default: multigrid)`,
    conflicts: ['marching'],
  },
  focus: {
    kind: integer({ min: 0, max: MOST_FOCUS_LEVELS }),
    placeholder: 'N',
    help: "for ghost-fluid and harmonic: take the walls' values from N coarser grids",
  },
  marching: {
    kind: splitting,
    placeholder: 'NAME',
    help: `for ghost-fluid and harmonic: march in pseudo-time by ${splitting.expected}`,
  },
  ...marchingOptions,
} satisfies OptionGroup;

function marchingObjection(settings: SevenPointSettings): string | undefined {
  const { marching, marchedVacuum, regularization = 'lee-2' } = settings;
  if (!marching) {
    const stray = Object.keys(marchingOptions).find((key) => settings[key as keyof typeof marchingOptions]);
    return stray && `takes ${flagOf(stray)} only with --marching`;
  }
  if (regularization === 'trilinear') return undefined;
  if (marchedVacuum) return 'takes --marched-vacuum only with --regularization trilinear';
  return regularization === 'lee-2' ? undefined : 'marches only with --regularization lee-2 or trilinear';
}

function harmonicObjection({
  average = 'plain',
  regularization = 'lee-2',
  linearSolver = 'multigrid',
  marching,
}: HarmonicSettings): string | undefined {
  if (regularization !== 'lee-2' && regularization !== 'trilinear')
    return 'takes only --regularization lee-2 or trilinear';
  if (average === 'plain' || (!marching && linearSolver === 'multigrid')) return undefined;
  return `has an unsymmetric matrix with --average ${average}, which only multigrid solves`;
}

const shared = {
  dielectric: 'sharp',
  /** As measured on proteins from 1.2 to 0.2 Å. A march errs by its step too, which no series of spacings shows. */
  order: ({ marching }: SevenPointSettings) => (marching ? null : 1.6),
  memory: (size: ProblemSize, model: Model, settings: HarmonicSettings) =>
    sevenPointMemory({ ...size, crossings: crossingCount(size) }, model, settings),
};

export const ghostFluid = defineSolver({
  ...shared,
  name: 'ghost-fluid',
  summary:
    'ghost fluid: a symmetric seven-point grid scheme, with a choice of linear solvers and time splittings',
  options: sevenPointOptions,
  objection: (model, settings) => sharpObjection(model, settings) ?? marchingObjection(settings),
  async plan(job, scene, settings) {
    const { planGhostFluid } = await import('../../mib/seven-point/plan.ts');
    return await planGhostFluid(job, await scene.problem(), settings);
  },
});

export const harmonic = defineSolver({
  ...shared,
  name: 'harmonic',
  summary: 'harmonic averages on the cut edges of a seven-point grid, plain or corrected',
  options: {
    ...sevenPointOptions,
    average: {
      kind: average,
      placeholder: 'NAME',
      help: `for harmonic: ${average.expected} (default: plain)`,
    },
  },
  objection: (model, settings) =>
    sharpObjection(model, settings) ?? harmonicObjection(settings) ?? marchingObjection(settings),
  async plan(job, scene, settings) {
    const { planHarmonic } = await import('../../mib/seven-point/plan.ts');
    return await planHarmonic(job, await scene.problem(), settings);
  },
});
