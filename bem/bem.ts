import type { Planner } from '../core/solution.ts';
import { treecodeFor } from '../treecode/accuracy.ts';
import { cavityPreconditioner } from './cavity-modes.ts';
import { planBoundary } from './plan.ts';

/** Spacings. Crossings of different grid lines can nearly coincide, and would stall the iteration. */
const CLOSEST_PAIR = 0.75;

/**
 * Juffer's equations with the crossings as quadrature nodes: the trapezoidal rule in each coordinate plane under
 * a partition of unity (after Beale, Ying and Wilson 2016), made exact for constants.
 */
export const planBem: Planner = (job, problem, { precision }) => {
  const { crossings, components, lattice } = problem.surface;
  return planBoundary(job, problem, {
    nodes: crossings,
    components,
    spacing: lattice.spacing,
    floor: CLOSEST_PAIR * lattice.spacing,
    exactConstants: true,
    treecode: treecodeFor(100 * precision),
    offSurface: treecodeFor(10 * precision),
    residual: 5 * precision,
    precondition: cavityPreconditioner,
  });
};
