// Layout for a terminal.
import type { Table } from '../../core/text.ts';
import { alignedRows } from '../../formats/table/text.ts';

/** Columns of numbers under a header. The first `labelColumns` hold words, and are set flush left. */
export function table(header: Table[0], rows: Table[1], labelColumns = 0, title?: string): string {
  return `${title ? `${title}\n` : ''}${alignedRows([header, ...rows], (column) => column < labelColumns)}`;
}

/** Labels and their values. A row that is `false` or absent is left out. */
export function facts(
  rows: readonly (readonly [label: string, value: string] | false | undefined)[],
): string {
  const present = rows.filter((row) => !!row);
  return alignedRows(present, () => true);
}
