// A graded surface: the crossings of several lattices, whose weights are blended by a partition of unity.
// Nothing is stitched, since a quadrature needs no mesh.
import { indicesWhere, joined, pick, products } from '../../core/arrays.ts';
import type { Job } from '../../core/job.ts';
import type { GradedProblem, Plan, SolverSettings } from '../../core/solution.ts';
import type { Tier } from '../../core/surface.ts';
import { schemeOn } from '../bem.ts';
import type { Quadrature } from '../boundary.ts';
import { planBoundary } from '../plan.ts';
import { BoundarySolution } from '../solution.ts';
import { vertexWeights } from '../weights.ts';
import { labelTiers } from './components.ts';

/** A node with less of its weight than this is not worth its unknowns. */
const LEAST_SHARE = 0.01;

/** Most of the treecode's error cancels in a change, and the iteration's does not, so the sums may be this much looser. */
const SUMS_LOOSENING = 5;
/** Per Å² of the squared coarsest spacing. With looser sums, what does not cancel would rival the grid's own error. */
const LOOSEST_SUMS = 5e-4;

async function nodesOfTier(
  job: Job,
  { patch, shares }: Tier,
  labels: Int32Array,
  { isKept, coarsest }: { isKept: (component: number) => boolean; coarsest: number },
): Promise<Omit<Required<Quadrature>, 'count'>> {
  const { crossings, lattice } = patch;
  const kept = indicesWhere(crossings.count, (at) => shares[at] >= LEAST_SHARE && isKept(labels[at]));
  return {
    positions: pick(crossings.positions, kept, 3),
    normals: pick(crossings.normals, kept, 3),
    weights: pick(products(shares, await vertexWeights(job, patch)), kept),
    components: kept.map((at) => labels[at]),
    sizes: new Float64Array(kept.length).fill(lattice.spacing / coarsest),
  };
}

/** `planBem` on a graded surface, where `precision` is relative to the change if there are parents. */
export async function planGraded(
  job: Job,
  problem: GradedProblem,
  { precision }: SolverSettings,
): Promise<Plan> {
  const { tiers, model, parents } = problem;
  const { components, labels } = await labelTiers(job, tiers, problem.components, model.probe);
  const isKept = (component: number): boolean =>
    model.cavities === 'keep' || components[component].enclosedBy < 0;
  const coarsest = problem.surface.lattice.spacing;
  const parts: Awaited<ReturnType<typeof nodesOfTier>>[] = [];
  for (const [at, tier] of tiers.entries())
    parts.push(await nodesOfTier(job, tier, labels[at], { isKept, coarsest }));
  const all = (key: keyof (typeof parts)[0]): Float64Array => joined(parts.map((part) => part[key]));
  const weights = all('weights');
  const nodes = {
    count: weights.length,
    positions: all('positions'),
    normals: all('normals'),
    weights,
    components: new Int32Array(all('components')),
    sizes: all('sizes'),
  };
  const sums = Math.min(LOOSEST_SUMS * Math.min(1, coarsest) ** 2, SUMS_LOOSENING * precision);
  const scheme = schemeOn(nodes, components, problem, sums);
  const { residual, energyResidual } = schemeOn(nodes, components, problem, precision);
  return await planBoundary(job, problem, {
    ...scheme,
    // A deep pocket is all but a cavity, and magnifies the far field's error. One more order costs little.
    treecode: { ...scheme.treecode, order: scheme.treecode.order + 1 },
    residual,
    // A change of the net charge leaves a residual that reciprocity corrects only in part.
    energyResidual: parents.length > 0 ? energyResidual && residual : energyResidual,
    bases: parents.filter((parent) => parent instanceof BoundarySolution).map(({ solved }) => solved),
    details: {
      spacings: tiers.map(({ patch }) => patch.lattice.spacing),
      cavities: new Set(nodes.components.filter((component) => components[component].cavity)).size,
    },
  });
}
