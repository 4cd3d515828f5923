// Numbers and names as people read them, on a terminal and in a report.

/** Stands for a number that there is not. */
export const NONE = '–';

type Maybe = number | null | undefined;

/** A number as it is shown, with all its digits kept for a CSV file. */
export interface NumberCell {
  readonly value: Maybe;
  readonly text: string;
}

export type TableCell = string | NumberCell;

/** One table for the terminal, a page, CSV and LaTeX. The first `labelColumns` hold words, and the rest numbers. */
export type Table = readonly [
  header: readonly string[],
  rows: readonly (readonly TableCell[])[],
  labelColumns: number,
  title?: string,
];

/** `cell(energy)`, `cell(gap, percent)`, `cell(potential, fixed, 4)`. */
export function cell(
  value: Maybe,
  show: (value: Maybe, digits?: number) => string = fixed,
  digits?: number,
): NumberCell {
  return { value, text: show(value, digits) };
}

export function textOf(content: TableCell): string {
  return typeof content === 'string' ? content : content.text;
}

/** With `decimals` places, and never "-0.00". */
export function fixed(value: Maybe, decimals = 2): string {
  return typeof value === 'number' ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') : NONE;
}

/** To at most `digits` significant digits. */
export function rounded(value: Maybe, digits = 3): string {
  if (typeof value !== 'number') return NONE;
  const short = Number(value.toPrecision(digits));
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

/** A ratio in per cent. */
export function percent(ratio: Maybe, digits = 2): string {
  return typeof ratio === 'number' ? `${rounded(100 * ratio, digits)}%` : NONE;
}

/** "1 cavity", "12,982 crossings". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b, c and 4 more". */
export function firstFew<Item>(items: readonly Item[], most: number, name: (item: Item) => string): string {
  const rest = items.length > most ? ` and ${formatCount(items.length - most)} more` : '';
  return `${items.slice(0, most).map(name).join(', ')}${rest}`;
}

export function coordinates(point: readonly number[]): string {
  return `(${point.map((coordinate) => fixed(coordinate, 3)).join(', ')})`;
}

/** One line for a POSIX shell, in which every word stays the text that it is. */
export function shellLine(words: readonly string[]): string {
  return words
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

/** "-1139.3 ± 1.8 kcal/mol (95%)", to the error's second digit; without an error, to two decimals. */
export function withError(value: number, error: Maybe, unit: string): string {
  if (typeof error !== 'number') return `${fixed(value)} ${unit}`;
  const decimals = error > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(error)))) : 2;
  return `${fixed(value, decimals)} ± ${fixed(error, decimals)} ${unit} (95%)`;
}

/** A count as messages write it: "2,000,000". By hand, because loading `Intl` takes longer than reading a protein. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Without control codes, which a name from a file may hold and neither a terminal nor XML may get. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\ufffd');
}
