import { crossingCount } from './memory.ts';
import { boundaryObjection, defineSolver } from './solver.ts';

const BYTES_PER_CROSSING = 1200;
const BYTES_PER_ATOM = 1000;

export const bem = defineSolver({
  name: 'bem',
  summary: 'boundary integrals on the crossings, summed by a treecode',
  dielectric: 'sharp',
  options: {},
  objection: boundaryObjection,
  order: () => 2,
  memory: (size) => BYTES_PER_CROSSING * crossingCount(size) + BYTES_PER_ATOM * size.atomCount,
  async plan(job, scene, settings) {
    const { planBem } = await import('../../bem/bem.ts');
    return await planBem(job, await scene.problem(), settings);
  },
});
