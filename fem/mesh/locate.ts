import { type Vec3, vec3 } from '../../core/geometry.ts';
import { Element } from './element.ts';
import { type FittedMesh, forEachInCell } from './mesh.ts';

/** Rounding may put a point on a face this far beyond both its elements, in a basis function's units. */
const ON_FACE = -1e-9;

/** Finds the elements that points lie in. */
export class Locator {
  /** The last one found. */
  readonly element: Element;
  readonly #mesh: FittedMesh;
  readonly #trial: Element;
  /** The least basis function of `element` at the point. */
  #depth = -Infinity;

  constructor(mesh: FittedMesh) {
    this.#mesh = mesh;
    this.element = new Element(mesh);
    this.#trial = new Element(mesh);
  }

  /** Whether the last element found holds its point, and is not merely the nearest. */
  get holds(): boolean {
    return this.#depth >= ON_FACE;
  }

  inBox(points: Float64Array, point: number): boolean {
    const { size } = this.#mesh.grid;
    return this.#cellOf(points, point).every((index, axis) => index >= 0 && index < size[axis] - 1);
  }

  /**
   * Finds the element of `side` that holds a point in the box. Flat facets miss the true surface by a little, so
   * failing that it takes the nearest in the cells around, and returns false if they have none.
   */
  find(points: Float64Array, point: number, side: number): boolean {
    const [i, j, k] = this.#cellOf(points, point);
    const [nx, ny, nz] = this.#mesh.grid.size;
    const trial = this.#trial;
    const consider = (): void => {
      if (trial.side !== side) return;
      let depth = Infinity;
      for (let corner = 0; corner < 4; corner++)
        depth = Math.min(depth, trial.basisAt(corner, points, point));
      if (depth <= this.#depth) return;
      this.#depth = depth;
      this.element.moveTo(side, trial.corners[0], trial.corners[1], trial.corners[2], trial.corners[3]);
    };
    this.#depth = -Infinity;
    for (let reach = 0; reach <= 1 && !this.holds; reach++)
      for (let z = Math.max(0, k - reach); z <= Math.min(nz - 2, k + reach); z++)
        for (let y = Math.max(0, j - reach); y <= Math.min(ny - 2, j + reach); y++)
          for (let x = Math.max(0, i - reach); x <= Math.min(nx - 2, i + reach); x++)
            forEachInCell(this.#mesh, x + nx * (y + ny * z), trial, consider);
    return this.#depth > -Infinity;
  }

  #cellOf(points: Float64Array, point: number): Vec3 {
    const { origin, spacing } = this.#mesh.grid;
    return vec3((axis) => Math.floor((points[3 * point + axis] - origin[axis]) / spacing));
  }
}
