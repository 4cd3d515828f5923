// A list of points, as people and spreadsheets write one.
import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/text.ts';
import { parseCoordinate } from './atoms.ts';
import { csvCells } from './csv.ts';
import { LIMITS } from './limits.ts';
import { streamLines } from './text/decode.ts';
import { quote } from './text/lines.ts';
import { isNumber, refuseErrorCell } from './text/numbers.ts';
import type { ByteSource } from './text/source.ts';

const COMMENT = /(?:^|\s)[#!].*/s;
const BRACKETED = /^[[(](.*)[\])],?$/s;
/** A first field that names its point. "nan" and "inf" are numbers gone wrong. */
const LABEL = /^(?!(?:nan|inf|infinity)$)\p{L}/iu;
/** "x", "X (Å)", "x_coord". */
const AXIS_TITLE = /^([xyz])(?![\p{L}\d])/iu;
/** What follows the name of a column: "(Å)", "[nm]". */
const UNIT = /(?<=\p{L}) ?[[(][^[\]()]{1,12}[\])]/gu;
const OTHER_UNIT = /\b[xyz][\W_]{1,3}(nm|pm|bohrs?|a\.?u)\b/i;
/** More than a title and some notes: the file is of another kind. */
const MOST_TITLE_LINES = 20;

interface Row {
  readonly fields: readonly string[];
  /** Whether commas or semicolons part the fields, so that an empty one keeps its place. */
  readonly hasCells: boolean;
}

interface Layout {
  /** The fields that hold x, y and z. */
  readonly columns: readonly number[];
  readonly width: number;
  readonly isNamed: boolean;
}

/** Between tabs a label may hold blanks. Numbers that have blanks between them are still apart. */
function wordsOf(text: string): string[] {
  const cells = text.split(/ *\t\s*/);
  const isField = (cell: string): boolean => !/\s/.test(cell) || LABEL.test(cell.replace(/^"/, ''));
  return cells.length >= 3 && cells.every(isField) ? cells : text.split(/\s+/);
}

/** A line has one kind of separator. Beside any other, or in quotes, a comma between digits is a decimal mark. */
function rowOf(content: string): Row {
  const bare = content.trim().replace(BRACKETED, '$1').replace(UNIT, '').replaceAll('\u2212', '-').trim();
  const words = wordsOf(bare);
  const commasSeparate =
    bare.includes(',') &&
    (words.length < 3 || words.some((word) => /,(?!\d+(?:e[-+]?\d+)?"?$)|\.\d*,|(?<!\d),/i.test(word)));
  const separator = bare.includes(';') ? ';' : commasSeparate ? ',' : undefined;
  const cells = separator ? csvCells(bare, separator) : words.map((word) => word.replace(/^"(.*)"$/s, '$1'));
  const fields = bare.includes('.') ? cells : cells.map((cell) => cell.replace(/(?<=\d),(?=\d)/, '.'));
  return { fields: fields.slice(0, fields.findLastIndex(Boolean) + 1), hasCells: separator !== undefined };
}

/** The layout that a line gives if it is a header. */
function namedLayout(content: string): Layout | undefined {
  const { fields } = rowOf(content);
  const titles = fields.map((field) => AXIS_TITLE.exec(field)?.[1].toLowerCase());
  const columns = ['x', 'y', 'z'].map((axis) => titles.indexOf(axis));
  if (columns.includes(-1) || fields.some(isNumber)) return undefined;
  const [, unit] = OTHER_UNIT.exec(content) ?? [];
  if (unit) throw new InputError(`the header gives lengths in ${unit}; convert them to Å`);
  return { columns, width: fields.length, isNamed: true };
}

function requireFits({ fields, hasCells }: Row, { columns, width, isNamed }: Layout, content: string): void {
  if (fields.length <= Math.max(...columns))
    throw new InputError(`a point needs x, y and z, found ${quote(content)}; write "x y z" on every line`);
  // Under a header, the last cells of a row may be empty.
  if (fields.length > width || (fields.length < width && !(isNamed && hasCells))) {
    throw new InputError(
      `there are ${fields.length} fields here and ${width} on the first line; write "x y z" on every line`,
    );
  }
}

/**
 * A point a line, with blanks, commas or semicolons between the numbers. Comments, brackets, a label in front, a title
 * and a header that names the columns x, y and z are understood.
 */
class PointParser {
  readonly positions: number[] = [];
  readonly warnings: string[] = [];
  #layout: Layout | undefined;
  /** The last, which may be a header, as NumPy writes it. */
  #comment = '';
  #titleLines = 0;

  read(content: string, line: number): void {
    const text = content.replace(COMMENT, '');
    if (text.trim() === '') {
      refuseErrorCell(content);
      if (content) this.#comment = content;
      return;
    }
    const row = rowOf(text);
    if (row.fields.length === 0) return;
    const layout = this.#layout ?? this.#start(row, text, line);
    if (!layout) return;
    requireFits(row, layout, content);
    if (this.positions.length === 3 * LIMITS.points) {
      throw new InputError(
        `there are more than the limit of ${formatCount(LIMITS.points)} points; split the file, or write a map`,
      );
    }
    for (const [axis, column] of layout.columns.entries())
      this.positions.push(parseCoordinate(row.fields[column], axis));
  }

  /** The layout, if this line is the first point. */
  #start({ fields }: Row, text: string, line: number): Layout | undefined {
    this.#layout = namedLayout(text);
    if (this.#layout) return undefined;
    const isTitle = LABEL.test(fields[0]) && fields.filter(isNumber).length < 2;
    if (isTitle && ++this.#titleLines <= MOST_TITLE_LINES) {
      this.warnings.push(`skipped line ${line}, which holds no point (${quote(text)})`);
      return undefined;
    }
    const commented = namedLayout(this.#comment.replace(/^[\s#!]+/, ''));
    const first = fields.length > 3 && LABEL.test(fields[0]) ? 1 : 0;
    this.#layout =
      commented?.width === fields.length && commented.columns.every((column) => isNumber(fields[column]))
        ? commented
        : { columns: [first, first + 1, first + 2], width: fields.length, isNamed: false };
    if (!this.#layout.isNamed && fields.length > first + 3)
      this.warnings.push(`of its ${fields.length} columns, the first three numbers were read as x, y and z`);
    return this.#layout;
  }
}

/** x, y, z of each point, Å. */
export async function parsePoints(
  source: ByteSource,
): Promise<{ positions: Float64Array; warnings: readonly string[] }> {
  const parser = new PointParser();
  await streamLines(source, (content, line) => parser.read(content, line));
  const { positions, warnings } = parser;
  if (positions.length === 0) throw new InputError('there are no points; write "x y z" in Å, one a line');
  return { positions: Float64Array.from(positions), warnings };
}
