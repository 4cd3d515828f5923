import { SYSTEM_BYTES_PER_NODE } from '../../diffuse/engine/box.ts';
import { integer, number } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { convolutionOptions, convolved, NODAL_COULOMB_BYTES_PER_NODE } from './shared/convolved.ts';
import { smoothBytes } from './shared/smooth.ts';
import { defineSolver } from './solver.ts';

const gaussianOptions = {
  ...convolutionOptions,
  epsGap: {
    kind: number({ above: 0, max: 1e9 }),
    placeholder: 'E',
    help: 'dielectric constant between the atoms',
    default: 8,
  },
  gaussianOrder: {
    kind: integer({ min: 2, max: 8 }),
    placeholder: 'M',
    help: "an atom's density is exp(−(d/R)^2M)",
    default: 2,
  },
} satisfies OptionGroup;

/** The vacuum's system, maps and potential. */
const VACUUM_BYTES_PER_NODE = SYSTEM_BYTES_PER_NODE + 17;

export const gaussian = defineSolver({
  ...convolved,
  name: 'gaussian',
  summary: 'the same surface around a super-Gaussian solute, with a vacuum run of its own',
  dielectric: 'gaussian',
  options: gaussianOptions,
  memory: (size, model, settings) =>
    smoothBytes(
      size,
      model,
      settings,
      2 * model.probe,
      VACUUM_BYTES_PER_NODE + (settings.chargeSource === 'gradient' ? NODAL_COULOMB_BYTES_PER_NODE : 0),
    ),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/diffuse.ts')).planGaussian(job, scene, settings),
});
