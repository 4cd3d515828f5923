import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { INSIDE } from '../stencil/edge.as';
import { FIT_CHUNK, FIT_SCRATCH } from './layout';
import { fitPolynomial, HARMONIC_CUBIC, QUADRATIC, setDatum } from './polynomial.as';
import { FieldReadings, SidedField } from './sided.as';

// Spacings. A datum's weight falls smoothly to 0 at the reach, so a fit is continuous in the point. The solute's
// field is harmonic and is followed closely. The solvent's is small beside the grid's noise, and is smoothed more.
const INSIDE_REACH = 2.2;
const OUTSIDE_REACH = 2.9;

function termsOf(side: u8): i32 {
  return side === INSIDE ? HARMONIC_CUBIC : QUADRATIC;
}

/** Adds a datum at (x, y, z) spacings from the point if it is within reach, and returns the new count. */
function addDatum(table: Span<f64>, count: i32, side: u8, x: f64, y: f64, z: f64, value: f64): i32 {
  const reach = side === INSIDE ? INSIDE_REACH : OUTSIDE_REACH;
  const nearness = 1 - (x * x + y * y + z * z) * (1 / (reach * reach));
  if (nearness <= 0) return count;
  const square = nearness * nearness;
  setDatum(table, count, termsOf(side), square * square, x, y, z, value);
  return count + 1;
}

/** Notes the nodes of one side near (x, y, z), and that side's limits at the crossings, and counts them. */
function gather(table: Span<f64>, field: SidedField, side: u8, x: f64, y: f64, z: f64): i32 {
  const cut = field.cut;
  const limits = side === INSIDE ? field.inside : field.outside;
  const reach = side === INSIDE ? INSIDE_REACH : OUTSIDE_REACH;
  let count = 0;
  for (let k = max(0, <i32>(z - reach)); k <= min(cut.nz - 1, <i32>(z + reach)); k++) {
    for (let j = max(0, <i32>(y - reach)); j <= min(cut.ny - 1, <i32>(y + reach)); j++) {
      const row = j + cut.ny * k;
      const first = cut.nx * row;
      const dy = <f64>j - y;
      const dz = <f64>k - z;
      const squaredChord = reach * reach - dy * dy - dz * dz;
      if (squaredChord > 0) {
        const chord = sqrt(squaredChord);
        for (let i = max(0, <i32>ceil(x - chord)), last = min(cut.nx - 1, <i32>(x + chord)); i <= last; i++)
          if (cut.labels[first + i] === side)
            count = addDatum(table, count, side, <f64>i - x, dy, dz, field.values[first + i]);
      }
      if (!limits.given) continue;
      for (let at = cut.rowStarts[row], end = cut.rowStarts[row + 1]; at < end; at++) {
        const crossing = cut.order[at];
        const dx = <f64>(cut.nodes[crossing] - first) - x;
        if (abs(dx + 0.5) > reach + 0.5) continue;
        const axis = cut.axes[crossing];
        const t = cut.fractions[crossing];
        count = addDatum(
          table,
          count,
          side,
          axis === 0 ? dx + t : dx,
          axis === 1 ? dy + t : dy,
          axis === 2 ? dz + t : dz,
          limits[crossing],
        );
      }
    }
  }
  return count;
}

/**
 * Reads each point from the side that `out` names, by a weighted least-squares polynomial. Where the grid has
 * nothing of that side nearby, it reads the other and changes the name.
 */
export function fieldFit(task: i32, field: SidedField, out: FieldReadings, scratch: Span<f64>): void {
  const table = scratch.from(threadIndex() * FIT_SCRATCH);
  for (let point = task * FIT_CHUNK; point < min(out.count, (task + 1) * FIT_CHUNK); point++) {
    const x = field.locate(out.points, point, 0);
    const y = field.locate(out.points, point, 1);
    const z = field.locate(out.points, point, 2);
    let count = gather(table, field, out.sides[point], x, y, z);
    if (count === 0) {
      out.sides[point] ^= 1;
      count = gather(table, field, out.sides[point], x, y, z);
    }
    const coefficients = fitPolynomial(table, count, termsOf(out.sides[point]));
    out.values[point] = coefficients[0];
    out.setGradient(point, 1 / field.cut.spacing, coefficients[1], coefficients[2], coefficients[3]);
  }
}
