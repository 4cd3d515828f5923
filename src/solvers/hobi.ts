import { crossingCount } from './memory.ts';
import { boundaryObjection, TRIANGLES_BYTES_PER_ATOM } from './shared/boundary.ts';
import { defineSolver } from './solver.ts';

const BYTES_PER_CROSSING = 3400;

export const hobi = defineSolver({
  name: 'hobi',
  summary: 'boundary integrals on curved triangles, with the unknowns at their vertices',
  dielectric: 'sharp',
  options: {},
  objection: boundaryObjection,
  order: () => 2,
  memory: (size) => BYTES_PER_CROSSING * crossingCount(size) + TRIANGLES_BYTES_PER_ATOM * size.atomCount,
  async plan(job, scene, settings) {
    const { planHobi } = await import('../../bem/triangles/hobi.ts');
    return await planHobi(job, await scene.problem(), settings);
  },
});
