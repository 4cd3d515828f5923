import { type MarchOptions, SLOWEST_RATE } from '../../../grid/marching/march.ts';
import type { SplittingName } from '../../../grid/marching/names.ts';
import type { Domain } from '../../solver/domain.ts';
import type { SevenPointSettings } from './settings.ts';

/**
 * Steps as multiples of h² / epsIn, which is how fast the solute answers. Those of ADI are a third of what is
 * stable on proteins, or less. The other splittings are always stable, but err in proportion to the step:
 * implicit-Euler LOD least, AOS and MAOS most, and all far more at spread charges. The last two are extrapolated.
 */
const STEPS = { adi1: 0.2, adi2: 0.04, lodEuler: 0.2, other: 0.08, spread: 0.04 };

type Steps = Pick<MarchOptions, 'timeStep' | 'richardson'>;

function defaultSteps({ grid, model }: Domain, splitting: SplittingName, spread: boolean): Steps {
  const { epsIn, epsOut, kappa } = model;
  if (splitting === 'explicit')
    return { timeStep: 0.9 / (Math.max(epsIn, epsOut) * (6 / grid.spacing ** 2 + kappa ** 2)) };
  const unit = grid.spacing ** 2 / Math.min(epsIn, epsOut);
  if (splitting === 'adi1' || splitting === 'adi2') return { timeStep: STEPS[splitting] * unit };
  if (spread) return { timeStep: STEPS.spread * unit, richardson: true };
  if (splitting.includes('aos')) return { timeStep: STEPS.other * unit, richardson: true };
  return { timeStep: (splitting.startsWith('lod-ie') ? STEPS.lodEuler : STEPS.other) * unit };
}

/** The march that the settings ask for, if any, with its defaults filled in. */
export function marchOptions(domain: Domain, settings: SevenPointSettings): MarchOptions | undefined {
  const { marching: splitting, endTime, regularization } = settings;
  if (!splitting) return undefined;
  const defaults = defaultSteps(domain, splitting, regularization === 'trilinear');
  const { timeStep = defaults.timeStep } = settings;
  const richardson = settings.richardson ?? (settings.timeStep === undefined && defaults.richardson === true);
  return { splitting, timeStep, endTime, richardson, tolerance: SLOWEST_RATE * domain.precision };
}
