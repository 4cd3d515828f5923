import { Span } from '../../../core/parallel/span.as';

/** See `Sparse` in sparse.ts. */
@unmanaged
export class AmgMatrix {
  starts: Span<i32>;
  columns: Span<i32>;
  values: Span<f32>;

  rowTimes(row: i32, x: Span<f64>): f64 {
    const columns = this.columns;
    const values = this.values;
    let sum: f64 = 0;
    for (let entry = this.starts[row], end = this.starts[row + 1]; entry < end; entry++)
      sum += values[entry] * x[columns[entry]];
    return sum;
  }
}

/** A level's matrix is `matrix` with `shift` added to its diagonal. */
@unmanaged
export class AmgLevel {
  count: i32;
  matrix: AmgMatrix;
  shift: Span<f64>;

  @inline
  residual(row: i32, rhs: Span<f64>, x: Span<f64>): f64 {
    return rhs[row] - this.matrix.rowTimes(row, x) - this.shift[row] * x[row];
  }
}

/** One Gauss–Seidel sweep, in one task. */
export function amgSweep(_task: i32, level: AmgLevel, backward: bool, rhs: Span<f64>, x: Span<f64>): void {
  const matrix = level.matrix;
  for (let step = 0; step < level.count; step++) {
    const row = backward ? level.count - 1 - step : step;
    x[row] += level.residual(row, rhs, x) / (matrix.values[matrix.starts[row]] + level.shift[row]);
  }
}

export function amgResidual(
  task: i32,
  rowsPerTask: i32,
  level: AmgLevel,
  rhs: Span<f64>,
  x: Span<f64>,
  out: Span<f64>,
): void {
  for (let row = task * rowsPerTask, end = min(level.count, row + rowsPerTask); row < end; row++)
    out[row] = level.residual(row, rhs, x);
}

/** `out` += `matrix` · x. */
export function amgAddProduct(
  task: i32,
  rowsPerTask: i32,
  count: i32,
  matrix: AmgMatrix,
  x: Span<f64>,
  out: Span<f64>,
): void {
  for (let row = task * rowsPerTask, end = min(count, row + rowsPerTask); row < end; row++)
    out[row] += matrix.rowTimes(row, x);
}
