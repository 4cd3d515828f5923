// How far the energy of a change may be off, from one solve. A quadrature's error at a place goes with the squared flux
// there, and cancels as far as that is the same before and after. So it is the change of that square which counts.
import { products } from '../../core/arrays.ts';
import { NO_TWIN } from '../../treecode/layout.ts';
import type { Quadrature } from '../boundary.ts';
import type { SolvedBoundary } from '../solved.ts';

/** Å^−1.5. Over protein and DNA complexes, a 95% bound at the coarsest spacing h is about this × h^2.5 × that change. */
const BOUND = { atUnitSpacing: 7.6e-4, order: 2.5 };

/** The coarsest lattice hardly resolves the probe, and a change on it costs this many times as much as on a finer one. */
const COARSEST_COST = 100;

function integralOfSquares({ weights, sizes }: Quadrature, values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++)
    sum += weights[at] * (sizes?.[at] === 1 ? COARSEST_COST * values[at] : values[at]) ** 2;
  return sum;
}

/** Takes each of `squares` that has a twin from that one's change. Only those without one stay. */
function moveToTwins(twins: Int32Array, squares: Float64Array, changes: Float64Array): void {
  for (let old = 0; old < twins.length; old++) {
    if (twins[old] === NO_TWIN) continue;
    changes[twins[old]] -= squares[old];
    squares[old] = 0;
  }
}

/**
 * A guess at the 95% bound of the energy less those of the bases, kcal/mol. It is no bar until refined solves have scaled it.
 * Undefined without bases, and without salt, where the flux is not solved for.
 */
export function likelyErrorOfChange(solved: SolvedBoundary): number | undefined {
  if (solved.bases.length === 0) return undefined;
  const [changes, ...ofBases] = [solved, ...solved.bases].map(
    ({ densities: { fluxes } }) => fluxes && products(fluxes, fluxes),
  );
  if (!changes) return undefined;
  const { nodes, tree, spacing } = solved.representation.boundary;
  const { coulombConstant, epsIn } = solved.problem.model;
  let integral = 0;
  for (const [index, base] of solved.bases.entries()) {
    const lost = ofBases[index] as Float64Array;
    moveToTwins(tree.stocks[index].twins, lost, changes);
    integral += integralOfSquares(base.representation.boundary.nodes, lost);
  }
  integral += integralOfSquares(nodes, changes);
  return BOUND.atUnitSpacing * spacing ** BOUND.order * coulombConstant * epsIn * Math.sqrt(integral);
}
