// The flux equation magnifies any net flux that its sums leak through a cavity's wall. Where the targets are the
// nodes, the adjoint layer is the transpose of the corrected double layer and leaks none. Elsewhere the leak is
// known by Gauss's law, and is put back evenly over the wall.
import { Arena } from '../core/parallel/arena.ts';
import { TreeSum } from '../treecode/sum.ts';
import { buildTree } from '../treecode/tree.ts';
import { type Boundary, CAVITY_CARE, pick, times, wallPoints } from './boundary.ts';

/** Adds `scale` times what the adjoint layer of a flux, given at the targets and at the nodes, has leaked. */
export type FluxBalance = (
  scale: number,
  atTargets: Float64Array,
  atNodes: Float64Array,
  out: Float64Array,
) => void;

/** Some points of a rule, with a factor for each. */
interface Functional {
  readonly points: Int32Array;
  readonly factors: Float64Array;
}

function applied({ points, factors }: Functional, values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < points.length; index++) sum += factors[index] * values[points[index]];
  return sum;
}

/** The double layer of 1 by the rule of a wall's targets, at its nodes. */
async function transposedLayer(
  boundary: Boundary,
  ownTargets: Int32Array,
  ownNodes: Int32Array,
): Promise<Float64Array> {
  using arena = new Arena();
  const { job, targets, nodes, treecode, floor } = boundary;
  const wall = {
    positions: pick(targets.positions, ownTargets, 3),
    normals: pick(targets.normals, ownTargets, 3),
  };
  const trees = {
    sources: await buildTree(job, arena, wall, treecode.leafSize),
    targets: await buildTree(
      job,
      arena,
      { positions: pick(nodes.positions, ownNodes, 3) },
      treecode.leafSize,
    ),
  };
  const careful = { ...treecode, openingAngle: treecode.openingAngle / CAVITY_CARE };
  const sum = await TreeSum.plan(job, arena, { ...trees, floor }, careful);
  return (await sum.apply({ dipoles: times(1 / (4 * Math.PI), pick(targets.weights, ownTargets)) }))
    .potentials;
}

/** @param ownDefects what the adjoint layer already adds to its diagonal */
export async function fluxBalance(boundary: Boundary, ownDefects: Float64Array): Promise<FluxBalance> {
  const { targets, nodes, collocation } = boundary;
  const [targetsOn, nodesOn] = collocation
    ? [targets, nodes].map((rule) => wallPoints(boundary, rule))
    : [[], []];
  const walls: { due: Functional; summed: Functional }[] = [];
  for (const [component, points] of targetsOn.entries()) {
    const weights = pick(targets.weights, points);
    const area = weights.reduce((sum, weight) => sum + weight, 0);
    if (!(area > 0)) continue;
    const own = nodesOn[component];
    const layer = await transposedLayer(boundary, points, own);
    walls.push({
      due: { points, factors: weights.map((weight, at) => (weight * (0.5 - ownDefects[points[at]])) / area) },
      summed: { points: own, factors: layer.map((value, at) => (value * nodes.weights[own[at]]) / area) },
    });
  }
  return (scale, atTargets, atNodes, out) => {
    for (const { due, summed } of walls) {
      const leak = scale * (applied(due, atTargets) - applied(summed, atNodes));
      for (const target of due.points) out[target] += leak;
    }
  };
}
