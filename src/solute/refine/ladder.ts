// Which spacings to solve at. The choices here decide how long a run takes, and the error model how right it is.
import { largestOf } from '../../../core/arrays.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { holderRadii, SPACINGS_A_RADIUS, smallCharges } from '../balls.ts';
import { type ErrorLaw, growth } from './error-law.ts';
import type { ErrorModel } from './error-model.ts';

/** At this relative tolerance a protein starts at this spacing, Å: the coarsest at which errors follow their law. */
const USUAL_TOLERANCE = 0.002;
const USUAL_SPACING = 1.12;

/** Each solve is at least this much finer than the last, or no bias could show: the second, and any later one. */
export const FIRST_STEP = 1.3;
const LEAST_STEP = 1.12;

/** A next solve aims this far below the bound that is asked for, so that it is seldom followed by another. */
const AIM = 0.82;
/** A finer step would rest on a guess too far from what was measured. */
export const LONGEST_STEP = 2.3;
/** The same for the second solve, where the noise is only guessed. */
const LONGEST_FIRST_STEP = 1.75;

/** Two digits, or three where those would be far apart. */
export function tidy(spacing: number): number {
  const isLow = spacing / 10 ** Math.floor(Math.log10(spacing)) < 2;
  return Number(spacing.toPrecision(isLow && spacing < 1 ? 3 : 2));
}

/** Å. Noise averages out over the charges, so a large molecule starts coarser, but every grid must see its shape. */
export function firstSpacing(molecule: Molecule, probe: number, tolerance: number): number {
  const { atomCount, radii } = molecule;
  const looseness = tolerance / USUAL_TOLERANCE;
  const bySize = Math.min(1, Math.max(0.65, (atomCount / 600) ** 0.2));
  const expected = USUAL_SPACING * bySize * looseness ** (looseness > 1 ? 0.18 : 0.3);
  const widestAtom = largestOf(radii);
  const forShape = Math.min(expected, 0.9 * widestAtom, Math.max(0.5, 1.2 * probe));
  // A charge that no wider ball holds could lie between the nodes, and lose its whole energy on every grid alike.
  const holders = holderRadii(molecule, smallCharges(molecule, forShape / SPACINGS_A_RADIUS));
  return tidy(
    holders.reduce((least, radius) => Math.min(least, SPACINGS_A_RADIUS * radius || Infinity), forShape),
  );
}

/**
 * The coarsest spacing, after those so far, that is likely to bring the bound down to `allowed`.
 * @param isDifference whether large energies cancel, so that one solve says little of the error that is left
 */
export function nextSpacing(
  model: Pick<ErrorModel, 'willSettle' | 'errorAfter'> & Partial<Pick<ErrorModel, 'isCreased'>>,
  spacings: readonly number[],
  allowed: number,
  isDifference: boolean,
): number {
  const last = spacings[spacings.length - 1];
  if (!model.willSettle || (isDifference && spacings.length === 1)) return tidy(last / FIRST_STEP);
  let spacing = last / (spacings.length > 1 ? LEAST_STEP : FIRST_STEP);
  const longest = spacings.length > 1 ? LONGEST_STEP : LONGEST_FIRST_STEP;
  // At first order a finer grid gains little, and the cheap solves on the way to it steady the extrapolation.
  const finest = last / (model.isCreased ? FIRST_STEP : longest);
  while (spacing > finest && model.errorAfter(spacing) > AIM * allowed) spacing *= 0.97;
  return tidy(spacing);
}

/** Two solves whose bar is at most this many times too wide have mostly overrated the noise, from too few samples. */
const NEAR_MISS = 1.7;
/** Solves this far apart have room for another between them, and tell a bias from noise. */
const WIDE_STEP = 1.55;

/**
 * The second and third spacings of a change whose first solve tells its likely error. Undefined for any other solve.
 * @param errors that one, the bar so far, and what is allowed
 * @param isPilot whether it is to measure the bias for a mean over frames
 */
export function spacingOfChange(
  law: ErrorLaw,
  spacings: readonly number[],
  errors: { readonly first: number | undefined; readonly now: number; readonly allowed: number },
  isPilot = false,
): number | undefined {
  const [coarse, fine] = spacings;
  const { first, now, allowed } = errors;
  if (first === undefined || spacings.length > 2) return undefined;
  // A solve between the two gives as many new samples as a finer one, at half its cost.
  if (spacings.length === 2) {
    const isNear = now <= (coarse >= WIDE_STEP * fine ? NEAR_MISS : 1) * allowed;
    return isNear ? tidy(Math.sqrt(coarse * fine)) : undefined;
  }
  const isEnough = (spacing: number): boolean =>
    first * growth(law, spacing) <= AIM * allowed * growth(law, coarse);
  let spacing = coarse / (isPilot ? WIDE_STEP : FIRST_STEP);
  while (spacing > coarse / LONGEST_FIRST_STEP && !isEnough(spacing)) spacing *= 0.99;
  return tidy(spacing);
}

/** `wanted`, or else a coarser spacing whose solve should end within `seconds`. Time grows as the nodes of a box do. */
export function inTime(
  wanted: number,
  last: { readonly spacing: number; readonly seconds: number },
  seconds: number,
): number {
  const affordable = last.spacing * Math.cbrt(last.seconds / Math.max(seconds, 0));
  return affordable > wanted
    ? tidy(Math.max(wanted, Math.min(affordable, last.spacing / LEAST_STEP)))
    : wanted;
}
