import { triangleArea } from '../core/geometry.as';
import { Span } from '../core/parallel/span.as';
import { threadIndex } from '../core/parallel/thread.as';
import { TaskRange } from '../treecode/tree.as';

@unmanaged
export class CurvedTriangles {
  positions: Span<f64>;
  normals: Span<f64>;
  triangles: Span<u32>;
  /** 16 numbers a thread. */
  scratches: Span<f64>;
}

/**
 * An edge from a convex patch to a concave one bends both ways, which no arc shows: its ends' normals tilt the
 * same way along it. The area grows by this times the squared tilt, which leaves the energies of proteins
 * unbiased from 0.85 Å down. Without it they are too negative by 0.3% there.
 */
const S_BEND: f64 = 0.75;

// Sums over the present triangle's edges.
let chordsSquared: f64 = 0;
let tiltsSquared: f64 = 0;

/** The middle of the circular arc that the normals at an edge's ends imply, which is exact on a sphere. */
function bendEdge(mesh: CurvedTriangles, a: i32, b: i32, middle: Span<f64>): void {
  let bend: f64 = 0;
  let tilt: f64 = 0;
  let length: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const step = mesh.positions[b + axis] - mesh.positions[a + axis];
    const sum = mesh.normals[b + axis] + mesh.normals[a + axis];
    bend += step * (mesh.normals[b + axis] - mesh.normals[a + axis]);
    tilt += (step * sum) / 2;
    length += sum * sum;
    chordsSquared += step * step;
  }
  tiltsSquared += tilt * tilt;
  length = Math.sqrt(length);
  const height = length > 1e-6 ? bend / (2 * (2 + length) * length) : 0;
  for (let axis = 0; axis < 3; axis++) {
    const chord = (mesh.positions[a + axis] + mesh.positions[b + axis]) / 2;
    middle[axis] = chord + height * (mesh.normals[a + axis] + mesh.normals[b + axis]);
  }
}

/** Extrapolates each triangle's area from its flat self and its four flat quarters (Richardson). */
export function bemCurvedAreas(task: i32, range: TaskRange, mesh: CurvedTriangles, areas: Span<f64>): void {
  const bc = mesh.scratches.from(16 * threadIndex());
  const ca = bc.from(3);
  const ab = bc.from(6);
  for (let triangle = range.from(task); triangle < range.to(task); triangle++) {
    const first = 3 * <i32>mesh.triangles[3 * triangle];
    const second = 3 * <i32>mesh.triangles[3 * triangle + 1];
    const third = 3 * <i32>mesh.triangles[3 * triangle + 2];
    chordsSquared = 1e-30;
    tiltsSquared = 0;
    bendEdge(mesh, second, third, bc);
    bendEdge(mesh, third, first, ca);
    bendEdge(mesh, first, second, ab);
    const a = mesh.positions.from(first);
    const b = mesh.positions.from(second);
    const c = mesh.positions.from(third);
    const quarters =
      triangleArea(a, ab, ca) + triangleArea(b, bc, ab) + triangleArea(c, ca, bc) + triangleArea(bc, ca, ab);
    areas[triangle] =
      ((4 * quarters - triangleArea(a, b, c)) / 3) * (1 + (S_BEND * tiltsSquared) / chordsSquared);
  }
}

/** Gives each corner a third of its triangle's area. */
export function bemShareAreas(
  _task: i32,
  count: i32,
  triangles: Span<u32>,
  areas: Span<f64>,
  weights: Span<f64>,
): void {
  for (let corner = 0; corner < 3 * count; corner++) weights[triangles[corner]] += areas[corner / 3] / 3;
}
