import type { Planner } from '../core/solution.ts';
import { type TreecodeSettings, treecodeFor } from '../treecode/accuracy.ts';
import { cavityPreconditioner } from './cavity-modes.ts';
import { planBoundary } from './plan.ts';
import { vertexWeights } from './weights.ts';

/** Spacings. Crossings of different grid lines can nearly coincide, and would stall the iteration. */
const CLOSEST_PAIR = 0.75;

/** An energy's error is this much smaller than the residual that GMRES leaves. */
const RESIDUAL_PER_PRECISION = 5;

/**
 * For the sums among the nodes, which every iteration repeats. They can be far rougher than the energy is to be:
 * constants are made exact, and the rest of the error averages out over the surface.
 */
export function surfaceTreecode(precision: number): TreecodeSettings {
  const digits = Math.min(6, Math.max(3, -Math.log10(precision)));
  const order = Math.round(1.5 * digits - 1.4);
  return { openingAngle: 1.3 - 0.13 * digits, order, leafSize: 16 + 5 * order };
}

/** Juffer's equations with the crossings as quadrature nodes, made exact for constants. */
export const planBem: Planner = async (job, problem, { precision }) => {
  const { crossings, components, lattice } = problem.surface;
  return await planBoundary(job, problem, {
    nodes: { ...crossings, weights: await vertexWeights(job, problem.surface) },
    components,
    spacing: lattice.spacing,
    floor: CLOSEST_PAIR * lattice.spacing,
    exactConstants: true,
    treecode: surfaceTreecode(precision),
    offSurface: treecodeFor(8 * precision),
    residual: RESIDUAL_PER_PRECISION * precision,
    precondition: cavityPreconditioner,
  });
};
