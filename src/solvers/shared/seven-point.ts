// What the seven-point schemes share: their options, their order and their memory.
import type { Model } from '../../../core/model.ts';
import { LINEAR_SOLVER_NAMES } from '../../../grid/linear/names.ts';
import { SPLITTING_NAMES } from '../../../grid/marching/names.ts';
import { sevenPointMemory } from '../../../mib/rivals/seven-point/memory.ts';
import type { HarmonicSettings, SevenPointSettings } from '../../../mib/rivals/seven-point/settings.ts';
import { marginOptions } from '../../options/accuracy.ts';
import { choice, integer, toggle } from '../../options/kinds.ts';
import { flagOf, type OptionGroup } from '../../options/option.ts';
import { crossingCount } from '../memory.ts';
import type { ProblemSize } from '../solver.ts';
import { marchingOptions } from './marching.ts';
import { recoveryObjection, regularizationOptions } from './regularization.ts';

const linearSolver = choice(LINEAR_SOLVER_NAMES);
const splitting = choice(SPLITTING_NAMES);

/** Beyond this the coarsest grid has a handful of nodes. */
const MOST_FOCUS_LEVELS = 4;

const marchOptions = {
  ...marchingOptions,
  richardson: { kind: toggle, help: 'march with half the step too, and extrapolate to a step of 0' },
  fromRoot: { kind: toggle, help: "march from the equation's root, and so come to the same rest sooner" },
  marchedVacuum: {
    kind: toggle,
    help: 'with trilinear charges, march the reference solve too; errors cancel, but it does not converge',
  },
} satisfies OptionGroup;

export const sevenPointOptions = {
  ...marginOptions,
  ...regularizationOptions,
  linearSolver: {
    kind: linearSolver,
    placeholder: 'NAME',
    help: `${linearSolver.expected} (default: multigrid)`,
    conflicts: ['marching'],
  },
  focus: {
    kind: integer({ min: 0, max: MOST_FOCUS_LEVELS }),
    placeholder: 'N',
    help: "take the walls' values from N coarser grids",
  },
  groundedVacuum: {
    kind: toggle,
    help: "with trilinear charges, hold the reference solve's walls at 0; the energy then depends on --margin",
  },
  marching: {
    kind: splitting,
    placeholder: 'NAME',
    help: `march in pseudo-time by ${splitting.expected}`,
  },
  ...marchOptions,
} satisfies OptionGroup;

function marchingObjection(settings: SevenPointSettings): string | undefined {
  const { marching, marchedVacuum, regularization = 'lee-2' } = settings;
  if (!marching) {
    const stray = Object.keys(marchOptions).find((key) => settings[key as keyof typeof marchOptions]);
    return stray && `takes ${flagOf(stray)} only with --marching`;
  }
  if (regularization === 'trilinear') return undefined;
  if (marchedVacuum) return 'takes --marched-vacuum only with --regularization trilinear';
  return regularization === 'lee-2' ? undefined : 'marches only with --regularization lee-2 or trilinear';
}

export function sevenPointObjection(settings: SevenPointSettings): string | undefined {
  if (settings.groundedVacuum && settings.regularization !== 'trilinear')
    return 'takes --grounded-vacuum only with --regularization trilinear';
  return recoveryObjection(settings) ?? marchingObjection(settings);
}

export const sevenPoint = {
  dielectric: 'sharp',
  fillsBox: true,
  /** As measured on proteins from 1.2 to 0.2 Å. No series of spacings shows the error of a march's step, or of grounded walls. */
  order: ({ marching, groundedVacuum }: SevenPointSettings) => (marching || groundedVacuum ? null : 1.6),
  memory: (size: ProblemSize, model: Model, settings: HarmonicSettings) =>
    sevenPointMemory({ ...size, crossings: crossingCount(size) }, model, settings),
};
