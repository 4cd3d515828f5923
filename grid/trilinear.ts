import type { Grid } from '../core/geometry.ts';
import type { Charges } from '../core/molecule.ts';
import type { GridMap } from '../core/solution.ts';
import { stridesOf } from './seven-point.ts';

/** The eight nodes of the cell that holds a point, and their trilinear weights. Points beyond the grid are clamped. */
class Cell {
  readonly nodes = new Int32Array(8);
  readonly weights = new Float64Array(8);
  readonly #grid: Grid;
  readonly #strides: readonly number[];

  constructor(grid: Grid) {
    this.#grid = grid;
    this.#strides = stridesOf(grid);
  }

  moveTo(points: Float64Array, point: number): void {
    const { origin, spacing, size } = this.#grid;
    const { nodes, weights } = this;
    nodes[0] = 0;
    weights[0] = 1;
    for (let axis = 0; axis < 3; axis++) {
      const at = Math.max(0, Math.min(size[axis] - 1, (points[3 * point + axis] - origin[axis]) / spacing));
      const lower = Math.min(size[axis] - 2, Math.floor(at));
      for (let corner = 0, known = 1 << axis; corner < known; corner++) {
        nodes[corner] += lower * this.#strides[axis];
        nodes[corner + known] = nodes[corner] + this.#strides[axis];
        weights[corner + known] = weights[corner] * (at - lower);
        weights[corner] *= 1 - (at - lower);
      }
    }
  }
}

/** Adds the charges' source, 4π C q / h, to a right side whose unknown is in kcal/(mol·e). */
export function spreadCharges(
  grid: Grid,
  { positions, charges }: Charges,
  coulombConstant: number,
  rhs: Float64Array,
): void {
  const scale = (4 * Math.PI * coulombConstant) / grid.spacing;
  const cell = new Cell(grid);
  for (let atom = 0; atom < charges.length; atom++) {
    cell.moveTo(positions, atom);
    for (let corner = 0; corner < 8; corner++)
      rhs[cell.nodes[corner]] += scale * charges[atom] * cell.weights[corner];
  }
}

/** The map's values at x, y, z points. It is the transpose of `spreadCharges`. */
export function interpolate({ grid, values }: GridMap, points: Float64Array): Float64Array {
  const cell = new Cell(grid);
  const out = new Float64Array(points.length / 3);
  for (let point = 0; point < out.length; point++) {
    cell.moveTo(points, point);
    for (let corner = 0; corner < 8; corner++)
      out[point] += values[cell.nodes[corner]] * cell.weights[corner];
  }
  return out;
}
