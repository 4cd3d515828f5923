import { largestShareTable } from '../report/tables/shares.ts';
import type { ShareFindings } from '../studies/shared/shares.ts';
import type { Result } from '../studies/shared/study.ts';
import { table } from './text.ts';

const ROWS_SHOWN = 20;

/** The lines that show a result's largest shares of the term `by`; none if it has no shares. */
export function shareLines<Term extends string>(result: Result & ShareFindings<Term>, by: Term): string[] {
  return [result.byResidue, result.byAtom].flatMap((rows) => {
    if (!rows) return [];
    const rest = rows.length > ROWS_SHOWN ? ' (--out and --json give all)' : '';
    const title = `The largest shares, ${result.units.energy}${rest}`;
    return ['', title, table(...largestShareTable(rows, by, ROWS_SHOWN))];
  });
}
