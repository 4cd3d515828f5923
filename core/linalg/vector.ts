import { type Job, taskCount } from '../job.ts';
import { Arena } from '../parallel/arena.ts';
import { VECTOR_CHUNK } from './chunk.ts';

/** Makes vectors of one length in the shared memory, and does their arithmetic on all threads. */
export class VectorSpace implements Disposable {
  readonly #job: Job;
  readonly #length: number;
  readonly #arena = new Arena();
  readonly #sums: Float64Array;

  constructor(job: Job, length: number) {
    this.#job = job;
    this.#length = length;
    this.#sums = this.#arena.f64(taskCount(length, VECTOR_CHUNK));
  }

  zeros(): Float64Array {
    return this.clear(this.#arena.unsetF64(this.#length));
  }

  /** So many vectors of zeros, between which the job can be aborted. */
  async many(count: number): Promise<Float64Array[]> {
    const vectors: Float64Array[] = [];
    while (vectors.length < count) {
      await this.#job.checkpoint();
      vectors.push(this.zeros());
    }
    return vectors;
  }

  /** On a large grid most of the cost is the first touch of each page, which the threads thus share. */
  clear(out: Float64Array): Float64Array {
    this.#job.run.vectorClear(this.#sums.length, this.#length, out);
    return out;
  }

  dot(x: Float64Array, y: Float64Array): number {
    this.#job.run.vectorDot(this.#sums.length, this.#length, x, y, this.#sums);
    return this.#sums.reduce((sum, part) => sum + part, 0);
  }

  norm(x: Float64Array): number {
    return Math.sqrt(this.dot(x, x));
  }

  /** out = a x + b y. `out` may be `x` or `y`. */
  combine(out: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
    this.#job.run.vectorCombine(this.#sums.length, this.#length, out, a, x, b, y);
  }

  /** out = a x. */
  scale(out: Float64Array, a: number, x: Float64Array): void {
    this.combine(out, a, x, 0, x);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
