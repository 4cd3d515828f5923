// Layout for a terminal.

type Row = readonly string[];

function aligned(rows: readonly Row[], isLeft: (column: number) => boolean): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number): string =>
    isLeft(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Columns of numbers under a header. The first `labelColumns` hold words, and are set flush left. */
export function table(header: Row, rows: readonly Row[], labelColumns = 0): string {
  return aligned([header, ...rows], (column) => column < labelColumns);
}

/** Labels and their values. A row that is `false` or absent is left out. */
export function facts(
  rows: readonly (readonly [label: string, value: string] | false | undefined)[],
): string {
  const present = rows.filter((row) => !!row);
  return aligned(present, () => true);
}

/** Names from a file must not reach the terminal as control codes. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\ufffd');
}
