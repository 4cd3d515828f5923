// Which spacings to solve at. The choices here decide how long a run takes, and the error model how right it is.
import type { Molecule } from '../../../core/molecule.ts';
import type { ErrorModel } from './error-model.ts';

/** A protein of 500 atoms meets this relative tolerance at about 0.75 Å. */
const USUAL_TOLERANCE = 0.002;
const USUAL_SPACING = 0.75;

/** The first solve is this much coarser than the second, which is expected to be the last. */
export const FIRST_STEP = 1.35;

/** A next solve aims this far below the bound that is asked for, so that it is seldom followed by another. */
const AIM = 0.85;
/** A finer step would rest on a guess too far from what was measured. */
const LONGEST_STEP = 2.2;

/** Two digits, or three where those would be far apart. */
export function tidy(spacing: number): number {
  const isLow = spacing / 10 ** Math.floor(Math.log10(spacing)) < 2;
  return Number(spacing.toPrecision(isLow && spacing < 1 ? 3 : 2));
}

/** Å. Noise averages out over the charges, so a large molecule starts coarser, but every grid must see its shape. */
export function firstSpacing({ atomCount, radii }: Molecule, probe: number, tolerance: number): number {
  const looseness = tolerance / USUAL_TOLERANCE;
  const bySize = Math.min(1.3, Math.max(0.55, (atomCount / 500) ** 0.2));
  const expected = USUAL_SPACING * bySize * looseness ** (looseness > 1 ? 0.15 : 0.3);
  const widestAtom = radii.reduce((widest, radius) => Math.max(widest, radius), 0);
  return tidy(Math.min(FIRST_STEP * expected, 0.9 * widestAtom, Math.max(0.5, 1.2 * probe)));
}

/** The coarsest spacing, no coarser than `last`, that is likely to bring the bound down to `allowed`. */
export function nextSpacing(model: ErrorModel, last: number, allowed: number): number {
  let spacing = last;
  while (spacing > last / LONGEST_STEP && model.errorAfter(spacing) > AIM * allowed) spacing *= 0.97;
  return tidy(spacing);
}
