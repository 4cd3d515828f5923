// What the two dielectrics share that blur the solvent-accessible surface.
import type { Model } from '../../../core/model.ts';
import { isNonlinear } from '../../../grid/ions.ts';
import { marginOptions } from '../../options/accuracy.ts';
import { choice, number } from '../../options/kinds.ts';
import type { OptionGroup } from '../../options/option.ts';
import { smoothObjection } from './smooth.ts';

/** Å: the probe of Wang, Alexov and Zhao (2021), and the width that their kernel has on a fine grid. */
const CONVOLUTION_PROBE = 1.5;
const KERNEL_WIDTH = 0.47;
/** A spacing of more kernel widths than this no longer samples the blur. */
const COARSEST_IN_WIDTHS = 1.4;

export const convolutionOptions = {
  ...marginOptions,
  kernelWidth: {
    kind: number({ min: 0.05, max: 5 }),
    placeholder: 'W',
    help: 'standard deviation of the blur, Å',
    default: KERNEL_WIDTH,
  },
  sampling: {
    kind: choice(['fixed', 'paper']),
    placeholder: 'fixed|paper',
    help: "a blur of fixed width, or the authors' own, which changes with the spacing",
    default: 'fixed',
  },
  chargeSource: {
    kind: choice(['regularized', 'trilinear', 'gradient']),
    placeholder: 'NAME',
    help: "regularized, trilinear, or gradient: the authors' ∇ε·∇G, between fixed walls",
    default: 'regularized',
  },
} satisfies OptionGroup;

/** G with its gradient and its tree at every node, and what is solved with them. */
export const NODAL_COULOMB_BYTES_PER_NODE = 140;

export const convolved = {
  fillsBox: true,
  chargesInBalls: true,
  modelDefaults: { probe: CONVOLUTION_PROBE },
  objection: (model: Model, { sampling, kernelWidth }: { sampling: string; kernelWidth: number }) =>
    sampling === 'paper' && kernelWidth !== KERNEL_WIDTH
      ? 'takes --kernel-width only with --sampling fixed'
      : smoothObjection(model),
  coarsestSpacing: ({ kernelWidth }: { kernelWidth: number }) =>
    Number((COARSEST_IN_WIDTHS * kernelWidth).toPrecision(2)),
  /** The paper's kernel is another one at each spacing, the gradient source has fixed walls, and the nonlinear ions
   * crowd into a layer that no grid resolves. */
  order: ({ sampling, chargeSource }: { sampling: string; chargeSource: string }, model: Model) =>
    sampling === 'paper' || chargeSource === 'gradient' || isNonlinear(model) ? null : 2,
};
