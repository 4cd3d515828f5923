import { crossingCount } from './memory.ts';
import { mib } from './mib.ts';
import { defineSolver } from './solver.ts';

/** The fitted rows, which come on top of MIB's. */
const BYTES_PER_CROSSING = 550;

export const iim = defineSolver({
  ...mib,
  name: 'iim',
  summary: 'immersed interface method: a fitted row of 27 nodes wherever the surface passes',
  memory: (size, model, settings) =>
    mib.memory(size, model, settings) + BYTES_PER_CROSSING * crossingCount(size),
  async plan(job, scene, settings) {
    const { planIim } = await import('../../mib/iim/iim.ts');
    return await planIim(job, await scene.problem(), settings);
  },
});
