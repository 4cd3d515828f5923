// The rule for a row whose setting the paper leaves partly open: we may differ from the paper by as much as it differs
// from itself. That is the gap between its two finest grids or, where it has one grid, between its two best methods.
import type { KnownMiss, Sheet } from './sheet.ts';

/** Values of one quantity that ought to agree, the best first. */
type Rivals = readonly number[];

const gapOf = (rivals: Rivals): number => (Math.max(...rivals) - Math.min(...rivals)) / Math.abs(rivals[0]);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The widest gap in a table, which has one argument for each of its molecules or columns. */
export function ownGap(...table: readonly Rivals[]): { readonly relative: number } {
  return { relative: Math.max(...table.map(gapOf)) };
}

/** The widest gap is lax for most rows. So a whole column, as pairs of the printed value and ours, must meet the median too. */
export function checkMedianGap(
  sheet: Sheet,
  column: readonly Rivals[],
  table: readonly Rivals[],
  known?: KnownMiss,
): void {
  if (column.length < table.length) return;
  const printed = median(table.map(gapOf));
  sheet.check('the median gap', median(column.map(gapOf)), { printed }, { atMost: printed }, known);
}
