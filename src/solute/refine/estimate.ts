// A solvation energy, or a signed sum of them, with its error bar: written once, for every solver.

import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { DEFAULT_SPACING } from '../../options/accuracy.ts';
import { flagOf } from '../../options/option.ts';
import { solvesOnce } from '../../solvers/choose.ts';
import { isGradable } from '../change/families.ts';
import { LoneAtomTerms, loneAtomsOf } from './lone-atoms.ts';
import { refine } from './refine.ts';
import type { Estimate, Request } from './request.ts';
import { estimateOf, Series } from './series.ts';
import type { TermSolve } from './term-solve.ts';
import type { TermSolver } from './terms.ts';
import { UniformTerms } from './uniform.ts';

export type { Estimate, Request };

async function termSolverFor<Extra>(request: Request<Extra>): Promise<TermSolver<Extra>> {
  if (request.accuracy.spacing !== undefined) return new UniformTerms(request);
  if (isGradable(request)) return new (await import('../change/graded-terms.ts')).GradedTerms(request);
  const lone = loneAtomsOf(request);
  return lone.length > 0 ? new LoneAtomTerms(request, lone) : new UniformTerms(request);
}

/** Solves at the given spacing, or else on finer and finer grids until the error bar meets the tolerance. */
export async function estimateEnergy<Extra>(job: Job, request: Request<Extra>): Promise<Estimate<Extra>> {
  const { method, accuracy, mean, kept } = request;
  using terms = await termSolverFor(request);
  const series = new Series(request, terms);
  // The terms' models may differ, as in salt, and one without an order leaves the sum without a bar.
  const orders = request.terms.map(({ solute }) => method.solver.order(method.settings, solute.model));
  const order = orders.includes(null) ? null : orders[0];
  if (accuracy.spacing === undefined && order !== null) {
    if (mean && isGradable(request))
      return await (await import('../change/frame.ts')).estimateFrame(job, request, series, { mean, order });
    if (kept && isGradable(request))
      return await (await import('../change/pose.ts')).estimatePose(job, request, series, { kept, order });
    return await refine(job, request, series, order);
  }

  if (accuracy.spacing === undefined && !solvesOnce(method, request.terms[0].solute.model)) {
    const why = `${method.solver.name} can give no error bar with these settings`;
    const asked = (['tolerance', 'absoluteTolerance'] as const).find((key) => accuracy[key] !== undefined);
    if (asked) throw new InputError(`${why}, so it cannot meet ${flagOf(asked)}; give --spacing instead`);
    job.warn(`${why}; this is one solve at ${DEFAULT_SPACING} Å`);
  }
  return estimateOf(await series.solveAt(accuracy.spacing ?? DEFAULT_SPACING, method, false), null);
}

/** A number of one term's solves, combined with the weights that gave the estimate. */
export function combined<Extra>(
  { solves }: Estimate<Extra>,
  term: number,
  of: (solve: TermSolve<Extra>) => number,
): number {
  return solves.reduce((sum, { weight, terms }) => sum + weight * of(terms[term]), 0);
}

/** Each atom's share of one term's energy, combined likewise, kcal/mol. */
export function combinedShares<Extra>(estimate: Estimate<Extra>, term: number): Float64Array {
  return estimate.finest.terms[term].shares.map((_, atom) =>
    combined(estimate, term, ({ shares }) => shares[atom]),
  );
}

/** The part of those shares that is the term's own vacuum state: 0 but in a cycle whose solutes have one. */
export function combinedVacuumShares<Extra>(estimate: Estimate<Extra>, term: number): Float64Array {
  return estimate.finest.terms[term].shares.map((_, atom) =>
    combined(estimate, term, ({ vacuumShares }) => vacuumShares?.[atom] ?? 0),
  );
}

/** A solve as results list it. */
export interface SolveSummary {
  /** Å. */
  readonly spacing: number;
  readonly energy: number;
  /** The result is the sum of weight × energy over the solves. */
  readonly weight: number;
  readonly iterations: number;
  readonly seconds: number;
}

export function summarise<Extra>(
  { solves }: Estimate<Extra>,
  convert: (kcal: number) => number,
): SolveSummary[] {
  return solves.map(({ spacing, value, weight, terms, seconds }) => ({
    spacing,
    energy: convert(value),
    weight,
    iterations: terms.reduce((sum, { convergence }) => sum + convergence.iterations, 0),
    seconds,
  }));
}
