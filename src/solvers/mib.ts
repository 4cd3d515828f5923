import { REGULARIZATIONS, type RegularizationSettings } from '../../mib/regularization/names.ts';
import { mibMemory } from '../../mib/solver/memory.ts';
import { marginOptions } from '../options/accuracy.ts';
import { choice } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { crossingCount } from './memory.ts';
import { defineSolver } from './solver.ts';

const regularization = choice(REGULARIZATIONS);

/** For the grid solvers with a sharp surface. */
export const regularizationOptions = {
  regularization: {
    kind: regularization,
    placeholder: 'NAME',
    help: `how charges enter the grid: ${regularization.expected} (default: lee-2)`,
  },
  recovery: {
    kind: choice(['on', 'off']),
    placeholder: 'on|off',
    help: 'the term that restores the accuracy of lee-1 and lee-3 (default: on)',
  },
} satisfies OptionGroup;

function recoveryObjection({ regularization, recovery }: RegularizationSettings): string | undefined {
  if (recovery === undefined || regularization === 'lee-1' || regularization === 'lee-3') return undefined;
  return 'takes --recovery only with --regularization lee-1 or lee-3';
}

export const mib = defineSolver({
  name: 'mib',
  summary: 'matched interface and boundary: second order on a grid, with multigrid',
  dielectric: 'sharp',
  options: { ...marginOptions, ...regularizationOptions },
  objection: ({ membrane }, settings) => (membrane ? 'has no --membrane' : recoveryObjection(settings)),
  order: () => 2,
  memory: (size, model, settings) => mibMemory({ ...size, crossings: crossingCount(size) }, model, settings),
  async plan(job, scene, settings) {
    const { planMib } = await import('../../mib/mib.ts');
    return await planMib(job, await scene.problem(), settings);
  },
});
