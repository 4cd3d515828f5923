import type { ByteSource } from '../text/source.ts';

/** XDR, and so NetCDF, fills every item up to four bytes. */
export const padded = (length: number): number => 4 * Math.ceil(length / 4);

/** Takes exact numbers of bytes off a stream. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #pending: Buffer = Buffer.alloc(0);

  constructor({ chunks }: ByteSource) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Fewer than `count` only where the stream ends. */
  async take(count: number): Promise<Buffer> {
    const parts = [this.#pending];
    let length = this.#pending.length;
    while (length < count) {
      const { value, done } = await this.#chunks.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.#pending = bytes.subarray(count);
    return bytes.subarray(0, count);
  }
}
