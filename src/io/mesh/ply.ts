import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import type { ByteSource } from '../text/bytes.ts';
import { quote } from '../text/lines.ts';
import { parseNumber } from '../text/numbers.ts';
import { cutShort, forEachRecord, MeshBuilder } from './builder.ts';
import { type PlyElement, type PlyHeader, type PlyType, parsePlyHeader } from './ply-header.ts';
import { CREDIT, lines, triple } from './text.ts';

const MOST_HEADER_BYTES = 1 << 16;
const LONGEST_LIST = 1024;

/** Takes a PLY body row by row, whichever way its numbers are stored. */
class Rows {
  readonly builder = new MeshBuilder();
  readonly #pending: PlyElement[];
  readonly #vertexCount: number;
  #row = 0;

  constructor({ elements }: PlyHeader) {
    const [vertex, ...others] = elements.filter(({ name }) => name === 'vertex');
    const hasScalar = (wanted: string): boolean =>
      vertex.properties.some(({ name, countType }) => name === wanted && !countType);
    if (!vertex || others.length > 0 || !['x', 'y', 'z'].every(hasScalar))
      throw new InputError('the header needs one element "vertex" with the properties x, y and z');
    this.#vertexCount = vertex.count;
    this.#pending = elements.filter(({ count, properties }) => count > 0 && properties.length > 0);
  }

  get done(): boolean {
    return this.#pending.length === 0;
  }

  /** "face 12", counted from 1. */
  get place(): string {
    return `${quote(this.#pending[0].name ?? '')} ${this.#row + 1}`;
  }

  /** Reads one row. `next` gives undefined where the data run out, and then nothing is taken and this is false. */
  read(next: (type: PlyType) => number | undefined): boolean {
    const element = this.#pending[0];
    const values = new Map<string, number>();
    const corners: number[] = [];
    for (const { name, type, countType } of element.properties) {
      const count = countType ? next(countType) : 1;
      if (count === undefined) return false;
      if (!(Number.isInteger(count) && count >= 0 && count <= LONGEST_LIST))
        throw new InputError(`a list must have 0 to ${LONGEST_LIST} items, found ${count}`);
      for (let item = 0; item < count; item++) {
        const value = next(type);
        if (value === undefined) return false;
        if (!countType) values.set(name, value);
        else if (name === 'vertex_indices' || name === 'vertex_index') corners.push(value);
      }
    }
    const named = (names: string[]): number[] => names.map((name) => values.get(name) ?? Number.NaN);
    if (element.name === 'face') this.builder.addFace(corners, 0, this.#vertexCount);
    else if (element.name === 'vertex') {
      this.builder.addVertex(named(['x', 'y', 'z']));
      if (values.has('nx')) this.builder.addNormal(named(['nx', 'ny', 'nz']));
    }
    if (++this.#row === element.count) {
      this.#pending.shift();
      this.#row = 0;
    }
    return true;
  }

  requireDone(): void {
    if (!this.done)
      throw cutShort(this.#row, this.#pending[0].count, `rows of ${quote(this.#pending[0].name ?? '')}`);
  }
}

function tooMuch(): InputError {
  return new InputError('there are more data than the header lists; correct its counts');
}

function readText(rows: Rows, body: ByteSource, firstLine: number): Promise<void> {
  const visit = (fields: string[]): void => {
    if (rows.done) throw tooMuch();
    let at = 0;
    rows.read(() => parseNumber(fields[at++] ?? '', 'a value'));
    if (at < fields.length)
      throw new InputError(`the line has ${fields.length} values where the header lists ${at}`);
  };
  return forEachRecord(body, visit, firstLine);
}

async function readBinary(rows: Rows, { chunks }: ByteSource, littleEndian: boolean): Promise<void> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    let taken = 0;
    const next = (type: PlyType): number | undefined => {
      at += type.bytes;
      return at > bytes.length ? undefined : type.read(view, at - type.bytes, littleEndian);
    };
    try {
      while (!rows.done && rows.read(next)) taken = at;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${rows.place}: ${error.reason}`) : error;
    }
    rest = bytes.subarray(taken);
    // Some writers end the data with a line feed.
    if (rows.done && rest.length > 2) throw tooMuch();
  }
}

/** Parts a stream into the header's text and the body. */
async function splitHeader(source: ByteSource): Promise<[header: string, body: ByteSource]> {
  const iterator = source.chunks[Symbol.asyncIterator]();
  let start: Buffer = Buffer.alloc(0);
  for (;;) {
    const header = /^ply\s.*?^end_header[ \t]*\r?\n/ms.exec(start.toString('latin1', 0, MOST_HEADER_BYTES));
    if (header?.index === 0) {
      const head = start.subarray(header[0].length);
      const chunks = (async function* () {
        yield head;
        yield* { [Symbol.asyncIterator]: () => iterator };
      })();
      return [header[0], { ...source, head, chunks }];
    }
    const { value, done } = await iterator.next();
    if (done || start.length >= MOST_HEADER_BYTES)
      throw new InputError('a PLY file starts with a header from "ply" to "end_header", and this has none');
    start = Buffer.concat([start, value]);
  }
}

/** Stanford's PLY, as text or binary of either byte order. Other elements and properties are passed over. */
export async function readPly(job: Job, source: ByteSource): Promise<Mesh> {
  const [text, body] = await splitHeader(source);
  const header = parsePlyHeader(text);
  const rows = new Rows(header);
  if (header.format === 'ascii') await readText(rows, body, header.lineCount + 1);
  else await readBinary(rows, body, header.format === 'binary_little_endian');
  rows.requireDone();
  return rows.builder.finish(job);
}

/** What PLY can hold for each vertex beside its place and normal. */
export interface VertexData {
  /** Red, green and blue, 0 to 255. */
  readonly colours?: Uint8Array;
  /** `name` is one word, such as "potential". */
  readonly scalar?: { readonly name: string; readonly values: ArrayLike<number> };
}

export function* plyText(
  { positions, normals, triangles }: Mesh,
  { colours, scalar }: VertexData,
): Generator<string> {
  const header = [
    'ply',
    'format ascii 1.0',
    `comment ${CREDIT}`,
    `element vertex ${positions.length / 3}`,
    ...['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property double ${name}`),
    ...(colours ? ['red', 'green', 'blue'] : []).map((name) => `property uchar ${name}`),
    ...(scalar ? [`property double ${scalar.name}`] : []),
    `element face ${triangles.length / 3}`,
    'property list uchar int vertex_indices',
    'end_header',
  ];
  yield `${header.join('\n')}\n`;
  yield* lines(positions.length / 3, (at) => {
    const extras = `${colours ? ` ${triple(colours, at)}` : ''}${scalar ? ` ${scalar.values[at]}` : ''}`;
    return `${triple(positions, at)} ${triple(normals, at)}${extras}`;
  });
  yield* lines(triangles.length / 3, (triangle) => `3 ${triple(triangles, triangle)}`);
}
