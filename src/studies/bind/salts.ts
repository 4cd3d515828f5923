import { fittedSlope } from '../../../core/convergence.ts';

/**
 * The weights whose sum with one value for each of `salts` is the least-squares slope against ln I. A salt of 0 has
 * no logarithm, and no weight. Nothing comes back unless two salts have one.
 */
export function slopeWeights(salts: readonly number[]): number[] | undefined {
  const positive = salts.filter((salt) => salt > 0);
  if (positive.length < 2) return undefined;
  const logarithms = positive.map(Math.log);
  return salts.map((salt) =>
    fittedSlope(
      logarithms,
      positive.map((each) => Number(each === salt)),
    ),
  );
}
