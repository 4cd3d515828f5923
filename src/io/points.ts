import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { AXES, checkCoordinate } from './atoms.ts';
import { formatCount } from './limits.ts';
import { nameOf, naming } from './text/bytes.ts';
import { readText } from './text/decode.ts';
import { forEachLine, quote } from './text/lines.ts';
import { isNumber, parseNumber } from './text/numbers.ts';

/** Places that one result lists. Their JSON must fit in one string. */
export const MOST_POINTS = 1_000_000;

const COMMENT = /(?:^|\s)[#!].*/s;
const BRACKETED = /^[[(](.*)[\])],?$/s;
/** A first field that names its point. "nan" and "inf" are numbers gone wrong. */
const LABEL = /^(?!(?:nan|inf|infinity)$)\p{L}/iu;
/** "x", "X (Å)", "x_coord". */
const AXIS_TITLE = /^([xyz])(?![\p{L}\d])/iu;

export interface PointList {
  /** x, y, z, Å. */
  readonly positions: Float64Array;
  readonly warnings: readonly string[];
}

interface Layout {
  /** The fields that hold x, y and z. */
  readonly columns: readonly number[];
  readonly width: number;
  readonly isHeader: boolean;
}

/** A line has one kind of separator, so decimal commas are refused and not taken for more fields. */
function fieldsOf(content: string): string[] {
  const bare = content.replace(COMMENT, '').trim().replace(BRACKETED, '$1').trim();
  const separator = [';', ','].find((mark) => bare.includes(mark)) ?? /\s+/;
  const fields = bare.split(separator).map((field) => field.trim().replace(/^"(.*)"$/s, '$1'));
  return fields.slice(0, fields.findLastIndex(Boolean) + 1);
}

function layoutOf(fields: readonly string[]): Layout {
  const titles = fields.map((field) => AXIS_TITLE.exec(field)?.[1].toLowerCase());
  const named = ['x', 'y', 'z'].map((axis) => titles.indexOf(axis));
  const isHeader = !named.includes(-1) && !fields.some(isNumber);
  const first = fields.length > 3 && LABEL.test(fields[0]) ? 1 : 0;
  return { columns: isHeader ? named : [first, first + 1, first + 2], width: fields.length, isHeader };
}

function requireFits(fields: readonly string[], { columns, width, isHeader }: Layout, content: string): void {
  if (fields.length <= Math.max(...columns))
    throw new InputError(`a point needs x, y and z, found ${quote(content)}`);
  // Under a header, the last cells of a row may be empty.
  if (fields.length > width || (fields.length < width && !isHeader)) {
    throw new InputError(
      `there are ${fields.length} fields here and ${width} on the first line; write "x y z" on every line`,
    );
  }
}

/**
 * A point a line, with blanks, commas or semicolons between the numbers. Comments, brackets, a label in front and
 * a header that names the columns x, y and z are understood.
 */
export function parsePoints(text: string): PointList {
  const positions: number[] = [];
  const warnings: string[] = [];
  let layout: Layout | undefined;
  forEachLine(text, (content) => {
    const fields = fieldsOf(content);
    if (fields.length === 0) return;
    if (!layout) {
      layout = layoutOf(fields);
      if (layout.isHeader) return;
      if (layout.width > layout.columns[2] + 1)
        warnings.push(`of its ${layout.width} columns, the first three numbers were read as x, y and z`);
    }
    requireFits(fields, layout, content);
    if (positions.length === 3 * MOST_POINTS) {
      throw new InputError(
        `there are more than the limit of ${formatCount(MOST_POINTS)} points; split the file, or write a map`,
      );
    }
    for (const [axis, column] of layout.columns.entries())
      positions.push(checkCoordinate(parseNumber(fields[column], AXES[axis]), axis));
  });
  if (positions.length === 0) throw new InputError('there are no points; write "x y z" in Å, one a line');
  return { positions: Float64Array.from(positions), warnings };
}

/** The points of a file, gzipped or not. `-` is standard input. */
export function readPoints(job: Job, path: string): Promise<Float64Array> {
  return naming(path, async () => {
    const { positions, warnings } = parsePoints(await readText(job, path));
    for (const warning of warnings) job.warn(`${nameOf(path)}: ${warning}`);
    return positions;
  });
}
