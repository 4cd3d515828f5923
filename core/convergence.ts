import { meanOf } from './arrays.ts';

/** The slope of the least-squares line through the points (x, y). */
export function fittedSlope(xs: readonly number[], ys: readonly number[]): number {
  const mean = meanOf(xs);
  const covariance = xs.reduce((sum, x, index) => sum + (x - mean) * ys[index], 0);
  return covariance / xs.reduce((sum, x) => sum + (x - mean) ** 2, 0);
}

/** The p of error ∝ spacingᵖ. */
export function fittedOrder(spacings: readonly number[], errors: readonly number[]): number {
  const logarithm = (value: number): number => Math.log(Math.abs(value));
  return fittedSlope(spacings.map(logarithm), errors.map(logarithm));
}
