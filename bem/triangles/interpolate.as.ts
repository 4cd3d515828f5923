// A density between the vertices. The values alone would flatten the peak under every charge. Blending each with
// half of its slope would be exact for a quadratic if the slopes were, and removes most of that bias as they are.
import { Span } from '../../core/parallel/span.as';
import { TaskRange } from '../../treecode/tree.as';
import { cornerAfter } from './rules.as';

@unmanaged
export class VertexDensity {
  positions: Span<f64>;
  normals: Span<f64>;
  triangles: Span<u32>;
  /** The corners at each vertex, as a linked list that ends in −1. */
  firstCorners: Span<i32>;
  nextCorners: Span<i32>;
  /** x, y, z of the node beside each corner. */
  nodes: Span<f64>;
  values: Span<f64>;
  slopes: Span<f64>;

  @inline
  seenFrom(vertex: i32, node: i32): f64 {
    let rise: f64 = 0;
    for (let axis = 0; axis < 3; axis++)
      rise +=
        this.slopes[3 * vertex + axis] * (this.nodes[3 * node + axis] - this.positions[3 * vertex + axis]);
    return this.values[vertex] + rise / 2;
  }
}

/** A ring that shows less than this share of its area along the normal is folded over a crease, and has no slope. */
const LEAST_FLATNESS: f64 = 0.5;

/** By Green's theorem around each vertex's ring, in its tangent plane, which slivers do not disturb. */
export function bemVertexSlopes(task: i32, range: TaskRange, density: VertexDensity): void {
  for (let vertex = range.from(task); vertex < range.to(task); vertex++) {
    const a = density.positions.from(3 * vertex);
    const n = density.normals.from(3 * vertex);
    let x: f64 = 0;
    let y: f64 = 0;
    let z: f64 = 0;
    let shown: f64 = 0;
    let whole: f64 = 0;
    for (let corner = density.firstCorners[vertex]; corner >= 0; corner = density.nextCorners[corner]) {
      const second = <i32>density.triangles[cornerAfter(corner, 1)];
      const third = <i32>density.triangles[cornerAfter(corner, 2)];
      const b = density.positions.from(3 * second);
      const c = density.positions.from(3 * third);
      const rise = density.values[second] + density.values[third] - 2 * density.values[vertex];
      x += rise * (c[0] - b[0]);
      y += rise * (c[1] - b[1]);
      z += rise * (c[2] - b[2]);
      const areaX = (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]);
      const areaY = (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]);
      const areaZ = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
      shown += areaX * n[0] + areaY * n[1] + areaZ * n[2];
      whole += Math.sqrt(areaX * areaX + areaY * areaY + areaZ * areaZ);
    }
    const scale = shown > LEAST_FLATNESS * whole ? 1 / shown : 0;
    density.slopes[3 * vertex] = scale * (y * n[2] - z * n[1]);
    density.slopes[3 * vertex + 1] = scale * (z * n[0] - x * n[2]);
    density.slopes[3 * vertex + 2] = scale * (x * n[1] - y * n[0]);
  }
}

export function bemInterpolate(task: i32, range: TaskRange, density: VertexDensity, out: Span<f64>): void {
  for (let node = range.from(task); node < range.to(task); node++) {
    const own = density.seenFrom(density.triangles[node], node);
    const second = density.seenFrom(density.triangles[cornerAfter(node, 1)], node);
    const third = density.seenFrom(density.triangles[cornerAfter(node, 2)], node);
    out[node] = (4 * own + second + third) / 6;
  }
}
