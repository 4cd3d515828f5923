import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { INSIDE } from '../stencil/edge.as';
import { choleskySolve } from './cholesky.as';
import { FIT_CHUNK, FIT_COLUMNS, FIT_SCRATCH } from './layout';
import { FieldReadings, SidedField } from './sided.as';

const TERMS = FIT_COLUMNS - 1;
/** The terms in order: 1, three linear, five quadratic, r², seven cubic. */
const RADIAL = 9;

/** Spacings. A datum's weight falls smoothly to 0 here, so the fit is continuous in the point. */
const REACH = 2.9;
/** Penalties on the coefficients of each degree, as shares of the total weight. They decide only what too few data leave open. */
const LINEAR_RIDGE = 1e-8;
const QUADRATIC_RIDGE = 1e-5;
const CUBIC_RIDGE = 1e-3;
/** Holds r²'s coefficient at 0 in the solute, where the field is harmonic. */
const HARMONIC_RIDGE = 1e6;

/** Adds a datum at (x, y, z) spacings from the point to the lower triangle of the normal equations. */
function addDatum(normal: Span<f64>, x: f64, y: f64, z: f64, value: f64): void {
  const xx = x * x;
  const yy = y * y;
  const zz = z * z;
  let weight = 1 - (xx + yy + zz) / (REACH * REACH);
  if (weight <= 0) return;
  weight *= weight;
  weight *= weight;
  weight *= weight;
  const row = normal.from(FIT_COLUMNS * FIT_COLUMNS);
  row.setLanes(0, f64x2(1, x));
  row.setLanes(2, f64x2(y, z));
  row.setLanes(4, f64x2(2 * x * y, 2 * y * z));
  row.setLanes(6, f64x2(2 * z * x, xx - yy));
  row.setLanes(8, f64x2(0.577 * (2 * zz - xx - yy), xx + yy + zz));
  row.setLanes(10, f64x2(x * (yy - zz), y * (zz - xx)));
  row.setLanes(12, f64x2(z * (xx - yy), 2 * x * y * z));
  row.setLanes(14, f64x2(0.258 * x * (2 * xx - 3 * (yy + zz)), 0.258 * y * (2 * yy - 3 * (zz + xx))));
  row.setLanes(16, f64x2(0.258 * z * (2 * zz - 3 * (xx + yy)), value));
  for (let i = 0; i < FIT_COLUMNS; i += 2) {
    const first = f64x2.splat(weight * row[i]);
    const second = f64x2.splat(weight * row[i + 1]);
    const sums = normal.from(FIT_COLUMNS * i);
    for (let j = 0; j <= i; j += 2) {
      const pair = row.lanes(j);
      sums.setLanes(j, f64x2.add(sums.lanes(j), f64x2.mul(first, pair)));
      sums.setLanes(FIT_COLUMNS + j, f64x2.add(sums.lanes(FIT_COLUMNS + j), f64x2.mul(second, pair)));
    }
  }
}

/** The nodes of one side near (x, y, z), and that side's limits at the crossings. */
function gather(normal: Span<f64>, field: SidedField, side: u8, x: f64, y: f64, z: f64): void {
  const cut = field.cut;
  const limits = side === INSIDE ? field.inside : field.outside;
  normal.clear(FIT_COLUMNS * FIT_COLUMNS);
  for (let k = max(0, <i32>floor(z - REACH)); k <= min(cut.nz - 1, <i32>(z + REACH)); k++) {
    for (let j = max(0, <i32>floor(y - REACH)); j <= min(cut.ny - 1, <i32>(y + REACH)); j++) {
      const row = j + cut.ny * k;
      const dy = <f64>j - y;
      const dz = <f64>k - z;
      for (let i = max(0, <i32>ceil(x - REACH)); i <= min(cut.nx - 1, <i32>(x + REACH)); i++)
        if (cut.labels[i + cut.nx * row] === side)
          addDatum(normal, <f64>i - x, dy, dz, field.values[i + cut.nx * row]);
      if (!limits.given) continue;
      for (let at = cut.rowStarts[row]; at < cut.rowStarts[row + 1]; at++) {
        const crossing = cut.order[at];
        const dx = <f64>(cut.nodes[crossing] - cut.nx * row) - x;
        if (abs(dx + 0.5) > REACH + 0.5) continue;
        const axis = cut.axes[crossing];
        const t = cut.fractions[crossing];
        addDatum(
          normal,
          axis === 0 ? dx + t : dx,
          axis === 1 ? dy + t : dy,
          axis === 2 ? dz + t : dz,
          limits[crossing],
        );
      }
    }
  }
}

function ridge(term: i32, side: u8): f64 {
  if (term === RADIAL && side === INSIDE) return HARMONIC_RIDGE;
  return term < 4 ? LINEAR_RIDGE : term <= RADIAL ? QUADRATIC_RIDGE : CUBIC_RIDGE;
}

function solveFit(normal: Span<f64>, side: u8): Span<f64> {
  for (let term = 1; term < TERMS; term++) normal[(FIT_COLUMNS + 1) * term] += normal[0] * ridge(term, side);
  return choleskySolve(normal, TERMS, FIT_COLUMNS);
}

/**
 * Reads each point from the side that `out` names, by a weighted least-squares polynomial. Where the grid has
 * nothing of that side nearby, it reads the other and changes the name.
 */
export function fieldFit(task: i32, field: SidedField, out: FieldReadings, scratch: Span<f64>): void {
  const normal = scratch.from(threadIndex() * FIT_SCRATCH);
  for (let point = task * FIT_CHUNK; point < min(out.count, (task + 1) * FIT_CHUNK); point++) {
    const x = field.locate(out.points, point, 0);
    const y = field.locate(out.points, point, 1);
    const z = field.locate(out.points, point, 2);
    gather(normal, field, out.sides[point], x, y, z);
    if (normal[0] === 0) {
      out.sides[point] ^= 1;
      gather(normal, field, out.sides[point], x, y, z);
    }
    const coefficients = solveFit(normal, out.sides[point]);
    out.values[point] = coefficients[0];
    out.setGradient(point, 1 / field.cut.spacing, coefficients[1], coefficients[2], coefficients[3]);
  }
}
