import type { InputError } from '../../core/errors.ts';
import { type Box, boxOfEdges } from '../../core/periodic.ts';
import { ANGSTROMS_PER_NANOMETRE } from '../../core/units.ts';
import { checkCoordinate } from '../atoms.ts';
import { padded } from '../trajectory/byte-reader.ts';
import { damaged } from '../trajectory/positions.ts';

/** Reads the big-endian values of a GROMACS file in turn, and refuses to pass its end. */
export class Xdr {
  /** 8 in a file of double precision. */
  realBytes = 4;
  /** Since GROMACS 2020, the body of a tpr file fills nothing up. */
  isPacked = false;
  readonly bytes: Buffer;
  readonly #format: string;
  #at = 0;

  constructor(bytes: Buffer, format: string) {
    this.bytes = bytes;
    this.#format = format;
  }

  damaged(): InputError {
    return damaged(this.#format);
  }

  /** A reader of what is left, which leaves this one where it is. */
  rest(): Xdr {
    const { realBytes, isPacked } = this;
    return Object.assign(new Xdr(this.bytes.subarray(this.#at), this.#format), { realBytes, isPacked });
  }

  /** @returns where the skipped bytes start */
  skip(length: number): number {
    const start = this.#at;
    this.#at += length;
    if (!(length >= 0 && this.#at <= this.bytes.length)) throw this.damaged();
    return start;
  }

  skipReals(count: number): void {
    this.skip(count * this.realBytes);
  }

  /** The bytes that a flag, a character or a short integer of `width` takes. */
  widthOf(width: number): number {
    return this.isPacked ? width : 4;
  }

  small(width: 1 | 2): number {
    const length = this.widthOf(width);
    return this.bytes.readUIntBE(this.skip(length), length);
  }

  integer(): number {
    return this.bytes.readInt32BE(this.skip(4));
  }

  long(): number {
    return Number(this.bytes.readBigInt64BE(this.skip(8)));
  }

  float(): number {
    return this.bytes.readFloatBE(this.skip(4));
  }

  double(): number {
    return this.bytes.readDoubleBE(this.skip(8));
  }

  real(): number {
    return this.realBytes === 8 ? this.double() : this.float();
  }

  /** A count of items that follow, each of which takes a byte at least. */
  count(): number {
    const count = this.integer();
    if (count < 0 || count > this.bytes.length - this.#at) throw this.damaged();
    return count;
  }

  /** The item of `items` whose index comes next. */
  oneOf<Item>(items: readonly Item[]): Item {
    const item = items[this.integer()];
    if (item === undefined) throw this.damaged();
    return item;
  }

  repeat<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  integers(count: number): number[] {
    return this.repeat(count, () => this.integer());
  }

  text(): string {
    // An upper half of zeros in a packed file; else the length once more.
    this.integer();
    const length = this.count();
    const start = this.skip(this.isPacked ? length : padded(length));
    return this.bytes.toString('utf8', start, start + length).replace(/\p{C}/gu, '');
  }

  /** Å, from nm. */
  box(): Box {
    return boxOfEdges(this.repeat(9, () => ANGSTROMS_PER_NANOMETRE * this.real()));
  }

  /** Å, from nm. */
  positions(atomCount: number): Float64Array {
    const positions = new Float64Array(3 * atomCount);
    for (let at = 0; at < positions.length; at++)
      positions[at] = checkCoordinate(ANGSTROMS_PER_NANOMETRE * this.real(), at % 3);
    return positions;
  }
}
