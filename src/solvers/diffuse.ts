import { convolutionOptions, convolved } from './shared/convolved.ts';
import { smoothBytes } from './shared/smooth.ts';
import { defineSolver } from './solver.ts';

export const diffuse = defineSolver({
  ...convolved,
  name: 'diffuse',
  summary: 'a blurred solvent-accessible surface, with regularised charges',
  dielectric: 'diffuse',
  options: convolutionOptions,
  memory: (size, model, settings) => smoothBytes(size, model, settings, 2 * model.probe, 0),
  plan: async (job, scene, settings) =>
    (await import('../../diffuse/diffuse.ts')).planDiffuse(job, scene, settings),
});
