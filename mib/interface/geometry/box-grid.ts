import { type Grid, type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Point } from '../fields.ts';

/** The nodes of a box in two or three dimensions, x fastest. In two, there is one layer, at z = 0. */
export class BoxGrid {
  readonly dimension: number;
  readonly origin: Vec3;
  readonly spacings: Vec3;
  /** The largest of them. */
  readonly spacing: number;
  /** Nodes along each axis. */
  readonly size: Vec3;
  readonly strides: Vec3;
  readonly nodeCount: number;

  constructor(origin: Vec3, spacings: Vec3, size: Vec3) {
    this.dimension = size[2] === 1 ? 2 : 3;
    this.origin = origin;
    this.spacings = spacings;
    this.spacing = Math.max(...spacings.slice(0, this.dimension));
    this.size = size;
    this.strides = [1, size[0], size[0] * size[1]];
    this.nodeCount = size[0] * size[1] * size[2];
  }

  static from({ origin, spacing, size }: Grid): BoxGrid {
    return new BoxGrid(origin, [spacing, spacing, spacing], size);
  }

  /** The node's place along one axis, from 0. */
  indexAlong(node: number, axis: number): number {
    return ((node / this.strides[axis]) | 0) % this.size[axis];
  }

  indices(node: number): Vec3 {
    return vec3((axis) => this.indexAlong(node, axis));
  }

  /** The point with these indices, which need not be whole. */
  at(i: number, j: number, k: number): Point {
    const { origin, spacings } = this;
    return { x: origin[0] + i * spacings[0], y: origin[1] + j * spacings[1], z: origin[2] + k * spacings[2] };
  }

  /** The node's place, or that `fraction` of an edge on from it along `axis`. */
  point(node: number, axis = 0, fraction = 0): Point {
    return this.at(
      this.indexAlong(node, 0) + (axis === 0 ? fraction : 0),
      this.indexAlong(node, 1) + (axis === 1 ? fraction : 0),
      this.indexAlong(node, 2) + (axis === 2 ? fraction : 0),
    );
  }

  onBoundary(node: number): boolean {
    for (let axis = 0; axis < this.dimension; axis++) {
      const index = this.indexAlong(node, axis);
      if (index === 0 || index === this.size[axis] - 1) return true;
    }
    return false;
  }

  /** The first node of the `order` + 1 along `axis` that a difference at `index` uses: centred if the box allows. */
  windowStart(index: number, axis: number, order: number): number {
    return Math.max(0, Math.min(index - order / 2, this.size[axis] - 1 - order));
  }
}
