import { Span } from '../../core/parallel/span.as';
import { SevenPointArrays } from '../../grid/seven-point.as';
import { CutGrid } from '../stencil/cut-grid.as';
import { INSIDE } from '../stencil/edge.as';
import { NO_CROSSING } from '../stencil/layout';

/** Spacings: a shorter arm counts as this long. */
const SHORTEST_ARM = 1e-6;
/** The diagonal that holds a solvent node near 0 in the preconditioner. */
const PINNED: f32 = 1e3;

/** The crossing between a solute node and its neighbour `direction` (±1) along `axis`, if there is one. */
function crossingBeside(cut: CutGrid, node: i32, axis: i32, direction: i32): i32 {
  const neighbour = node + direction * cut.stride(axis);
  return cut.labels[neighbour] === INSIDE ? NO_CROSSING : cut.crossingAt(min(node, neighbour), axis);
}

function armLength(cut: CutGrid, crossing: i32, direction: i32): f64 {
  if (crossing === NO_CROSSING) return 1;
  return max(SHORTEST_ARM, direction > 0 ? cut.fractions[crossing] : 1 - cut.fractions[crossing]);
}

/** The weighted mean of a solute node's neighbours in `x` and of the crossings in `limits`; either may be absent. */
function neighbourMean(cut: CutGrid, node: i32, x: Span<f64>, limits: Span<f64>): f64 {
  let sum: f64 = 0;
  let total: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const below = crossingBeside(cut, node, axis, -1);
    const above = crossingBeside(cut, node, axis, 1);
    const span = armLength(cut, below, -1) + armLength(cut, above, 1);
    for (let direction = -1; direction <= 1; direction += 2) {
      const crossing = direction < 0 ? below : above;
      const weight = 1 / (span * armLength(cut, crossing, direction));
      total += weight;
      if (crossing !== NO_CROSSING && limits.given) sum += weight * limits[crossing];
      if (crossing === NO_CROSSING && x.given) sum += weight * x[node + direction * cut.stride(axis)];
    }
  }
  return sum / total;
}

/**
 * One plane of Laplace's equation in the solute, with arms that end on the surface (Shortley and Weller 1938) and
 * a diagonal of 1. With `x` it gives the rows; with `limits`, the values on the surface, their right side.
 */
export function dirichletRows(
  task: i32,
  cut: CutGrid,
  x: Span<f64>,
  limits: Span<f64>,
  out: Span<f64>,
): void {
  const plane = cut.nx * cut.ny;
  for (let node = task * plane; node < (task + 1) * plane; node++) {
    if (cut.labels[node] !== INSIDE) out[node] = 0;
    else
      out[node] = x.given
        ? x[node] - neighbourMean(cut, node, x, limits)
        : neighbourMean(cut, node, x, limits);
  }
}

/** One plane of the symmetric system that preconditions those rows, and of its whole diagonal. */
export function dirichletSystem(
  task: i32,
  cut: CutGrid,
  system: SevenPointArrays,
  diagonal: Span<f32>,
): void {
  const plane = cut.nx * cut.ny;
  for (let node = task * plane; node < (task + 1) * plane; node++) {
    system.xFaces[node] = 1;
    system.yFaces[node] = 1;
    system.zFaces[node] = 1;
    if (cut.labels[node] !== INSIDE) {
      system.diagonal[node] = PINNED;
      continue;
    }
    let sum: f64 = 0;
    for (let axis = 0; axis < 3; axis++)
      for (let direction = -1; direction <= 1; direction += 2)
        sum += 1 / armLength(cut, crossingBeside(cut, node, axis, direction), direction);
    system.diagonal[node] = <f32>(sum - 6);
    diagonal[node] = <f32>sum;
  }
}

/** One plane of `out` = `x` · `factors`. */
export function dirichletScale(
  task: i32,
  plane: i32,
  x: Span<f64>,
  factors: Span<f32>,
  out: Span<f64>,
): void {
  for (let node = task * plane; node < (task + 1) * plane; node++) out[node] = x[node] * factors[node];
}
