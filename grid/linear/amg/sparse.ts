import { nodeCount } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { inSlices } from '../../../core/slices.ts';
import { type SevenPoint, stridesOf } from '../../seven-point.ts';

/** Compressed rows: row r has the entries from `starts[r]` to below `starts[r + 1]`. */
export interface Sparse {
  readonly width: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float32Array;
}

/** Rows between two looks at the abort signal. */
export const ROWS_PER_CHECKPOINT = 16384;

function heightOf({ starts }: Sparse): number {
  return starts.length - 1;
}

/** Calls `visit` for the rows from 0 to below `height`, and lets an abort in between. */
export function forRows(job: Job, height: number, visit: (row: number) => void): Promise<void> {
  const visitAll = (first: number, end: number): void => {
    for (let row = first; row < end; row++) visit(row);
  };
  return inSlices(job, height, visitAll, ROWS_PER_CHECKPOINT);
}

/** Builds a matrix row by row. */
export class SparseBuilder {
  readonly #width: number;
  readonly #starts: Int32Array;
  #columns: Int32Array;
  #values: Float32Array;
  #count = 0;

  constructor(height: number, width: number, expectedEntries: number) {
    this.#width = width;
    this.#starts = new Int32Array(height + 1);
    this.#columns = new Int32Array(expectedEntries + 1);
    this.#values = new Float32Array(expectedEntries + 1);
  }

  add(column: number, value: number): void {
    if (this.#count === this.#columns.length) this.#grow();
    this.#columns[this.#count] = column;
    this.#values[this.#count++] = value;
  }

  /** @param addRow calls `add` for the entries of one row */
  async build(job: Job, addRow: (row: number) => void): Promise<Sparse> {
    await forRows(job, this.#starts.length - 1, (row) => {
      addRow(row);
      this.#starts[row + 1] = this.#count;
    });
    const [columns, values] = [this.#columns.subarray(0, this.#count), this.#values.subarray(0, this.#count)];
    return { width: this.#width, starts: this.#starts, columns, values };
  }

  #grow(): void {
    const [columns, values] = [new Int32Array(2 * this.#count), new Float32Array(2 * this.#count)];
    columns.set(this.#columns);
    values.set(this.#values);
    [this.#columns, this.#values] = [columns, values];
  }
}

/** One row a node, its diagonal entry first. The shell's rows are those of the identity. */
export function sparseOf(job: Job, { grid, faces, diagonal }: SevenPoint): Promise<Sparse> {
  const count = nodeCount(grid);
  const strides = stridesOf(grid);
  const [nx, ny, nz] = grid.size;
  const inside = new Uint8Array(count);
  for (let k = 1; k < nz - 1; k++)
    for (let j = 1; j < ny - 1; j++) inside.fill(1, nx * (j + ny * k) + 1, nx * (j + 1 + ny * k) - 1);
  const builder = new SparseBuilder(count, count, 7 * count);
  return builder.build(job, (node) => {
    let centre = inside[node] ? diagonal[node] : 1;
    for (let axis = 0; axis < 3 && inside[node]; axis++)
      centre += faces[axis][node] + faces[axis][node - strides[axis]];
    builder.add(node, centre);
    for (let axis = 0; axis < 3 && inside[node]; axis++) {
      const stride = strides[axis];
      if (inside[node - stride]) builder.add(node - stride, -faces[axis][node - stride]);
      if (inside[node + stride]) builder.add(node + stride, -faces[axis][node]);
    }
  });
}

export async function transposed(job: Job, matrix: Sparse): Promise<Sparse> {
  const height = heightOf(matrix);
  const starts = new Int32Array(matrix.width + 1);
  await forRows(job, height, (row) => {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
      starts[matrix.columns[entry] + 1]++;
  });
  for (let row = 0; row < matrix.width; row++) starts[row + 1] += starts[row];
  const free = starts.slice();
  const [columns, values] = [new Int32Array(matrix.columns.length), new Float32Array(matrix.columns.length)];
  await forRows(job, height, (row) => {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const place = free[matrix.columns[entry]]++;
      columns[place] = row;
      values[place] = matrix.values[entry];
    }
  });
  return { width: height, starts, columns, values };
}

/** Gustavson's (1978) product. Where it is square, each row has its diagonal entry first. */
export async function product(job: Job, left: Sparse, right: Sparse): Promise<Sparse> {
  const height = heightOf(left);
  const builder = new SparseBuilder(height, right.width, 2 * left.columns.length);
  const sums = new Float64Array(right.width);
  const lastRows = new Int32Array(right.width).fill(-1);
  const touched = new Int32Array(right.width);
  return await builder.build(job, (row) => {
    let count = 0;
    if (height === right.width) {
      lastRows[row] = row;
      touched[count++] = row;
    }
    for (let entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      const middle = left.columns[entry];
      for (let other = right.starts[middle], end = right.starts[middle + 1]; other < end; other++) {
        const column = right.columns[other];
        if (lastRows[column] !== row) touched[count++] = column;
        lastRows[column] = row;
        sums[column] += left.values[entry] * right.values[other];
      }
    }
    for (let at = 0; at < count; at++) {
      builder.add(touched[at], sums[touched[at]]);
      sums[touched[at]] = 0;
    }
  });
}
