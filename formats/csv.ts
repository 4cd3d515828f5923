export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs a text that starts like a formula, unless an apostrophe comes first. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
/** No formula, though it starts as one. */
const NEGATIVE_RESIDUE_NUMBER = /^-\d+[A-Za-z]?$/;

function field(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA_START.test(cell) && !NEGATIVE_RESIDUE_NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The lines of a CSV file (RFC 4180), for `writeOutput`. Texts stay texts; pass numbers as numbers. */
export function* csvLines(header: readonly string[], rows: Iterable<readonly Cell[]>): Generator<string> {
  yield `${header.map(field).join(',')}\n`;
  for (const row of rows) yield `${row.map(field).join(',')}\n`;
}

/** The cells of one line, trimmed. Within quotes the separator is text, and two quotation marks are one. */
export function csvCells(line: string, separator: string): string[] {
  const cells = [''];
  const parts = line.split('"');
  for (const [at, part] of parts.entries()) {
    const isQuoted = at % 2 === 1;
    const isDoubled = !isQuoted && part === '' && at > 0 && at < parts.length - 1;
    const [first, ...rest] = isQuoted ? [part] : part.split(separator);
    cells[cells.length - 1] += isDoubled ? '"' : first;
    cells.push(...rest);
  }
  return cells.map((cell) => cell.trim());
}
