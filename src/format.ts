// Numbers and names as people read them, on a terminal and in a report.
import type { Model } from '../core/model.ts';
import { formatCount } from './io/limits.ts';
import type { InputSummary } from './studies/input.ts';

/** Stands for a number that there is not. */
export const NONE = '–';

/** The arguments of `table`, on a terminal or in a page. */
export type Table = readonly [
  header: readonly string[],
  rows: readonly (readonly string[])[],
  labelColumns: number,
];

type Maybe = number | null | undefined;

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

export function inputName({ file }: InputSummary): string {
  return file === '-' ? 'standard input' : (file ?? 'molecule');
}

/** "1ajj.pqr: 519 atoms, net charge -5 e". */
export function describeInput(input: InputSummary): string {
  const charge = Number(fixed(input.netCharge, 3));
  return `${inputName(input)}: ${counted(input.atoms, 'atom')}, net charge ${charge > 0 ? '+' : ''}${charge} e`;
}

/** "ε 1 in 80, 0.15 M salt, 298.15 K, probe 1.4 Å, cavities kept". */
export function describeModel(model: Partial<Model> & { readonly dielectric?: unknown }): string {
  const { epsIn, epsOut, salt, temperature, probe, stern, cavities, nonlinear, dielectric = 'sharp' } = model;
  const parts = [
    dielectric !== 'sharp' && `${dielectric} dielectric`,
    nonlinear && 'nonlinear',
    epsIn && `ε ${epsIn} in ${epsOut}`,
    salt !== undefined && (salt > 0 ? `ionic strength ${rounded(salt, 4)} M` : 'no salt'),
    temperature && `${temperature} K`,
    model.membrane && `membrane from ${model.membrane.zMin} to ${model.membrane.zMax} Å`,
    stern && `Stern layer ${stern} Å`,
    dielectric === 'sharp' && `probe ${probe} Å, cavities ${cavities === 'fill' ? 'filled' : 'kept'}`,
  ];
  return parts.filter(Boolean).join(', ');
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

/** "bem at 1 and 0.74 Å, 11 iterations". */
export function describeSolves(
  solver: string,
  solves: readonly { spacing: number; iterations: number }[],
  mesh?: unknown,
): string {
  const spacings = solves
    .map(({ spacing }) => spacing)
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' and ');
  const iterations = solves.reduce((sum, solve) => sum + solve.iterations, 0);
  return `${solver} ${mesh ? `on ${mesh}` : `at ${spacings} Å`}, ${counted(iterations, 'iteration')}`;
}
