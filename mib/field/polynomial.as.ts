import { Span } from '../../core/parallel/span.as';
import { choleskySolve } from './cholesky.as';
import { FIT_COLUMNS, FIT_ROWS } from './layout';

/** The terms of a fit: 1, three linear, five harmonic quadratics, and then r² or else seven harmonic cubics. */
export const QUADRATIC = 10;
export const HARMONIC_CUBIC = 16;

/** Penalties on the coefficients of each degree, as shares of the total weight. They decide only what too few data leave open. */
const LINEAR_RIDGE = 1e-8;
const QUADRATIC_RIDGE = 1e-5;
const CUBIC_RIDGE = 1e-4;

/** Notes a datum at (x, y, z) from the point of the fit, by the square root of its weight. */
export function setDatum(
  table: Span<f64>,
  row: i32,
  terms: i32,
  root: f64,
  x: f64,
  y: f64,
  z: f64,
  value: f64,
): void {
  const cell = table.from(row);
  const xx = root * x * x;
  const yy = root * y * y;
  const zz = root * z * z;
  cell[0] = root;
  cell[FIT_ROWS] = root * x;
  cell[2 * FIT_ROWS] = root * y;
  cell[3 * FIT_ROWS] = root * z;
  // The factors give the terms of one degree the same size on a sphere, so that the ridge prefers no direction.
  cell[4 * FIT_ROWS] = 2 * root * x * y;
  cell[5 * FIT_ROWS] = 2 * root * y * z;
  cell[6 * FIT_ROWS] = 2 * root * z * x;
  cell[7 * FIT_ROWS] = xx - yy;
  cell[8 * FIT_ROWS] = 0.577 * (2 * zz - xx - yy);
  cell[terms * FIT_ROWS] = root * value;
  if (terms === QUADRATIC) {
    cell[9 * FIT_ROWS] = xx + yy + zz;
    return;
  }
  cell[9 * FIT_ROWS] = x * (yy - zz);
  cell[10 * FIT_ROWS] = y * (zz - xx);
  cell[11 * FIT_ROWS] = z * (xx - yy);
  cell[12 * FIT_ROWS] = 2 * root * x * y * z;
  cell[13 * FIT_ROWS] = 0.258 * x * (2 * xx - 3 * (yy + zz));
  cell[14 * FIT_ROWS] = 0.258 * y * (2 * yy - 3 * (zz + xx));
  cell[15 * FIT_ROWS] = 0.258 * z * (2 * zz - 3 * (xx + yy));
}

function totals(first: v128, second: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
}

/** The four products of columns i, i + 1 with columns j, j + 1. */
function multiplyPairs(table: Span<f64>, rows: i32, i: i32, j: i32, out: Span<f64>): void {
  const left = table.from(i * FIT_ROWS);
  const right = table.from(j * FIT_ROWS);
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let row = 0;
  do {
    a = f64x2.add(a, f64x2.mul(left.lanes(row), right.lanes(row)));
    b = f64x2.add(b, f64x2.mul(left.lanes(row), right.lanes(row + FIT_ROWS)));
    c = f64x2.add(c, f64x2.mul(left.lanes(row + FIT_ROWS), right.lanes(row)));
    d = f64x2.add(d, f64x2.mul(left.lanes(row + FIT_ROWS), right.lanes(row + FIT_ROWS)));
    row += 2;
  } while (row < rows);
  out.setLanes(FIT_COLUMNS * i + j, totals(a, b));
  out.setLanes(FIT_COLUMNS * (i + 1) + j, totals(c, d));
}

/** The coefficients of the weighted least-squares polynomial through one or more data. */
export function fitPolynomial(table: Span<f64>, rows: i32, terms: i32): Span<f64> {
  const normal = table.from(FIT_COLUMNS * FIT_ROWS);
  setDatum(table, rows, terms, 0, 0, 0, 0, 0);
  for (let i = 0; i <= terms; i += 2)
    for (let j = 0; j <= min(i, terms - 2); j += 2) multiplyPairs(table, rows, i, j, normal);
  for (let term = 1; term < terms; term++) {
    const ridge = term < 4 ? LINEAR_RIDGE : term < 9 || terms === QUADRATIC ? QUADRATIC_RIDGE : CUBIC_RIDGE;
    normal[(FIT_COLUMNS + 1) * term] += ridge * normal[0];
  }
  return choleskySolve(normal, terms, FIT_COLUMNS);
}
