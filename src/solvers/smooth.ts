import type { Model } from '../../core/model.ts';
import {
  type SmoothSettings,
  SYSTEM_BYTES_PER_NODE,
  smoothBox,
  smoothMemory,
} from '../../diffuse/engine/box.ts';
import { DEFAULT_FLOW } from '../../diffuse/flow/settings.ts';
import { DEFAULT_SATURATION, saturationReach } from '../../diffuse/saturation/settings.ts';
import { isNonlinear } from '../../grid/ions.ts';
import { MARCHING_BYTES_PER_NODE } from '../../grid/marching/names.ts';
import { marginOptions } from '../options/accuracy.ts';
import { choice, integer, number } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { marchingOptions } from './seven-point.ts';
import { defineSolver, type ProblemSize } from './solver.ts';

const { timeStep, endTime } = marchingOptions;

/** Å: the probe of Wang, Alexov and Zhao (2021), and the width that their kernel has on a fine grid. */
const CONVOLUTION_PROBE = 1.5;
const KERNEL_WIDTH = 0.47;
/** A spacing of more kernel widths than this no longer samples the blur. */
const COARSEST_IN_WIDTHS = 1.4;

const convolutionOptions = {
  ...marginOptions,
  kernelWidth: {
    kind: number({ min: 0.05, max: 5 }),
    placeholder: 'W',
    help: 'for diffuse and gaussian: standard deviation of the blur, Å',
    default: KERNEL_WIDTH,
  },
  sampling: {
    kind: choice(['fixed', 'paper']),
    placeholder: 'fixed|paper',
    help: "for diffuse and gaussian: a blur of fixed width, or the authors' own, which changes with the spacing",
    default: 'fixed',
  },
  chargeSource: {
    kind: choice(['regularized', 'trilinear']),
    placeholder: 'NAME',
    help: 'for diffuse and gaussian: regularized or trilinear charges',
    default: 'regularized',
  },
} satisfies OptionGroup;

const gaussianOptions = {
  ...convolutionOptions,
  epsGap: {
    kind: number({ above: 0, max: 1e9 }),
    placeholder: 'E',
    help: 'for gaussian: dielectric constant between the atoms',
    default: 8,
  },
  gaussianOrder: {
    kind: integer({ min: 2, max: 8 }),
    placeholder: 'M',
    help: "for gaussian: an atom's density is exp(−(d/R)^2M)",
    default: 2,
  },
} satisfies OptionGroup;

const flowOptions = {
  ...marginOptions,
  endTime,
  radiusScale: {
    kind: number({ min: 0.1, max: 10 }),
    placeholder: 'F',
    help: 'for geometric-flow: a factor on every radius',
    default: DEFAULT_FLOW.radiusScale,
  },
  flowTension: {
    kind: number({ min: 1e-6, max: 1e9 }),
    placeholder: 'G',
    help: 'for geometric-flow: the surface tension that resists the field, kcal/(mol·Å²)',
    default: DEFAULT_FLOW.flowTension,
  },
  flowPressure: {
    kind: number({ min: 0, max: 1e3 }),
    placeholder: 'P',
    help: 'for geometric-flow: pressure over tension, 1/Å',
    default: DEFAULT_FLOW.flowPressure,
  },
  flowDensity: {
    kind: number({ min: 0, max: 1e3 }),
    placeholder: 'D',
    help: 'for geometric-flow: solvent density over tension, mol/(kcal·Å)',
    default: DEFAULT_FLOW.flowDensity,
  },
  coupling: {
    kind: choice(['solve', 'explicit']),
    placeholder: 'solve|explicit',
    help: "for geometric-flow: solve for the potential as the surface moves, or march it by the author's slow scheme",
    default: DEFAULT_FLOW.coupling,
  },
} satisfies OptionGroup;

const saturationOptions = {
  ...marginOptions,
  timeStep,
  endTime,
  law: {
    kind: choice(['rational', 'exponential']),
    placeholder: 'NAME',
    help: 'for field-dependent: rational, 1/(1 + A·E²)^P, or exponential, exp(−A·E²), with E in kT/(e·Å)',
    default: DEFAULT_SATURATION.law,
  },
  lawStrength: {
    kind: number({ min: 0, max: 1e3 }),
    placeholder: 'A',
    help: 'for field-dependent: A in the law, Å²',
    default: DEFAULT_SATURATION.lawStrength,
  },
  lawPower: {
    kind: choice([1, 2]),
    placeholder: '1|2',
    help: 'for field-dependent: P in the rational law',
    default: DEFAULT_SATURATION.lawPower,
  },
  faceRule: {
    kind: choice(['midpoint', 'mean']),
    placeholder: 'midpoint|mean',
    help: "for field-dependent: an edge's permittivity is that of its midpoint, or the mean of its ends",
    default: DEFAULT_SATURATION.faceRule,
  },
  iteration: {
    kind: choice(['picard', 'adi']),
    placeholder: 'picard|adi',
    help: 'for field-dependent: repeated linear solves, or a march in pseudo-time',
    default: DEFAULT_SATURATION.iteration,
  },
} satisfies OptionGroup;

function smoothObjection({ membrane, cavities }: Model): string | undefined {
  if (membrane) return 'has no --membrane';
  return cavities === 'fill' ? 'has no surface whose --cavities it could fill' : undefined;
}

/** Bytes for a dielectric that ends `reach` Å beyond the balls, with `extra` more for each node. */
function memoryOf(
  { bounds, spacing }: ProblemSize,
  model: Model,
  settings: SmoothSettings,
  reach: number,
  extra: number,
): number {
  const { grid } = smoothBox({ bounds, lattice: { origin: bounds.min, spacing } }, model, settings, reach);
  return smoothMemory(grid, model, extra);
}

const convolved = {
  modelDefaults: { probe: CONVOLUTION_PROBE },
  objection: (model: Model, { sampling, kernelWidth }: { sampling: string; kernelWidth: number }) =>
    sampling === 'paper' && kernelWidth !== KERNEL_WIDTH
      ? 'takes --kernel-width only with --sampling fixed'
      : smoothObjection(model),
  coarsestSpacing: ({ kernelWidth }: { kernelWidth: number }) =>
    Number((COARSEST_IN_WIDTHS * kernelWidth).toPrecision(2)),
  /** The paper's kernel is another one at each spacing, and the nonlinear ions crowd into a layer that no grid resolves. */
  order: ({ sampling }: { sampling: string }, model: Model) =>
    sampling === 'paper' || isNonlinear(model) ? null : 2,
};

export const diffuse = defineSolver({
  ...convolved,
  name: 'diffuse',
  summary: 'a blurred solvent-accessible surface, with regularised charges',
  dielectric: 'diffuse',
  options: convolutionOptions,
  memory: (size, model, settings) => memoryOf(size, model, settings, 2 * model.probe, 0),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/diffuse.ts')).planDiffuse(job, scene, settings),
});

/** The vacuum's system, maps and potential. */
const VACUUM_BYTES_PER_NODE = SYSTEM_BYTES_PER_NODE + 17;

export const gaussian = defineSolver({
  ...convolved,
  name: 'gaussian',
  summary: 'the same surface around a super-Gaussian solute, with a vacuum run of its own',
  dielectric: 'gaussian',
  options: gaussianOptions,
  memory: (size, model, settings) => memoryOf(size, model, settings, 2 * model.probe, VACUUM_BYTES_PER_NODE),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/diffuse.ts')).planGaussian(job, scene, settings),
});

/** Å: hardly an atom is larger, so the factor on the radii grows the box by no more than its excess times this. */
const LARGE_RADIUS = 2.5;
/** The forces on the moving nodes, or the vectors of a march. */
const EVOLVING_BYTES_PER_NODE = MARCHING_BYTES_PER_NODE;

export const geometricFlow = defineSolver({
  name: 'geometric-flow',
  summary: 'a surface that moves with the potential, by curvature and the solvation forces',
  dielectric: 'geometric-flow',
  alwaysNonlinear: true,
  impliesNonpolar: true,
  options: flowOptions,
  objection: smoothObjection,
  order: () => null,
  memory: (size, model, settings) =>
    memoryOf(
      size,
      model,
      settings,
      model.probe + LARGE_RADIUS * Math.max(0, settings.radiusScale - 1),
      EVOLVING_BYTES_PER_NODE,
    ),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/flow/plan.ts')).planGeometricFlow(job, scene, settings),
});

export const fieldDependent = defineSolver({
  name: 'field-dependent',
  summary: 'a solvent that saturates in strong fields, with no surface and no salt',
  dielectric: 'field-dependent',
  alwaysNonlinear: true,
  options: saturationOptions,
  objection(model, { law, lawPower, iteration, timeStep, endTime }) {
    if (model.kappa > 0) return 'has no salt, and needs --salt 0';
    if (law === 'exponential' && lawPower !== 1) return 'takes --law-power only with --law rational';
    if (iteration !== 'adi' && (timeStep ?? endTime))
      return 'takes --time-step and --end-time only with --iteration adi';
    return smoothObjection(model);
  },
  order: () => null,
  memory: (size, model, settings) =>
    memoryOf(size, model, settings, saturationReach(model, settings), EVOLVING_BYTES_PER_NODE),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/saturation/plan.ts')).planFieldDependent(job, scene, settings),
});
