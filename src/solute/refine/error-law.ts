// How a solver's error depends on the spacing h. On a smooth surface it is a power, hᵖ. But where two atoms meet, the
// probe rounds off a crease, and a grid much coarser than the probe sees that crease sharp. The field is singular
// there, and the error falls only as h. One function joins the two:
//   g(h) ∝ (hᵖ + h₀ᵖ)^(1/p) − h₀,   with h₀ twice the probe's radius
import type { Model } from '../../../core/model.ts';
import type { ErrorHabits, ErrorProfile, Solver } from '../../solvers/solver.ts';

/** A solver's profile on one kind of surface. */
export interface ErrorLaw extends ErrorProfile {
  /** h₀, Å. Absent where the dielectric has no sharp surface, and so no creases. */
  readonly creaseWidth?: number;
  /** The noise that the charges' depths lead one to expect, as a share of that at the usual depth. Default 1. */
  readonly shallowness?: number;
}

/** A solver that has not been measured is taken to be as noisy as `bem`, and as biased as `mib`. */
const UNMEASURED: ErrorHabits = { scatter: 1, bias: 3, orderDoubt: 0.8, smallNoise: 1 };

/** Solves whose errors are this many times the finest one's follow other laws: on a smooth surface, about 3 times as coarse. */
const WIDEST_RATIO = 11;

export function errorLawOf({ errorProfile, dielectric }: Solver, order: number, { probe }: Model): ErrorLaw {
  const profile = errorProfile ?? { order, smooth: UNMEASURED, creased: UNMEASURED };
  return dielectric === 'sharp' ? { ...profile, creaseWidth: 2 * probe } : profile;
}

/** g(h): the error at `spacing`, relative to that at 1 Å. */
export function growth({ order, creaseWidth }: ErrorLaw, spacing: number): number {
  if (creaseWidth === undefined) return spacing ** order;
  const unscaled = (h: number): number => (h ** order + creaseWidth ** order) ** (1 / order) - creaseWidth;
  return unscaled(spacing) / unscaled(1);
}

/** The bound on one solve at 1 Å, by the `error` of a weighted mean of solves. */
export function unitErrorOf(
  law: ErrorLaw,
  solves: readonly { readonly spacing: number; readonly weight: number }[],
  error: number,
): number {
  return error / Math.hypot(...solves.map(({ spacing, weight }) => weight * growth(law, spacing)));
}

/** The solver's habits at `spacing`: those on a smooth surface, those on a creased one, or a blend. */
export function habitsAt(
  { smooth, creased, creaseWidth = Infinity }: ErrorLaw,
  spacing: number,
): ErrorHabits {
  const share = 1 / (1 + (creaseWidth / spacing) ** 3);
  const blend = (key: keyof ErrorHabits): number => smooth[key] + share * (creased[key] - smooth[key]);
  return {
    scatter: blend('scatter'),
    bias: blend('bias'),
    orderDoubt: blend('orderDoubt'),
    smallNoise: blend('smallNoise'),
  };
}

/** Of solves from coarse to fine, those near enough to the finest to follow the law: never fewer than the last two. */
export function lawful<Solve extends { readonly spacing: number }>(
  law: ErrorLaw,
  solves: readonly Solve[],
): Solve[] {
  const widest = WIDEST_RATIO * growth(law, solves[solves.length - 1].spacing);
  return solves.filter(({ spacing }, at) => at >= solves.length - 2 || growth(law, spacing) <= widest);
}
