// Signed sums over the terms of a solve.

import { inner } from '../../../core/arrays.ts';
import type { ErrorLaw } from './error-law.ts';
import { ErrorModel, type Level } from './error-model.ts';
import type { TermSolve } from './term-solve.ts';

type Energies = readonly { readonly energy: number }[];

export function signedSum(terms: Energies, signs: readonly number[]): number {
  return terms.reduce((sum, { energy }, term) => sum + signs[term] * energy, 0);
}

/** What the sum would be if nothing cancelled. */
export function magnitudeOf(terms: Energies, signs: readonly number[]): number {
  return terms.reduce((sum, { energy }, term) => sum + Math.abs(signs[term] * energy), 0);
}

/** The levels combined with weights that were chosen for another sum. The bound grows by what that costs. */
export function reweighed(
  levels: readonly Level[],
  law: ErrorLaw,
  weights: readonly number[],
): { value: number; error: number } {
  const best = new ErrorModel(levels, law).combine();
  const value = levels.reduce((sum, level, index) => sum + weights[index] * level.value, 0);
  return { value, error: best.error + Math.abs(value - best.value) };
}

/** Undefined where no term tells one. The changes of a cycle are at one place, where their errors cancel. */
export function likelyErrorOf(
  terms: readonly TermSolve<unknown>[],
  signs: readonly number[],
): number | undefined {
  const variances = terms.map(({ likelyError = 0 }) => likelyError ** 2);
  return Math.sqrt(Math.abs(inner(signs, variances))) || undefined;
}
