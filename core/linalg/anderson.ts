import { Matrix, solve } from 'ml-matrix';
import { sumOf } from '../arrays.ts';
import type { VectorSpace } from './vector.ts';

/** Keeps the least-squares problem regular when the last steps are nearly parallel. */
const RIDGE = 1e-8;

/** Speeds up a fixed-point iteration x → g(x) by mixing its last few results (Anderson 1965). */
export class Anderson {
  readonly #space: VectorSpace;
  readonly #depth: number;
  readonly #history: { readonly image: Float64Array; readonly change: Float64Array }[] = [];
  /** How many of the last entries count. */
  #used = 0;

  /** @param depth how many results are mixed; each takes two vectors of `space` */
  constructor(space: VectorSpace, depth: number) {
    this.#space = space;
    this.#depth = depth;
  }

  forget(): void {
    this.#used = 0;
  }

  /** Replaces `image`, which is g(`start`), by the mixture of images whose changes cancel best. */
  mix(start: Float64Array, image: Float64Array): void {
    const space = this.#space;
    const spare = this.#history.length === this.#depth ? this.#history.shift() : undefined;
    const entry = spare ?? { image: space.zeros(), change: space.zeros() };
    entry.image.set(image);
    space.combine(entry.change, 1, image, -1, start);
    this.#history.push(entry);
    this.#used = Math.min(this.#used + 1, this.#depth);
    const recent = this.#history.slice(-this.#used);
    const norms = recent.map(({ change }) => space.norm(change));
    if (norms.includes(0)) return;
    const cosines = Matrix.eye(recent.length, recent.length, 1 + RIDGE);
    for (let row = 0; row < recent.length; row++)
      for (let column = 0; column < row; column++) {
        const cosine = space.dot(recent[row].change, recent[column].change) / (norms[row] * norms[column]);
        cosines.set(row, column, cosine).set(column, row, cosine);
      }
    const scaled = solve(cosines, Matrix.columnVector(norms.map((norm) => 1 / norm))).getColumn(0);
    const weights = scaled.map((weight, at) => weight / norms[at]);
    const total = sumOf(weights);
    for (const [at, past] of recent.entries())
      space.combine(image, at === 0 ? 0 : 1, image, weights[at] / total, past.image);
  }
}
