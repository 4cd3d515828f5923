import { openBoxNodes } from '../../grid/open/box.ts';
import { membraneMemory } from '../../mib/membrane/memory.ts';
import type { MibSettings } from '../../mib/mib.ts';
import { mibMemory } from '../../mib/solver/memory.ts';
import { marginOptions } from '../options/accuracy.ts';
import { choice } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { crossingCount } from './memory.ts';
import { recoveryObjection, regularizationOptions } from './shared/regularization.ts';
import { defineSolver } from './solver.ts';

const orderOptions = {
  order: {
    kind: choice([2, 4]),
    placeholder: '2|4',
    help: 'order of the stencils; 4 pays on smooth solutes (default: 2)',
  },
} satisfies OptionGroup;

function orderObjection({ order, regularization = 'lee-2' }: MibSettings): string | undefined {
  return order === 4 && regularization !== 'lee-2'
    ? 'takes --order 4 only with --regularization lee-2'
    : undefined;
}

function membraneObjection({ order, regularization = 'lee-2' }: MibSettings): string | undefined {
  const isPlain = order !== 4 && regularization === 'lee-2';
  return isPlain ? undefined : 'takes --membrane only with --order 2 and --regularization lee-2';
}

/** What fourth order adds: bytes for a node, and for the stencils of a crossing. */
const [FOURTH_ORDER_NODE_BYTES, FOURTH_ORDER_CROSSING_BYTES] = [40, 12_000];

export const mib = defineSolver({
  name: 'mib',
  summary: 'matched interface and boundary: second order on a grid, with multigrid',
  dielectric: 'sharp',
  fillsBox: true,
  servesMembrane: true,
  options: { ...marginOptions, ...regularizationOptions, ...orderOptions },
  objection: (model, settings) =>
    recoveryObjection(settings) ?? (model.membrane ? membraneObjection(settings) : orderObjection(settings)),
  // A protein's cusps hold fourth-order stencils to about this too. Refining cannot see what a membrane's box costs.
  order: (_, { membrane }) => (membrane ? null : 2),
  errorProfile: {
    order: 2,
    smooth: { scatter: 0.6, bias: 3.5, orderDoubt: 0.25, smallNoise: 0.25 },
    creased: { scatter: 0.6, bias: 2, orderDoubt: 0.25, smallNoise: 1 },
    feelsDepth: true,
  },
  memory(size, model, settings) {
    const crossings = crossingCount(size);
    if (model.membrane) return membraneMemory({ ...size, crossings }, model.membrane, settings.margin);
    const usual = mibMemory({ ...size, crossings }, model, settings);
    if (settings.order !== 4) return usual;
    const nodes = openBoxNodes(size, model, settings);
    return usual + FOURTH_ORDER_NODE_BYTES * nodes + FOURTH_ORDER_CROSSING_BYTES * crossings;
  },
  async plan(job, scene, settings) {
    const { membrane } = scene.model;
    if (membrane) {
      const { planMembrane } = await import('../../mib/membrane/plan.ts');
      return await planMembrane(job, await scene.problem(), membrane, settings);
    }
    const { planMib } = await import('../../mib/mib.ts');
    return await planMib(job, await scene.problem(), settings);
  },
});
