import type { Job } from '../../../core/job.ts';
import { finestSpacing, memoryBudget } from '../../solvers/memory.ts';
import type { Method } from '../../solvers/solver.ts';
import { LONGEST_STEP } from './ladder.ts';
import type { Estimate, Request, Solve } from './request.ts';
import { signedSum } from './sums.ts';
import type { TermSolver } from './terms.ts';

/** What memory allows of a solve that is wanted. */
export interface Room {
  /** The spacing that was wanted, or else the finest that fits, if any does. */
  readonly spacing: number | undefined;
  /** Whether solutions at a spacing can be kept as first guesses: only where the longest next step still fits. */
  canKeep(spacing: number): boolean;
}

/** The solves of one request so far, from coarse to fine. */
export class Series<Extra> {
  readonly solves: Solve<Extra>[] = [];
  readonly signs: readonly number[];
  readonly terms: TermSolver<Extra>;
  /** By level. */
  readonly #ahead = new Map<number, Solve<Extra>>();

  constructor(request: Request<Extra>, terms: TermSolver<Extra>) {
    this.signs = request.terms.map(({ sign }) => sign);
    this.terms = terms;
  }

  async roomFor(job: Job, method: Method, wanted: number): Promise<Room> {
    const { largest, all } = await this.terms.footprint(method, wanted);
    return {
      spacing: largest(wanted) <= memoryBudget(job) ? wanted : finestSpacing(job, largest, wanted),
      canKeep: (spacing) => all(spacing) + largest(spacing / LONGEST_STEP) <= memoryBudget(job),
    };
  }

  async solveAt(spacing: number, method: Method, keep: boolean): Promise<Solve<Extra>> {
    const level = this.solves.length;
    const ahead = this.#ahead.get(level);
    const solve = ahead?.spacing === spacing ? ahead : await this.#solve(level, spacing, method, keep);
    this.solves.splice(this.solves.findLastIndex((other) => other.spacing >= spacing) + 1, 0, solve);
    return solve;
  }

  /** A solve out of turn. It joins the series if its level is reached, at that spacing. */
  async solveAhead(level: number, spacing: number, method: Method): Promise<Solve<Extra>> {
    const solve = await this.#solve(level, spacing, method, false);
    this.#ahead.set(level, solve);
    return solve;
  }

  async #solve(level: number, spacing: number, method: Method, keep: boolean): Promise<Solve<Extra>> {
    const started = performance.now();
    const terms = await this.terms.solve(method, spacing, level, keep);
    const seconds = (performance.now() - started) / 1000;
    return { spacing, value: signedSum(terms, this.signs), terms, seconds };
  }
}

/** Of one solve alone, whose error is known from elsewhere or not at all. */
export function estimateOf<Extra>(finest: Solve<Extra>, error: number | null): Estimate<Extra> {
  const withSigns = (signs: readonly number[]) => ({ value: signedSum(finest.terms, signs), error });
  return { value: finest.value, error, solves: [{ ...finest, weight: 1 }], finest, withSigns };
}
