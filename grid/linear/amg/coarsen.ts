// Classical coarsening (Ruge and Stüben 1987), from the matrix alone.
import type { Job } from '../../../core/job.ts';
import { forRows, ROWS_PER_CHECKPOINT, type Sparse, SparseBuilder, transposed } from './sparse.ts';

/** A coupling is strong from this share of its row's strongest. */
const STRONG_SHARE = 0.25;
const UNDECIDED = 0;
const FINE = 1;
const COARSE = 2;
const NONE = -1;

function strongCouplings(job: Job, matrix: Sparse): Promise<Sparse> {
  const { starts, columns, values, width } = matrix;
  const builder = new SparseBuilder(width, width, columns.length);
  return builder.build(job, (row) => {
    let strongest = 0;
    for (let entry = starts[row] + 1; entry < starts[row + 1]; entry++)
      strongest = Math.min(strongest, values[entry]);
    for (let entry = starts[row] + 1; entry < starts[row + 1]; entry++)
      if (values[entry] < STRONG_SHARE * strongest) builder.add(columns[entry], values[entry]);
  });
}

/** Unknowns in linked lists by priority. Among equals the longest-waiting comes first, which keeps a grid's pattern. */
class Buckets {
  readonly #priorities: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  readonly #heads: number[] = [];
  readonly #tails: number[] = [];
  #top = 0;

  constructor(count: number) {
    [this.#priorities, this.#next, this.#previous] = [0, 1, 2].map(() => new Int32Array(count));
  }

  insert(unknown: number, priority: number): void {
    const tail = this.#tails[priority] ?? NONE;
    this.#priorities[unknown] = priority;
    this.#previous[unknown] = tail;
    this.#next[unknown] = NONE;
    if (tail === NONE) this.#heads[priority] = unknown;
    else this.#next[tail] = unknown;
    this.#tails[priority] = unknown;
    this.#top = Math.max(this.#top, priority);
  }

  remove(unknown: number): void {
    const before = this.#previous[unknown];
    const after = this.#next[unknown];
    if (before === NONE) this.#heads[this.#priorities[unknown]] = after;
    else this.#next[before] = after;
    if (after === NONE) this.#tails[this.#priorities[unknown]] = before;
    else this.#previous[after] = before;
  }

  raise(unknown: number): void {
    this.remove(unknown);
    this.insert(unknown, this.#priorities[unknown] + 1);
  }

  /** `NONE` if no unknown is left. */
  first(): number {
    while (this.#top > 0 && (this.#heads[this.#top] ?? NONE) === NONE) this.#top--;
    return this.#heads[this.#top] ?? NONE;
  }
}

/** Picks as coarse, again and again, the unknown that most others lean on; those others become fine. */
async function split(job: Job, strong: Sparse): Promise<Uint8Array> {
  const leaning = await transposed(job, strong);
  const kinds = new Uint8Array(strong.width);
  const buckets = new Buckets(strong.width);
  await forRows(job, strong.width, (row) => {
    if (strong.starts[row + 1] === strong.starts[row]) kinds[row] = FINE;
    else buckets.insert(row, leaning.starts[row + 1] - leaning.starts[row]);
  });
  const makeFine = (row: number): void => {
    kinds[row] = FINE;
    buckets.remove(row);
    for (let entry = strong.starts[row]; entry < strong.starts[row + 1]; entry++)
      if (kinds[strong.columns[entry]] === UNDECIDED) buckets.raise(strong.columns[entry]);
  };
  for (let picked = 0, row = buckets.first(); row !== NONE; picked++, row = buckets.first()) {
    if (picked % ROWS_PER_CHECKPOINT === 0) await job.checkpoint();
    kinds[row] = COARSE;
    buckets.remove(row);
    for (let entry = leaning.starts[row]; entry < leaning.starts[row + 1]; entry++)
      if (kinds[leaning.columns[entry]] === UNDECIDED) makeFine(leaning.columns[entry]);
  }
  return kinds;
}

/** Direct interpolation: a fine unknown's strong coarse neighbours stand for all of its neighbours. */
function interpolate(job: Job, matrix: Sparse, strong: Sparse, kinds: Uint8Array): Promise<Sparse> {
  const numbers = new Int32Array(kinds.length);
  let coarseCount = 0;
  for (let row = 0; row < kinds.length; row++) if (kinds[row] === COARSE) numbers[row] = coarseCount++;
  const builder = new SparseBuilder(kinds.length, coarseCount, strong.columns.length);
  const addFineRow = (row: number): void => {
    let [all, centre, kept] = [0, 0, 0];
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      all += Math.min(0, matrix.values[entry]);
      centre += Math.max(0, matrix.values[entry]);
    }
    for (let entry = strong.starts[row]; entry < strong.starts[row + 1]; entry++)
      if (kinds[strong.columns[entry]] === COARSE) kept += strong.values[entry];
    for (let entry = strong.starts[row]; entry < strong.starts[row + 1]; entry++)
      if (kinds[strong.columns[entry]] === COARSE)
        builder.add(numbers[strong.columns[entry]], (-all * strong.values[entry]) / (centre * kept));
  };
  return builder.build(job, (row) =>
    kinds[row] === COARSE ? builder.add(numbers[row], 1) : addFineRow(row),
  );
}

/** The interpolation to the unknowns of `matrix` from a coarse subset of them. */
export async function interpolationOf(job: Job, matrix: Sparse): Promise<Sparse> {
  const strong = await strongCouplings(job, matrix);
  return await interpolate(job, matrix, strong, await split(job, strong));
}
