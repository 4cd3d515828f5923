// BinaryCIF (Sehnal et al. 2020): the tables of mmCIF, as columns that each went through a chain of encodings.
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/text.ts';
import { LIMITS } from '../limits.ts';
import { wholeBytes } from '../text/decode.ts';
import type { ByteSource } from '../text/source.ts';
import { Entry, itemsRead } from './entry.ts';
import { damaged, type Packed, unpack } from './message-pack.ts';
import type { Deposit } from './site.ts';

const ARRAY_TYPES = new Map<
  Packed | undefined,
  { new (buffer: ArrayBuffer): ArrayLike<number>; BYTES_PER_ELEMENT: number }
>([
  [1, Int8Array],
  [2, Int16Array],
  [3, Int32Array],
  [4, Uint8Array],
  [5, Uint16Array],
  [6, Uint32Array],
  [32, Float32Array],
  [33, Float64Array],
]);
/** A column goes through four or five. */
const MOST_ENCODINGS = 8;

const field = (record: Packed | undefined, key: string): Packed | undefined =>
  record instanceof Map ? record.get(key) : undefined;

function listIn(record: Packed | undefined, key: string): Packed[] {
  const list = field(record, key);
  if (Array.isArray(list)) return list;
  throw damaged(`it has no list of ${key}`);
}

function numberIn(record: Packed, key: string): number {
  const value = field(record, key);
  if (typeof value === 'number') return value;
  throw damaged(`it has no number for ${key}`);
}

const textIn = (record: Packed, key: string): string => {
  const text = field(record, key);
  return typeof text === 'string' ? text : '';
};

function runLengths(pairs: Float64Array, most: number): Float64Array {
  const size = pairs.reduce((sum, value, at) => sum + (at % 2) * Math.abs(value), 0);
  if (!(size <= most)) throw damaged('a column is longer than its table');
  const values = new Float64Array(size);
  for (let at = 1, end = 0; at < pairs.length; at += 2) {
    values.fill(pairs[at - 1], end, end + pairs[at]);
    end += pairs[at];
  }
  return values;
}

/** A value too large for the packed type is written as a sum, of which all but the last term are the type's limit. */
function unpackIntegers(terms: Float64Array, encoding: Packed): Float64Array {
  const range = 256 ** numberIn(encoding, 'byteCount');
  const [lower, upper] = field(encoding, 'isUnsigned') ? [-1, range - 1] : [-range / 2, range / 2 - 1];
  const values = new Float64Array(terms.length);
  let count = 0;
  for (const term of terms) {
    values[count] += term;
    if (term !== lower && term !== upper) count++;
  }
  return values.subarray(0, count);
}

function undo(values: Float64Array, encoding: Packed, most: number): Float64Array {
  const kind = textIn(encoding, 'kind');
  if (kind === 'RunLength') return runLengths(values, most);
  if (kind === 'IntegerPacking') return unpackIntegers(values, encoding);
  if (kind === 'FixedPoint') {
    const factor = numberIn(encoding, 'factor');
    return values.map((value) => value / factor);
  }
  if (kind === 'IntervalQuantization') {
    const [min, max, steps] = ['min', 'max', 'numSteps'].map((key) => numberIn(encoding, key));
    return values.map((value) => min + (value * (max - min)) / (steps - 1));
  }
  if (kind !== 'Delta') throw damaged('a column has an unknown encoding');
  let sum = numberIn(encoding, 'origin');
  return values.map((step) => {
    sum += step;
    return sum;
  });
}

function numbersOf(bytes: Packed | undefined, encodings: readonly Packed[], most: number): Float64Array {
  const type = ARRAY_TYPES.get(field(encodings.at(-1), 'type'));
  if (
    !type ||
    !(bytes instanceof Uint8Array) ||
    bytes.length % type.BYTES_PER_ELEMENT !== 0 ||
    encodings.length > MOST_ENCODINGS
  )
    throw damaged('a column holds no array of numbers');
  const stored = new Float64Array(new type(new Uint8Array(bytes).buffer));
  return encodings
    .slice(0, -1)
    .reduceRight<Float64Array>((values, encoding) => undo(values, encoding, most), stored);
}

/** The text of a column in each row. */
function columnOf(column: Packed, rowCount: number): (row: number) => string {
  const [data, mask] = [field(column, 'data'), field(column, 'mask')];
  const decode = (record: Packed | undefined, bytes: string, encodings: string): Float64Array =>
    numbersOf(field(record, bytes), listIn(record, encodings), rowCount + 2);
  const [first] = listIn(data, 'encoding');
  const isText = field(first, 'kind') === 'StringArray';
  const values = isText
    ? numbersOf(field(data, 'data'), listIn(first, 'dataEncoding'), rowCount)
    : decode(data, 'data', 'encoding');
  if (values.length !== rowCount) throw damaged('a column is not as long as its table');
  const masked = mask ? decode(mask, 'data', 'encoding') : undefined;
  const offsets = isText ? decode(first, 'offsets', 'offsetEncoding') : [];
  const joined = textIn(first, 'stringData');
  const texts = Array.from(offsets.slice(1), (end, at) =>
    joined.slice(offsets[at], Math.min(end, offsets[at] + LIMITS.lineLength)).trim(),
  );
  return (row) => (masked?.[row] ? '' : isText ? (texts[values[row]] ?? '') : String(values[row]));
}

/** The models of a BinaryCIF file. */
export async function* binaryCifModels(source: ByteSource): AsyncGenerator<Deposit> {
  const nameOf = (record: Packed): string => textIn(record, 'name').replace(/^_/, '').toLowerCase();
  const isSites = (category: Packed): number => Number(nameOf(category) === 'atom_site');
  const categories = listIn(unpack(await wholeBytes(source)), 'dataBlocks').flatMap((block) =>
    listIn(block, 'categories'),
  );
  const entry = new Entry();
  for (const category of categories.sort((one, other) => isSites(one) - isSites(other))) {
    const wanted = itemsRead(nameOf(category));
    const columns =
      wanted.length > 0
        ? listIn(category, 'columns').filter((column) => wanted.includes(nameOf(column)))
        : [];
    if (columns.length === 0) continue;
    const rowCount = numberIn(category, 'rowCount');
    if (rowCount > LIMITS.atoms || columns.length > wanted.length)
      throw new InputError(
        `a table has more than the limit of ${formatCount(LIMITS.atoms)} rows; keep only the solute`,
      );
    const readRow = entry.open(nameOf(category), columns.map(nameOf));
    const texts = columns.map((column) => columnOf(column, rowCount));
    for (let row = 0; row < rowCount; row++) {
      readRow?.(texts.map((text) => text(row)));
      if (entry.models.length > 0) yield* entry.models.splice(0);
    }
  }
  entry.finish();
  yield* entry.models;
}
