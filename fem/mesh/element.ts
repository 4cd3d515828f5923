import type { Grid } from '../../core/geometry.ts';
import { type Cuts, nodeCoordinate } from './cuts.ts';

/** The grid's nodes are the first vertices, and the cuts follow. */
export interface Vertices {
  readonly grid: Grid;
  readonly nodeCount: number;
  readonly cuts: Cuts;
}

export function coordinateOf({ grid, nodeCount, cuts }: Vertices, vertex: number, axis: number): number {
  return vertex < nodeCount
    ? nodeCoordinate(grid, vertex, axis)
    : cuts.positions[3 * (vertex - nodeCount) + axis];
}

/** One linear element at a time: loops move it from tetrahedron to tetrahedron, and allocate nothing. */
export class Element {
  readonly corners = new Int32Array(4);
  /** x, y, z of each corner, Å. */
  readonly points = new Float64Array(12);
  /** x, y, z of the gradient of each corner's basis function, 1/Å. */
  readonly gradients = new Float64Array(12);
  side = 0;
  /** Å³; negative if the first three corners run clockwise as seen from the fourth. */
  volume = 0;
  readonly #vertices: Vertices;

  constructor(vertices: Vertices) {
    this.#vertices = vertices;
  }

  moveTo(side: number, a: number, b: number, c: number, d: number): this {
    const { corners, points: p, gradients: g } = this;
    this.side = side;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
    for (let corner = 0; corner < 4; corner++)
      for (let axis = 0; axis < 3; axis++)
        p[3 * corner + axis] = coordinateOf(this.#vertices, corners[corner], axis);
    // A corner's gradient is along the cross product of the edges from the first corner to the other two.
    for (let at = 3; at < 12; at += 3) {
      const u = (at % 9) + 3;
      const v = (u % 9) + 3;
      for (let axis = 0; axis < 3; axis++) {
        const y = (axis + 1) % 3;
        const z = (axis + 2) % 3;
        g[at + axis] = (p[u + y] - p[y]) * (p[v + z] - p[z]) - (p[u + z] - p[z]) * (p[v + y] - p[y]);
      }
    }
    const determinant = g[3] * (p[3] - p[0]) + g[4] * (p[4] - p[1]) + g[5] * (p[5] - p[2]);
    for (let at = 3; at < 12; at++) g[at] /= determinant;
    for (let axis = 0; axis < 3; axis++) g[axis] = -g[3 + axis] - g[6 + axis] - g[9 + axis];
    this.volume = determinant / 6;
    return this;
  }

  /** ∇φ_a · ∇φ_b, 1/Å². */
  product(a: number, b: number): number {
    const g = this.gradients;
    return g[3 * a] * g[3 * b] + g[3 * a + 1] * g[3 * b + 1] + g[3 * a + 2] * g[3 * b + 2];
  }

  /** A corner's basis function at a point of an x, y, z array. Beyond the element one of the four is negative. */
  basisAt(corner: number, points: Float64Array, point: number): number {
    let value = 1;
    for (let axis = 0; axis < 3; axis++)
      value +=
        this.gradients[3 * corner + axis] * (points[3 * point + axis] - this.points[3 * corner + axis]);
    return value;
  }
}
