// A solvation energy, or a signed sum of them, with its error bar: written once, for every solver.
import { InputError } from '../../../core/errors.ts';
import { rounded } from '../../format.ts';
import { DEFAULT_SPACING, DEFAULT_TOLERANCE } from '../../options/accuracy.ts';
import { flagOf, type OptionGroup } from '../../options/option.ts';
import { finestSpacing, memoryBudget } from '../../solvers/memory.ts';
import type { Method } from '../../solvers/solver.ts';
import type { Study } from '../study.ts';
import { ErrorModel, type Level } from './error-model.ts';
import { firstSpacing, nextSpacing } from './ladder.ts';
import { Patches } from './patches.ts';
import { type Observer, type Term, type TermSolve, TermSolver } from './solves.ts';
import { joined, magnitudeOf, reweighed, signedSum } from './sums.ts';

/** A study that takes the `accuracyOptions`. It is told the tolerances that were used, and of one that was missed. */
export type AccurateStudy = Pick<
  Study<OptionGroup>,
  'job' | 'convert' | 'units' | 'parameters' | 'failures'
> & {
  readonly options: {
    readonly spacing?: number;
    readonly tolerance?: number;
    readonly absoluteTolerance?: number;
  };
};

export interface Request<Extra> {
  readonly method: Method;
  /** All are solved on the first one's lattice, so that their noise cancels where their surfaces agree. */
  readonly terms: readonly Term[];
  /** The absolute tolerance, in `unit`, if the options give no tolerance at all. */
  readonly defaultAbsolute: number;
  /** What 1 kcal/mol is in the unit of the absolute tolerance, and that unit's name. Default: the result's unit. */
  readonly unit?: { readonly perKcal: number; readonly name: string };
  /** An exact part of the quantity that the relative tolerance refers to, such as a Coulomb energy, kcal/mol. */
  readonly offset?: number;
  readonly observe: Observer<Extra>;
}

/** All the terms on one lattice. */
export interface Solve<Extra> {
  /** Å. */
  readonly spacing: number;
  /** The signed sum, kcal/mol. */
  readonly value: number;
  readonly terms: readonly TermSolve<Extra>[];
  readonly seconds: number;
}

export interface Estimate<Extra> {
  /** The signed sum, without the offset, kcal/mol. */
  readonly value: number;
  /** A 95% bound; null at one given spacing, and for a solver that can give none. */
  readonly error: number | null;
  /** From coarse to fine. `value` is the sum of weight × value over them. */
  readonly solves: readonly (Solve<Extra> & { readonly weight: number })[];
  readonly finest: Solve<Extra>;
  /** Another signed sum of the same solves, with the same weights. A term of sign 0 is solved for this alone. */
  withSigns(signs: readonly number[]): Pick<Estimate<Extra>, 'value' | 'error'>;
}

/** The treecode, the iteration and the box get this share of the error that is allowed. */
const PRECISION_SHARE = 0.12;
/** The first solve's grid is coarse, and its weight small. */
const FIRST_PRECISION_SHARE = 0.3;
/** Single precision ends the gains at the first, and the second costs next to nothing. */
const PRECISIONS = { finest: 1e-6, coarsest: 1e-3 };
/** For a first solve, where nothing is known yet of how much the terms cancel. */
const BLIND_PRECISION = 2e-5;
/** A difference starts as if its tolerance were this much tighter: a solve too coarse to count is wasted. */
const DIFFERENCE_TIGHTENING = 0.25;
const MOST_SOLVES = 10;

class Refinement<Extra> implements Disposable {
  readonly solves: Solve<Extra>[] = [];
  readonly #study: AccurateStudy;
  readonly #unit: NonNullable<Request<Extra>['unit']>;
  readonly #request: Request<Extra>;
  readonly #solver: TermSolver<Extra>;

  constructor(study: AccurateStudy, request: Request<Extra>) {
    this.#study = study;
    this.#unit = request.unit ?? { perKcal: study.convert(1), name: study.units.energy };
    this.#request = request;
    this.#solver = new TermSolver(request.terms, request.observe);
  }

  async solveAt(spacing: number, method: Method, keep: boolean): Promise<Solve<Extra>> {
    const started = performance.now();
    const { terms } = this.#request;
    const solved = await this.#solver.solve(
      terms[0].solute.lattice(spacing, this.solves.length),
      method,
      keep,
    );
    const value = signedSum(
      solved,
      terms.map(({ sign }) => sign),
    );
    const solve = { spacing, value, terms: solved, seconds: (performance.now() - started) / 1000 };
    this.solves.push(solve);
    return solve;
  }

  async refine(order: number): Promise<Estimate<Extra>> {
    const { job, options, parameters, failures } = this.#study;
    const { method, terms, defaultAbsolute, offset = 0 } = this.#request;
    const asked = options.tolerance !== undefined || options.absoluteTolerance !== undefined;
    const relative = options.tolerance ?? (asked ? 0 : DEFAULT_TOLERANCE);
    const absolute = options.absoluteTolerance ?? (asked ? 0 : defaultAbsolute);
    Object.assign(parameters, { tolerance: relative || null, absoluteTolerance: absolute || null });
    const allowedAt = (value: number): number =>
      Math.max(absolute / this.#unit.perKcal, relative * Math.abs(value + offset));

    const [{ solute }] = terms;
    const tightening = terms.length > 1 ? DIFFERENCE_TIGHTENING : 1;
    let spacing = Math.min(
      firstSpacing(solute.molecule, solute.model.probe, (relative || DEFAULT_TOLERANCE) * tightening),
      method.solver.coarsestSpacing?.(method.settings) ?? Infinity,
    );
    // With few charges the treecode's errors do not average out, and a solve is cheap.
    const care = Math.min(1, Math.max(0.25, solute.molecule.atomCount / 300));
    let precision =
      care * (terms.length === 1 && relative ? FIRST_PRECISION_SHARE * relative : BLIND_PRECISION);
    await solute.requireMemory(method, spacing);
    const patches = new Patches(joined(terms.map((term) => term.solute.molecule.positions)));
    const profile = method.solver.errorProfile ?? { order, scatter: 1, bias: 3 };
    const signs = terms.map(({ sign }) => sign);
    const slacks: number[] = [];
    const levels: Level[] = [];
    const levelOf = (index: number, by: readonly number[]): Level => {
      const solve = this.solves[index];
      const shares = solve.terms.map((term) => term.shares);
      return {
        spacing: solve.spacing,
        value: signedSum(solve.terms, by),
        patches: patches.sums(joined(shares, by)),
        slack: slacks[index] * magnitudeOf(solve.terms, by),
      };
    };
    for (;;) {
      precision = Math.min(PRECISIONS.coarsest, Math.max(PRECISIONS.finest, precision));
      const precise = { ...method, settings: { ...method.settings, precision } };
      const memory = await this.#memory(precise);
      const fitting =
        memory.largest(spacing) <= memoryBudget(job) ? spacing : finestSpacing(job, memory.largest, spacing);
      const isLimited = levels.length > 0 && fitting !== spacing;
      if (isLimited) spacing = Math.min(fitting ?? Infinity, levels[levels.length - 1].spacing);
      // A first guess is a luxury: it is kept only where the finest next step would still fit beside it.
      const keep = memory.all(spacing) + memory.largest(spacing / 2.4) <= memoryBudget(job);
      const solve = await this.solveAt(spacing, precise, keep);
      slacks.push(precision / Math.sqrt(care));
      levels.push(levelOf(levels.length, signs));

      const model = new ErrorModel(levels, profile);
      const { weights, value, error } = model.combine();
      const allowed = allowedAt(value);
      if ((model.isSettled && error <= allowed) || isLimited || levels.length >= MOST_SOLVES) {
        const solves = this.solves.map((each, index) => ({ ...each, weight: weights[index] }));
        if (error > allowed) failures.push(this.#failure(error, allowed, isLimited));
        const withSigns = (others: readonly number[]) =>
          reweighed(
            levels.map((_, index) => levelOf(index, others)),
            profile,
            weights,
          );
        return { value, error, solves, finest: solve, withSigns };
      }
      spacing = nextSpacing(
        model,
        levels.map((level) => level.spacing),
        allowed,
        terms.length > 1,
      );
      precision = (care * PRECISION_SHARE * allowed) / (magnitudeOf(solve.terms, signs) || 1);
    }
  }

  [Symbol.dispose](): void {
    this.#solver[Symbol.dispose]();
  }

  /** Bytes at any spacing: of the largest term, and of all together. */
  async #memory(method: Method): Promise<Record<'largest' | 'all', (spacing: number) => number>> {
    const each: ((spacing: number) => number)[] = [];
    for (const { solute } of this.#request.terms) each.push(await solute.memory(method));
    return {
      largest: (spacing) => Math.max(...each.map((bytes) => bytes(spacing))),
      all: (spacing) => each.reduce((sum, bytes) => sum + bytes(spacing), 0),
    };
  }

  #failure(error: number, allowed: number, isLimited: boolean): string {
    const { perKcal, name } = this.#unit;
    const { spacing } = this.solves[this.solves.length - 1];
    const cause = isLimited
      ? `a grid finer than ${spacing} Å does not fit in memory; raise --max-memory or loosen the tolerance`
      : `${MOST_SOLVES} solves, down to ${spacing} Å, did not settle; loosen the tolerance`;
    return `the error bar is ${rounded(error * perKcal, 2)} ${name}, and the tolerance allows ${rounded(allowed * perKcal, 2)}: ${cause}`;
  }
}

/** Solves at the given spacing, or else on finer and finer grids until the error bar meets the tolerance. */
export async function estimateEnergy<Extra>(
  study: AccurateStudy,
  request: Request<Extra>,
): Promise<Estimate<Extra>> {
  const { job, options } = study;
  const { method } = request;
  using refinement = new Refinement(study, request);
  const order = method.solver.order(method.settings, request.terms[0].solute.model);
  if (options.spacing === undefined && order !== null) return await refinement.refine(order);

  const file = method.solver.givenSurface?.(method.settings);
  if (file !== undefined && request.terms.length > 1) {
    throw new InputError('one mesh cannot bound all the molecules of this command; leave out --mesh', {
      file,
    });
  }
  if (options.spacing === undefined && file === undefined) {
    const why = `${method.solver.name} can give no error bar with these settings`;
    const asked = (['tolerance', 'absoluteTolerance'] as const).find((key) => options[key] !== undefined);
    if (asked) throw new InputError(`${why}, so it cannot meet ${flagOf(asked)}; give --spacing instead`);
    job.warn(`${why}; this is one solve at ${DEFAULT_SPACING} Å`);
  }
  const finest = await refinement.solveAt(options.spacing ?? DEFAULT_SPACING, method, false);
  const withSigns = (signs: readonly number[]) => ({ value: signedSum(finest.terms, signs), error: null });
  return { value: finest.value, error: null, solves: [{ ...finest, weight: 1 }], finest, withSigns };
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
