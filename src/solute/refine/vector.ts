// Refinement that bounds each of many results, for every solver.
import { InputError } from '../../../core/errors.ts';
import type { Lattice } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { rounded } from '../../../core/text.ts';
import { DEFAULT_TOLERANCE } from '../../options/accuracy.ts';
import { finestSpacing, memoryBudget } from '../../solvers/memory.ts';
import { type Method, withPrecision } from '../../solvers/solver.ts';
import type { Solute } from '../solute.ts';
import { errorLawOf } from './error-law.ts';
import { firstSpacing, inTime, nextSpacing } from './ladder.ts';
import { nextPrecision } from './precision.ts';
import { MOST_SOLVES, whyUnfinished } from './refine.ts';
import { type Pool, type VectorLevel, VectorModel } from './vector-model.ts';

export interface VectorSolve<Extra> extends VectorLevel {
  readonly extra: Extra;
  readonly seconds: number;
}

/** A surface that `solve` makes finer where it matters. Spacings are then its finest, and `solve` is given its coarsest lattice. */
export interface Graded {
  /** To start from, Å. */
  readonly spacing: number;
  /** As a share of the coarsest. */
  readonly finestSize: number;
  /** How many times the coarsest lattice's nodes it has. */
  readonly nodeFactor: number;
}

export interface VectorRequest<Extra> {
  readonly graded?: Graded;
  readonly solute: Solute;
  readonly method: Method;
  /** One solve at this spacing, Å, in place of refinement. */
  readonly spacing?: number;
  /** s. */
  readonly timeLimit?: number;
  /** The error that each result may have, and the unit of both. */
  readonly tolerance: number;
  readonly unit: string;
  /** An error from elsewhere, for which the bars must leave room. */
  readonly reserve?: number;
  /** Of the largest energy that goes into a result, in that unit. */
  readonly magnitude: number;
  solve(lattice: Lattice, method: Method): Promise<{ values: Float64Array; extra: Extra }>;
  /** Which results are alike, by the finest solve. */
  pool(finest: Extra): Pool;
  /** Whether a result is to meet the tolerance. Default: each that has a value. */
  isHeld?(finest: Extra, result: number): boolean;
}

export interface VectorEstimate<Extra> {
  readonly values: Float64Array;
  /** 95% bounds; null after a single solve. */
  readonly errors: Float64Array | null;
  /** From coarse to fine. `values` is the sum of weight × values over them. */
  readonly solves: readonly (VectorSolve<Extra> & { readonly weight: number })[];
  /** Why the error bars do not meet the tolerance, if they do not. */
  readonly failure?: string;
}

/** One site's noise does not average out over charges, so it starts as a protein would for a tolerance this much tighter. */
const SITE_TIGHTENING = 0.1;
/** The first solve cannot be given up for a time limit, so it is never a fine one. */
const TIGHTEST_START = 3e-4;

/** Of a uniform lattice, Å. */
export function startingSpacing({
  solute,
  method,
  tolerance,
  magnitude,
}: Pick<VectorRequest<unknown>, 'solute' | 'method' | 'tolerance' | 'magnitude'>): number {
  const wanted = (SITE_TIGHTENING * tolerance) / (magnitude || 1);
  const relative = Math.min(DEFAULT_TOLERANCE, Math.max(TIGHTEST_START, wanted));
  const coarsest = method.solver.coarsestSpacing?.(method.settings) ?? Infinity;
  return Math.min(firstSpacing(solute.molecule, solute.model.probe, relative), coarsest);
}

async function solveAt<Extra>(
  request: VectorRequest<Extra>,
  method: Method,
  spacing: number,
  shift: number,
): Promise<VectorSolve<Extra>> {
  const started = performance.now();
  const solved = await request.solve(
    request.solute.lattice(spacing / (request.graded?.finestSize ?? 1), shift),
    method,
  );
  return { ...solved, spacing, seconds: (performance.now() - started) / 1000 };
}

function alone<Extra>(solve: VectorSolve<Extra>, failure?: string): VectorEstimate<Extra> {
  return { values: solve.values, errors: null, solves: [{ ...solve, weight: 1 }], failure };
}

/** Solves at the given spacing, or else on finer and finer grids until every error bar meets the tolerance. */
export async function estimateVector<Extra>(
  job: Job,
  request: VectorRequest<Extra>,
): Promise<VectorEstimate<Extra>> {
  const {
    solute,
    graded,
    tolerance,
    magnitude,
    unit,
    reserve = 0,
    timeLimit = Infinity,
    isHeld = () => true,
  } = request;
  const { solver, settings } = request.method;
  if (request.spacing !== undefined) return alone(await solveAt(request, request.method, request.spacing, 0));
  const order = solver.order(settings, solute.model);
  if (order === null)
    throw new InputError(
      `${solver.name} can give no error bar with these settings, so it cannot meet a tolerance; give --spacing instead`,
    );

  const { setting, solverError } = nextPrecision(solute.molecule.atomCount, tolerance, magnitude);
  const method = withPrecision(request.method, setting);
  const solves = [await solveAt(request, method, graded?.spacing ?? startingSpacing(request), 0)];
  const uniformBytes = await solute.memory(method);
  const bytesAt = (spacing: number): number =>
    uniformBytes(graded ? spacing / graded.finestSize / Math.sqrt(graded.nodeFactor) : spacing);
  for (;;) {
    const finest = solves[solves.length - 1];
    const model = new VectorModel(
      solves,
      errorLawOf(solver, order, solute.model),
      request.pool(finest.extra),
    );
    const errors = model.errors.map((error) => Math.hypot(error, solverError * magnitude));
    const widest = errors.reduce(
      (most, error, at) => (error > most && isHeld(finest.extra, at) ? error : most),
      0,
    );
    const worst = Math.hypot(widest, reserve);
    const miss =
      worst > tolerance
        ? `the widest error bar is ${rounded(worst, 2)} ${unit}, and the tolerance allows ${rounded(tolerance, 2)}`
        : !model.isSettled && 'too few grids were solved to trust the error bars';
    const ended = (why: string): VectorEstimate<Extra> => {
      const failure = miss ? `${miss}: ${why}` : undefined;
      if (solves.length === 1) return alone(finest, failure);
      return {
        values: model.values,
        errors,
        solves: solves.map((solve, at) => ({ ...solve, weight: model.weights[at] })),
        failure,
      };
    };
    if (!miss || solves.length >= MOST_SOLVES) return ended(whyUnfinished(finest.spacing, false));

    const outlook = {
      willSettle: model.willSettle,
      errorAfter: (next: number) => Math.hypot(widest * model.shareAfter(next), reserve),
    };
    const spacings = solves.map(({ spacing }) => spacing);
    const wanted = inTime(nextSpacing(outlook, spacings, tolerance, false), finest, timeLimit - job.seconds);
    const spacing = bytesAt(wanted) <= memoryBudget(job) ? wanted : finestSpacing(job, bytesAt, wanted);
    if (spacing === undefined || spacing >= finest.spacing) return ended(whyUnfinished(finest.spacing, true));
    const next = await job.until(timeLimit, () => solveAt(request, method, spacing, solves.length));
    if (!next) return ended(`${timeLimit} s have passed; raise --time-limit or loosen the tolerance`);
    solves.push(next);
  }
}
