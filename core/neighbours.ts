import { tableSize } from './arrays.ts';

/** Large primes that scatter neighbouring cells over the table (Teschner et al. 2003). */
const [PRIME_X, PRIME_Y, PRIME_Z] = [73_856_093, 19_349_663, 83_492_791];

/** Finds the points near a place, in a grid of cells. The cells are hashed, so empty space costs nothing. */
export class Neighbours {
  readonly #positions: Float64Array;
  readonly #reach: number;
  /** The last point added to each bucket, and the one added before each point; −1 ends a chain. */
  readonly #last: Int32Array;
  readonly #before: Int32Array;
  /** Three integers for each point, which tell its cell from others in the same bucket. */
  readonly #cells: Int32Array;

  /** @param points those to start with. Default: all */
  constructor(positions: Float64Array, reach: number, points?: Iterable<number>) {
    const count = positions.length / 3;
    this.#positions = positions;
    this.#reach = reach;
    this.#last = new Int32Array(tableSize(2 * count)).fill(-1);
    this.#before = new Int32Array(count);
    this.#cells = new Int32Array(3 * count);
    if (points) for (const point of points) this.add(point);
    else for (let point = 0; point < count; point++) this.add(point);
  }

  #bucket(i: number, j: number, k: number): number {
    return (Math.imul(i, PRIME_X) ^ Math.imul(j, PRIME_Y) ^ Math.imul(k, PRIME_Z)) & (this.#last.length - 1);
  }

  /** Each point at most once, and it must not move afterwards. */
  add(point: number): void {
    const cells = this.#cells;
    const at = 3 * point;
    for (let axis = at; axis < at + 3; axis++) cells[axis] = Math.floor(this.#positions[axis] / this.#reach);
    const bucket = this.#bucket(cells[at], cells[at + 1], cells[at + 2]);
    this.#before[point] = this.#last[bucket];
    this.#last[bucket] = point;
  }

  /** Visits the points within reach of x, y, z, with their squared distances, until `visit` returns true. */
  some(x: number, y: number, z: number, visit: (point: number, squared: number) => unknown): boolean {
    const positions = this.#positions;
    const cells = this.#cells;
    const reach = this.#reach;
    const lowI = Math.floor(x / reach) - 1;
    const lowJ = Math.floor(y / reach) - 1;
    const lowK = Math.floor(z / reach) - 1;
    for (let cell = 0; cell < 27; cell++) {
      const i = (lowI + (cell % 3)) | 0;
      const j = (lowJ + (((cell / 3) | 0) % 3)) | 0;
      const k = (lowK + ((cell / 9) | 0)) | 0;
      for (let point = this.#last[this.#bucket(i, j, k)]; point >= 0; point = this.#before[point]) {
        const at = 3 * point;
        if (cells[at] !== i || cells[at + 1] !== j || cells[at + 2] !== k) continue;
        const squared =
          (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2;
        if (squared <= reach * reach && visit(point, squared) === true) return true;
      }
    }
    return false;
  }

  /** The same around one of the positions, which is itself visited if it has been added. */
  around(point: number, visit: (point: number, squared: number) => unknown): boolean {
    const positions = this.#positions;
    return this.some(positions[3 * point], positions[3 * point + 1], positions[3 * point + 2], visit);
  }
}
