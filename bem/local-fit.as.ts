// Within a spacing of the surface no quadrature holds. There a harmonic polynomial is fitted, by least squares,
// to the potential and its normal derivative at the nodes nearby.

import { Span } from '../core/parallel/span.as';
import { threadIndex } from '../core/parallel/thread.as';
import { findNearest, Lookup, visitPatch } from '../treecode/nearest.as';
import { TaskRange } from '../treecode/tree.as';
import { FIT_SCRATCH } from './layout';

@unmanaged
export class CauchyFit {
  lookup: Lookup;
  positions: Span<f64>;
  normals: Span<f64>;
  values: Span<f64>;
  slopes: Span<f64>;
  /** The patch's radius, Å. */
  width: f64;
  /** 9 for a quadratic, 16 for a cubic. */
  terms: i32;
  /** `FIT_SCRATCH` numbers a thread. */
  scratches: Span<f64>;
}

/** Pulls the terms that a patch does not determine to 0, relative to the constant's weight. */
const RIDGE: f64 = 1e-7;
/** In patch radii: how long a slope is taken to act, when it is weighed against a value. */
const SLOPE_LENGTH: f64 = 0.25;
/** In patch radii squared: nodes this near count for much more than the rest. */
const FOCUS: f64 = 0.03;
/** The normal equations have 16 columns and then the right side. A row of the problem follows them. */
const ROW = 17;

// This thread's present fit.
let fit = changetype<CauchyFit>(0);
let origin = changetype<Span<f64>>(0);
let facing = changetype<Span<f64>>(0);
let matrix = changetype<Span<f64>>(0);

function harmonics(row: Span<f64>, x: f64, y: f64, z: f64): void {
  row[0] = 1;
  row[1] = x;
  row[2] = y;
  row[3] = z;
  row[4] = x * y;
  row[5] = y * z;
  row[6] = z * x;
  row[7] = x * x - y * y;
  row[8] = y * y - z * z;
  if (fit.terms <= 9) return;
  row[9] = x * y * z;
  row[10] = x * (x * x - 3 * y * y);
  row[11] = x * (x * x - 3 * z * z);
  row[12] = y * (y * y - 3 * x * x);
  row[13] = y * (y * y - 3 * z * z);
  row[14] = z * (z * z - 3 * x * x);
  row[15] = z * (z * z - 3 * y * y);
}

/** The derivative of u (u² − 3v²) along a direction with the parts du and dv. */
function cubicSlope(u: f64, v: f64, du: f64, dv: f64): f64 {
  return 3 * (u * u - v * v) * du - 6 * u * v * dv;
}

function harmonicSlopes(row: Span<f64>, x: f64, y: f64, z: f64, dx: f64, dy: f64, dz: f64): void {
  row[0] = 0;
  row[1] = dx;
  row[2] = dy;
  row[3] = dz;
  row[4] = x * dy + y * dx;
  row[5] = y * dz + z * dy;
  row[6] = z * dx + x * dz;
  row[7] = 2 * (x * dx - y * dy);
  row[8] = 2 * (y * dy - z * dz);
  if (fit.terms <= 9) return;
  row[9] = dx * y * z + x * dy * z + x * y * dz;
  row[10] = cubicSlope(x, y, dx, dy);
  row[11] = cubicSlope(x, z, dx, dz);
  row[12] = cubicSlope(y, x, dy, dx);
  row[13] = cubicSlope(y, z, dy, dz);
  row[14] = cubicSlope(z, x, dz, dx);
  row[15] = cubicSlope(z, y, dz, dy);
}

function addRow(row: Span<f64>, weight: f64, datum: f64): void {
  for (let i = 0; i < fit.terms; i++) {
    const line = matrix.from(ROW * i);
    const factor = weight * row[i];
    const factors = f64x2.splat(factor);
    for (let j = 0; j <= i; j += 2)
      line.setLanes(j, f64x2.add(line.lanes(j), f64x2.mul(factors, row.lanes(j))));
    line[ROW - 1] += factor * datum;
  }
}

function addNode(node: i32, squared: f64, spare: f64): void {
  const normal = fit.normals.from(3 * node);
  // A node that faces the other way may lie beyond a thin sheet, in another stretch of the region.
  const agreement = normal[0] * facing[0] + normal[1] * facing[1] + normal[2] * facing[2];
  if (agreement <= 0) return;
  const position = fit.positions.from(3 * node);
  const x = (position[0] - origin[0]) / fit.width;
  const y = (position[1] - origin[1]) / fit.width;
  const z = (position[2] - origin[2]) / fit.width;
  const closeness = spare / (squared + FOCUS * fit.width * fit.width);
  const weight = fit.lookup.weights[node] * agreement * spare * closeness * closeness;
  const row = matrix.from(ROW * 16);
  harmonics(row, x, y, z);
  addRow(row, weight, fit.values[node]);
  harmonicSlopes(row, x, y, z, normal[0], normal[1], normal[2]);
  addRow(row, weight * SLOPE_LENGTH * SLOPE_LENGTH, fit.slopes[node] * fit.width);
}

/** Eliminates from the last unknown up, on the lower triangle, and so leaves the first four in the last column. */
function solveForFirstFour(): void {
  const ridge = RIDGE * matrix[0];
  for (let i = 1; i < fit.terms; i++) matrix[ROW * i + i] += ridge;
  for (let k = fit.terms - 1; k > 0; k--) {
    const pivot = matrix.from(ROW * k);
    for (let i = 0; i < k; i++) {
      const line = matrix.from(ROW * i);
      const factor = pivot[i] / pivot[k];
      for (let j = 0; j <= i; j++) line[j] -= factor * pivot[j];
      line[ROW - 1] -= factor * pivot[ROW - 1];
    }
  }
  for (let i = 0; i < 4; i++) {
    const line = matrix.from(ROW * i);
    for (let j = 0; j < i; j++) line[ROW - 1] -= line[j] * matrix[ROW * j + ROW - 1];
    line[ROW - 1] /= line[i];
  }
}

export function bemFitNearSurface(
  task: i32,
  range: TaskRange,
  problem: CauchyFit,
  potentials: Span<f64>,
  gradients: Span<f64>,
): void {
  fit = problem;
  matrix = fit.scratches.from(FIT_SCRATCH * threadIndex());
  for (let index = range.from(task); index < range.to(task); index++) {
    origin = fit.lookup.points.from(3 * index);
    facing = fit.normals.from(3 * findNearest(fit.lookup, index));
    matrix.clear(ROW * 16);
    visitPatch(fit.lookup, fit.width, addNode);
    solveForFirstFour();
    potentials[index] = matrix[ROW - 1];
    for (let axis = 0; axis < 3; axis++)
      gradients[3 * index + axis] = matrix[ROW * (axis + 2) - 1] / fit.width;
  }
}
