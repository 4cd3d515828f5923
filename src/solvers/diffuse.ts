import { isNonlinear } from '../../grid/ions.ts';
import { choice } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { convolutionOptions, convolved, NODAL_COULOMB_BYTES_PER_NODE } from './shared/convolved.ts';
import { smoothBytes } from './shared/smooth.ts';
import { defineSolver } from './solver.ts';

const diffuseOptions = {
  ...convolutionOptions,
  operator: {
    kind: choice(['flux', 'expanded']),
    placeholder: 'flux|expanded',
    help: "differences of fluxes, or the authors' εΔu + ∇ε·∇u, which loses flux",
    default: 'flux',
  },
} satisfies OptionGroup;

export const diffuse = defineSolver({
  ...convolved,
  name: 'diffuse',
  summary: 'a blurred solvent-accessible surface, with regularised charges',
  dielectric: 'diffuse',
  options: diffuseOptions,
  objection(model, settings) {
    if (settings.operator === 'expanded') {
      if (isNonlinear(model)) return 'takes --nonlinear only with --operator flux';
      if (settings.chargeSource === 'gradient')
        return 'takes --charge-source gradient only with --operator flux';
    }
    return convolved.objection(model, settings);
  },
  order: (settings, model) => (settings.operator === 'expanded' ? null : convolved.order(settings, model)),
  memory: (size, model, settings) =>
    smoothBytes(
      size,
      model,
      settings,
      2 * model.probe,
      settings.operator === 'expanded' || settings.chargeSource === 'gradient'
        ? NODAL_COULOMB_BYTES_PER_NODE
        : 0,
    ),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/diffuse.ts')).planDiffuse(job, scene, settings),
});
