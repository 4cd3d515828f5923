// Quadrature rules on flat and on curved triangles.
import { Span } from '../../core/parallel/span.as';
import { TaskRange } from '../../treecode/tree.as';

@unmanaged
export class RuleNodes {
  positions: Span<f64>;
  normals: Span<f64>;
  weights: Span<f64>;

  /** The normal is that of u × v, and the weight `share` of that product's length. */
  orient(node: i32, ux: f64, uy: f64, uz: f64, vx: f64, vy: f64, vz: f64, share: f64): void {
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    this.weights[node] = share * length;
    if (length === 0) return;
    this.normals[3 * node] = x / length;
    this.normals[3 * node + 1] = y / length;
    this.normals[3 * node + 2] = z / length;
  }
}

/** Turns a node's normal to the mean of three others, unless that faces the other way, as across a thin sheet. */
function smoothNormal(normal: Span<f64>, a: Span<f64>, b: Span<f64>, c: Span<f64>): void {
  let facing: f64 = 0;
  let squared: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const sum = a[axis] + b[axis] + c[axis];
    facing += sum * normal[axis];
    squared += sum * sum;
  }
  if (facing <= 0) return;
  for (let axis = 0; axis < 3; axis++) normal[axis] = (a[axis] + b[axis] + c[axis]) / Math.sqrt(squared);
}

/** Each triangle's centroid and flat area, with the mean of its vertices' `normals` if they are given. */
export function bemCentroidRule(
  task: i32,
  range: TaskRange,
  positions: Span<f64>,
  normals: Span<f64>,
  triangles: Span<u32>,
  nodes: RuleNodes,
): void {
  for (let triangle = range.from(task); triangle < range.to(task); triangle++) {
    const first = 3 * <i32>triangles[3 * triangle];
    const second = 3 * <i32>triangles[3 * triangle + 1];
    const third = 3 * <i32>triangles[3 * triangle + 2];
    const a = positions.from(first);
    const b = positions.from(second);
    const c = positions.from(third);
    for (let axis = 0; axis < 3; axis++)
      nodes.positions[3 * triangle + axis] = (a[axis] + b[axis] + c[axis]) / 3;
    nodes.orient(triangle, b[0] - a[0], b[1] - a[1], b[2] - a[2], c[0] - a[0], c[1] - a[1], c[2] - a[2], 0.5);
    if (!normals.given) continue;
    smoothNormal(
      nodes.normals.from(3 * triangle),
      normals.from(first),
      normals.from(second),
      normals.from(third),
    );
  }
}

/** The corner `steps` further round the same triangle. */
export function cornerAfter(corner: i32, steps: i32): i32 {
  return corner - (corner % 3) + ((corner + steps) % 3);
}

/** Six-node triangles. A corner also names the edge that leaves it. */
@unmanaged
export class QuadraticTriangles {
  positions: Span<f64>;
  triangles: Span<u32>;
  /** Each corner's edge, and x, y, z of each edge's middle. */
  edges: Span<i32>;
  middles: Span<f64>;

  @inline
  vertex(corner: i32, axis: i32): f64 {
    return this.positions[3 * this.triangles[corner] + axis];
  }

  @inline
  middle(corner: i32, axis: i32): f64 {
    return this.middles[3 * this.edges[corner] + axis];
  }

  /** At the barycentric point (2/3, 1/6, 1/6) of the corners a, b and c, in either order of b and c. */
  @inline
  slope(a: i32, b: i32, ab: i32, bc: i32, ca: i32, axis: i32): f64 {
    const middles = 6 * this.middle(ab, axis) + 2 * (this.middle(bc, axis) - this.middle(ca, axis));
    return (middles - 5 * this.vertex(a, axis) - this.vertex(b, axis)) / 3;
  }
}

/** The three-point Gauss rule. Node n is the one beside corner n. */
export function bemGaussRule(task: i32, range: TaskRange, mesh: QuadraticTriangles, nodes: RuleNodes): void {
  for (let a = range.from(task); a < range.to(task); a++) {
    const b = cornerAfter(a, 1);
    const c = cornerAfter(a, 2);
    for (let axis = 0; axis < 3; axis++) {
      const vertices = 2 * mesh.vertex(a, axis) - mesh.vertex(b, axis) - mesh.vertex(c, axis);
      const middles = 4 * (mesh.middle(a, axis) + mesh.middle(c, axis)) + mesh.middle(b, axis);
      nodes.positions[3 * a + axis] = (vertices + middles) / 9;
    }
    nodes.orient(
      a,
      mesh.slope(a, b, a, b, c, 0),
      mesh.slope(a, b, a, b, c, 1),
      mesh.slope(a, b, a, b, c, 2),
      mesh.slope(a, c, c, b, a, 0),
      mesh.slope(a, c, c, b, a, 1),
      mesh.slope(a, c, c, b, a, 2),
      1.0 / 6,
    );
  }
}
