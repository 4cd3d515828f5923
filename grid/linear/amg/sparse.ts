import { nodeCount } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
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

export function heightOf({ starts }: Sparse): number {
  return starts.length - 1;
}

/** Builds a matrix row by row. */
export class SparseBuilder {
  readonly #width: number;
  readonly #starts: Int32Array;
  #columns: Int32Array;
  #values: Float32Array;
  #rows = 0;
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

  endRow(): void {
    this.#starts[++this.#rows] = this.#count;
  }

  finish(): Sparse {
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
export function sparseOf({ grid, faces, diagonal }: SevenPoint): Sparse {
  const count = nodeCount(grid);
  const strides = stridesOf(grid);
  const [nx, ny, nz] = grid.size;
  const inside = new Uint8Array(count);
  for (let k = 1; k < nz - 1; k++)
    for (let j = 1; j < ny - 1; j++) inside.fill(1, nx * (j + ny * k) + 1, nx * (j + 1 + ny * k) - 1);
  const builder = new SparseBuilder(count, count, 7 * count);
  for (let node = 0; node < count; node++) {
    let centre = inside[node] ? diagonal[node] : 1;
    for (let axis = 0; axis < 3 && inside[node]; axis++)
      centre += faces[axis][node] + faces[axis][node - strides[axis]];
    builder.add(node, centre);
    for (let axis = 0; axis < 3 && inside[node]; axis++) {
      const stride = strides[axis];
      if (inside[node - stride]) builder.add(node - stride, -faces[axis][node - stride]);
      if (inside[node + stride]) builder.add(node + stride, -faces[axis][node]);
    }
    builder.endRow();
  }
  return builder.finish();
}

export function transposed(matrix: Sparse): Sparse {
  const starts = new Int32Array(matrix.width + 1);
  const count = matrix.columns.length;
  for (let entry = 0; entry < count; entry++) starts[matrix.columns[entry]]++;
  for (let row = 0; row < matrix.width; row++) starts[row + 1] += starts[row];
  const [columns, values] = [new Int32Array(count), new Float32Array(count)];
  for (let row = heightOf(matrix) - 1; row >= 0; row--) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const place = --starts[matrix.columns[entry]];
      columns[place] = row;
      values[place] = matrix.values[entry];
    }
  }
  return { width: heightOf(matrix), starts, columns, values };
}

/** Gustavson's (1978) product. Where it is square, each row has its diagonal entry first. */
export async function product(job: Job, left: Sparse, right: Sparse): Promise<Sparse> {
  const height = heightOf(left);
  const builder = new SparseBuilder(height, right.width, 2 * left.columns.length);
  const sums = new Float64Array(right.width);
  const lastRows = new Int32Array(right.width).fill(-1);
  const touched = new Int32Array(right.width);
  const multiplyRow = (row: number): void => {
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
    builder.endRow();
  };
  for (let row = 0; row < height; row++) {
    if (row % ROWS_PER_CHECKPOINT === 0) await job.checkpoint();
    multiplyRow(row);
  }
  return builder.finish();
}
