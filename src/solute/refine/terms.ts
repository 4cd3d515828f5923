import type { Method } from '../../solvers/solver.ts';
import type { Fineness } from './precision.ts';
import type { Solve } from './request.ts';
import type { Target } from './target.ts';
import type { TermSolve } from './term-solve.ts';

/** Bytes at any spacing. */
export interface Footprint {
  /** Of what must be held at once. */
  largest(spacing: number): number;
  /** Of all the terms together. */
  all(spacing: number): number;
}

/** Solves all the terms of one request, once for each step of its refinement. */
export interface TermSolver<Extra> extends Disposable {
  /** It is refused if it would not fit in memory. */
  firstStep(target: Target): Promise<Fineness>;
  /** The step that follows `solves`, at or near `spacing`. @param allowed the error, kcal/mol */
  nextStep(solves: readonly Solve<Extra>[], spacing: number, allowed: number): Fineness;
  /** What a precision is relative to, kcal/mol. */
  magnitudeOf(solve: Solve<unknown>, signs: readonly number[]): number;
  /** @param wanted the spacing near which it must hold */
  footprint(method: Method, wanted: number): Promise<Footprint>;
  /**
   * @param level how many solves came before; each has a lattice with another offset
   * @param keep whether there is room to keep the solutions as the next ones' first guesses
   */
  solve(method: Method, spacing: number, level: number, keep: boolean): Promise<TermSolve<Extra>[]>;
}
