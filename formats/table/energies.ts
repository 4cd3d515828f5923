// Other programs' energies, from a CSV file with a row for each energy or a column for each program.
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/text.ts';
import { csvCells } from '../csv.ts';
import { LIMITS } from '../limits.ts';
import { forEachLine, quote } from '../text/lines.ts';
import { isNumber, parseNumber } from '../text/numbers.ts';

export interface GivenEnergy {
  readonly program: string;
  readonly energy: number;
  readonly molecule?: string;
  /** Å. */
  readonly spacing?: number;
  readonly seconds?: number;
  readonly line: number;
}

/** What a column holds, by its title without the unit. Any other is a program's, unless there is one of energies. */
const ROLES = {
  molecule: /^(molecule|protein|structure|file|input|name|pdb)$/,
  program: /^(program|solver|method)$/,
  spacing: /^(spacing|grid spacing|h)$/,
  energy: /^(energy|polar|energy\.polar)$/,
  seconds: /^(seconds|time)$/,
  derived: /^(difference|)$/,
};

/** Rows of our own table of energies that hold no solve. */
const DERIVED_ROW = /^(limit|uncertainty|fitted order)$/;
const SKIPPED = /^[\s,;]*$|^\s*#/;
const BLANK = /^(|[-–]|n\/?a|as given)$/i;
/** Thousands as a spreadsheet groups them. Without the point, the comma might be the decimal mark. */
const GROUPED = /^-?\d{1,3}(?:[,\s]\d{3})+\.\d+$/;

function fieldsOf(content: string, separator: string): string[] {
  if (content.split('"').length % 2 === 0)
    throw new InputError('a quotation mark is not closed; keep each row on one line');
  return csvCells(content, separator);
}

function numberIn(field: string | undefined, what: string, least = -Infinity): number | undefined {
  if (field === undefined || BLANK.test(field)) return undefined;
  const signed = field.replace('−', '-');
  const text = GROUPED.test(signed) ? signed.replace(/[,\s]/g, '') : signed;
  const value = isNumber(text) ? parseNumber(text, what) : Number.NaN;
  if (value > least && Math.abs(value) < 1e15) return value;
  throw new InputError(`${what} must be a number${least === 0 ? ' above 0' : ''}, found ${quote(field)}`);
}

const plainTitle = (title: string): string =>
  title
    .trim()
    .replace(/ ?[([].*/, '')
    .toLowerCase();

/** The first line that names a known column and holds no number; 0 if none does. What stands above it is a title. */
function headerLineOf(text: string): number {
  const { derived: _, ...known } = ROLES;
  const isKnown = (cell: string): boolean => Object.values(known).some((role) => role.test(plainTitle(cell)));
  let [found, isPast] = [0, false];
  forEachLine(text, (content, line) => {
    if (found || isPast || SKIPPED.test(content)) return;
    const cells = content.replaceAll('"', '').split(/[\t;,]/);
    isPast = cells.some((cell) => isNumber(cell.trim()));
    if (!isPast && cells.some(isKnown)) found = line;
  });
  return found;
}

function rowReader(header: string, usualProgram: string): (content: string, line: number) => GivenEnergy[] {
  const separator = ['\t', ';'].find((each) => header.includes(each)) ?? ',';
  const titles = fieldsOf(header, separator);
  if (titles.some((title) => isNumber(title)))
    throw new InputError('the first line must name the columns, such as molecule,program,spacing,energy');
  const plain = titles.map(plainTitle);
  const [molecule, program, spacing, energy, seconds] = Object.values(ROLES).map((role) =>
    plain.findIndex((title) => role.test(title)),
  );
  const columns =
    energy >= 0
      ? [energy]
      : [...plain.keys()].filter((at) => !Object.values(ROLES).some((role) => role.test(plain[at])));
  return (content, line) => {
    const fields = fieldsOf(content, separator);
    if (fields.length !== titles.length)
      throw new InputError(
        `there are ${fields.length} fields, and the first line has ${titles.length}; give each row all of them`,
      );
    if (DERIVED_ROW.test(fields[spacing] ?? '')) return [];
    // Where semicolons part the fields, a comma in a number is the decimal mark.
    const numeric = separator === ';' ? fields.map((field) => field.replace(/(?<=\d),(?=\d)/g, '.')) : fields;
    return columns.flatMap((column) => {
      const value = numberIn(numeric[column], `the energy under ${quote(titles[column])}`);
      if (value === undefined) return [];
      return {
        program: column === energy ? fields[program] || usualProgram : titles[column],
        energy: value,
        molecule: fields[molecule] || undefined,
        spacing: numberIn(numeric[spacing], 'the spacing', 0),
        seconds: numberIn(numeric[seconds], 'the time'),
        line,
      };
    });
  };
}

/** @param usualProgram stands where the file names none */
export function parseEnergies(text: string, usualProgram: string): GivenEnergy[] {
  const energies: GivenEnergy[] = [];
  const headerLine = headerLineOf(text);
  let read: ReturnType<typeof rowReader> | undefined;
  forEachLine(text, (content, line) => {
    if (line < headerLine || SKIPPED.test(content)) return;
    if (!read) read = rowReader(content, usualProgram);
    else if (energies.push(...read(content, line)) > LIMITS.frames)
      throw new InputError(
        `there are more than the limit of ${formatCount(LIMITS.frames)} energies; keep those of this run`,
      );
  });
  if (energies.length > 0) return energies;
  throw new InputError(
    'it holds no energies; give the columns molecule,program,spacing,energy, or one for each program',
  );
}
