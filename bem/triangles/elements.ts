// Quadratic triangles whose six nodes lie on the exact surface, with the unknowns at their vertices.
import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Mesh, Surface } from '../../core/surface.ts';
import { spread } from '../../treecode/tree.ts';
import type { Collocation, Quadrature } from '../boundary.ts';
import type { Triangulation } from './mesh.ts';

/** The corners at each vertex, as linked lists that end in −1. */
interface Fans {
  readonly firstCorners: Int32Array;
  readonly nextCorners: Int32Array;
}

function fansOf(arena: Arena, { positions, triangles }: Mesh): Fans {
  const [firstCorners, nextCorners] = [arena.i32(positions.length / 3).fill(-1), arena.i32(triangles.length)];
  for (let corner = 0; corner < triangles.length; corner++) {
    nextCorners[corner] = firstCorners[triangles[corner]];
    firstCorners[triangles[corner]] = corner;
  }
  return { firstCorners, nextCorners };
}

/** Numbers the edge that leaves each corner, and gives the two vertices of each edge. */
function numberEdges({ triangles }: Mesh, fans: Fans): { edges: Int32Array; ends: Int32Array } {
  const ahead = (corner: number): number => triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
  const [edges, ends] = [new Int32Array(triangles.length), new Int32Array(2 * triangles.length)];
  let count = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    let twin = fans.firstCorners[ahead(corner)];
    while (twin >= 0 && ahead(twin) !== triangles[corner]) twin = fans.nextCorners[twin];
    if (twin >= 0 && twin < corner) edges[corner] = edges[twin];
    else {
      ends[2 * count] = triangles[corner];
      ends[2 * count + 1] = ahead(corner);
      edges[corner] = count++;
    }
  }
  return { edges, ends: ends.subarray(0, 2 * count) };
}

/** An edge stays straight if its middle would land on the far side of a sheet that the mesh does not resolve. */
async function middlesOf(mesh: Mesh, ends: Int32Array, surface: Surface): Promise<Float64Array> {
  const meanOf = (values: Float64Array, edge: number, axis: number): number =>
    (values[3 * ends[2 * edge] + axis] + values[3 * ends[2 * edge + 1] + axis]) / 2;
  const middles = new Float64Array((3 * ends.length) / 2);
  for (let edge = 0; 2 * edge < ends.length; edge++) {
    for (let axis = 0; axis < 3; axis++) middles[3 * edge + axis] = meanOf(mesh.positions, edge, axis);
  }
  const { count, positions, normals } = await surface.project(middles);
  for (let edge = 0; edge < count; edge++) {
    let facing = 0;
    for (let axis = 0; axis < 3; axis++)
      facing += normals[3 * edge + axis] * meanOf(mesh.normals, edge, axis);
    for (let axis = 0; facing > 0 && axis < 3; axis++) middles[3 * edge + axis] = positions[3 * edge + axis];
  }
  return middles;
}

/** Each vertex has the weight and the component of the nodes beside it. */
function vertexRule({ positions, normals, triangles }: Mesh, nodes: Quadrature): Quadrature {
  const count = positions.length / 3;
  const [weights, components] = [new Float64Array(count), new Int32Array(count)];
  for (let corner = 0; corner < triangles.length; corner++) {
    weights[triangles[corner]] += nodes.weights[corner];
    components[triangles[corner]] = nodes.components[corner];
  }
  return { count, positions, normals, weights, components };
}

/** Three Gauss nodes on each element, and the vertices from which they are interpolated. They end with `arena`. */
export async function curvedElements(
  job: Job,
  arena: Arena,
  mesh: Triangulation,
  surface: Surface,
): Promise<{ nodes: Quadrature; collocation: Collocation }> {
  using work = new Arena();
  const count = mesh.triangles.length;
  const [positions, triangles] = [arena.copy(mesh.positions), arena.copy(mesh.triangles)];
  const fans = fansOf(arena, mesh);
  const { edges, ends } = numberEdges(mesh, fans);
  const middles = work.copy(await middlesOf(mesh, ends, surface));
  const rule = { positions: arena.f64(3 * count), normals: arena.f64(3 * count), weights: arena.f64(count) };
  const overNodes = spread(job, 0, count, 1024, 16384);
  await job.runLong.bemGaussRule(
    ...overNodes,
    { positions, triangles, edges: work.copy(edges), middles },
    rule,
  );
  const components = new Int32Array(count).map((_, node) => mesh.triangleComponents[Math.floor(node / 3)]);
  const nodes = { ...rule, count, components };

  const [normals, slopes] = [arena.copy(mesh.normals), arena.f64(positions.length)];
  const interpolate = (values: Float64Array, out: Float64Array): void => {
    const density = { positions, normals, triangles, ...fans, nodes: rule.positions, values, slopes };
    job.run.bemVertexSlopes(...spread(job, 0, values.length, 256, 4096), density);
    job.run.bemInterpolate(...overNodes, density, out);
  };
  return { nodes, collocation: { ...vertexRule(mesh, nodes), interpolate } };
}
