import type { Model } from '../core/model.ts';
import type { Planner, Problem } from '../core/solution.ts';
import type { Component } from '../core/surface.ts';
import { treecodeFor } from '../treecode/accuracy.ts';
import type { Quadrature } from './boundary.ts';
import { cavityPreconditioner } from './cavity-modes.ts';
import { contrastOf } from './contrast.ts';
import { type BoundaryScheme, planBoundary } from './plan.ts';
import { correctableResidual } from './reciprocity.ts';
import { vertexWeights } from './weights.ts';

/** Spacings. Crossings of different grid lines can nearly coincide, and would stall the iteration. */
const CLOSEST_PAIR = 0.75;

/** An energy's error is this much smaller than the residual that GMRES leaves. */
const RESIDUAL_PER_PRECISION = 3.5;

/**
 * For the sums among the nodes, which every iteration repeats: the error that each setting leaves in the energy of
 * a sphere, where it does not average out as on a protein. Even orders are no better than the odd one below.
 */
const SURFACE_SUMS = [
  { error: 6e-4, order: 5, openingAngle: 0.92 },
  { error: 2e-4, order: 5, openingAngle: 0.8 },
  { error: 1e-4, order: 5, openingAngle: 0.7 },
  { error: 4e-5, order: 7, openingAngle: 0.7 },
  { error: 1e-5, order: 9, openingAngle: 0.68 },
  { error: 0, order: 11, openingAngle: 0.6 },
];

/** The sums off the surface are made once, and their errors average out over the charges, so they can be looser. */
const OFF_SURFACE = { perPrecision: 8, loosest: 2e-3 };

/** The leaf size at which the near and the far field cost about the same. */
const leafSizeFor = (order: number): number => 5 * order - 6;

/** How carefully to sum and to iterate, so that the energy's relative error from these is `precision`. */
export function solvingFor(precision: number): Pick<BoundaryScheme, 'treecode' | 'offSurface' | 'residual'> {
  const { order, openingAngle } = SURFACE_SUMS.find(({ error }) => error <= precision) ?? SURFACE_SUMS[0];
  return {
    treecode: { openingAngle, order, leafSize: leafSizeFor(order) },
    offSurface: treecodeFor(Math.min(OFF_SURFACE.loosest, OFF_SURFACE.perPrecision * precision)),
    residual: RESIDUAL_PER_PRECISION * precision,
  };
}

/** Å. The energy feels errors in the flux by about 1 + (κ × this)² / ε: hardly at all in water at 0.15 M. */
const SCREENING_LENGTH = 2;

/** In a thin layer of ions the screened sums no longer cancel the Coulomb ones, errors and all. */
function screenedPrecision(precision: number, { kappa, epsIn, epsOut }: Model): number {
  // Rounded, or the least salt would push a precision that just meets one setting into the next, at twice the cost.
  return precision / Math.round(1 + ((kappa * SCREENING_LENGTH) ** 2 * epsIn) / epsOut);
}

/** Juffer's equations with crossings as quadrature nodes, made exact for constants. */
export function schemeOn(
  nodes: Quadrature,
  components: readonly Component[],
  { surface, model }: Problem,
  precision: number,
): BoundaryScheme {
  const { spacing } = surface.lattice;
  return {
    nodes,
    components,
    spacing,
    regularisationRadius: CLOSEST_PAIR * spacing,
    exactConstants: true,
    ...solvingFor(screenedPrecision(precision, model)),
    energyResidual: correctableResidual(contrastOf(model), precision),
    precondition: cavityPreconditioner,
  };
}

/** On all the crossings of one lattice. */
export const planBem: Planner = async (job, problem, { precision }) => {
  const { crossings, components } = problem.surface;
  const nodes = { ...crossings, weights: await vertexWeights(job, problem.surface) };
  return await planBoundary(job, problem, schemeOn(nodes, components, problem, precision));
};
