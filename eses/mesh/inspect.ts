import { sumOf } from '../../core/arrays.ts';
import { type Vec3, vec3 } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesMesh, SesPieces } from '../../core/parallel/generated/bindings.ts';
import { inSlices } from '../../core/slices.ts';
import type { Mesh } from '../../core/surface.ts';
import { coordinates } from '../../core/text.ts';
import { BRANCHING_EDGE, MISTURNED_EDGE, NONE, OPEN_EDGE, TRIANGLES_PER_TASK } from '../constants.ts';
import { type Edges, edgesOf, nextCorner, shareMesh } from './topology.ts';

/** One connected piece of a mesh. */
export interface MeshPiece {
  /** One of its vertices. */
  readonly vertex: number;
  readonly triangles: number;
  /** Å². */
  readonly area: number;
  /** What it encloses, Å³; positive for a cavity too. */
  readonly volume: number;
  /** Whether it lies in the solute of another piece. */
  readonly cavity: boolean;
  /** Its number of handles; null unless the mesh is watertight. */
  readonly genus: number | null;
  /** The mean of its points by area, Å. */
  readonly centre: Vec3;
}

export interface MeshFault {
  readonly kind: 'open' | 'branching' | 'misturned' | 'inside-out';
  /** Of edges, or for `inside-out` of pieces. */
  readonly count: number;
  /** Where the first one is, Å, and a triangle there, counted from 1. */
  readonly position: Vec3;
  readonly triangle: number;
  readonly message: string;
}

export interface MeshInspection {
  readonly vertices: number;
  readonly triangles: number;
  /** V − E + F, without the vertices that no triangle uses. */
  readonly euler: number;
  /** Every edge has two triangles, which agree on the outside. */
  readonly watertight: boolean;
  /** Of the flat triangles, Å² and Å³. */
  readonly area: number;
  readonly volume: number;
  readonly pieces: readonly MeshPiece[];
  readonly faults: readonly MeshFault[];
}

const FAULTY_EDGES = [
  ['open', OPEN_EDGE],
  ['branching', BRANCHING_EDGE],
  ['misturned', MISTURNED_EDGE],
] as const;

/** Weights of a triangle's corners that put a point on no line of symmetry, so that its ray meets no edge. */
const OFF_CENTRE = [1 / Math.PI, 1 / Math.E, 1 - 1 / Math.PI - 1 / Math.E];

const FAULT_TEXTS: Record<MeshFault['kind'], (count: string, place: string) => string> = {
  open: (count, place) =>
    `the mesh is open: edges with only one triangle (${count}), the first ${place}; close its holes, or make it again`,
  branching: (count, place) =>
    `the mesh is not a manifold: edges with more than two triangles (${count}), the first ${place}; make it again at another density`,
  misturned: (count, place) =>
    `part of the mesh is inside out: edges whose triangles face opposite ways (${count}), the first ${place}; list each triangle counterclockwise as seen from the solvent`,
  'inside-out': (count, place) =>
    `the mesh is inside out: components that face the solute (${count}), the first ${place}; reverse the order of their triangles' vertices`,
};

function fault(kind: MeshFault['kind'], count: number, position: Vec3, triangle: number): MeshFault {
  const place = `at ${coordinates(position)} on triangle ${triangle + 1}`;
  return { kind, count, position, triangle: triangle + 1, message: FAULT_TEXTS[kind](String(count), place) };
}

function edgeFaults({ positions, triangles }: Mesh, { kinds, countsByKind }: Edges): MeshFault[] {
  return FAULTY_EDGES.filter(([, kind]) => countsByKind[kind] > 0).map(([name, kind]) => {
    const corner = kinds.indexOf(kind);
    const middle = vec3(
      (axis) =>
        (positions[3 * triangles[corner] + axis] + positions[3 * triangles[nextCorner(corner)] + axis]) / 2,
    );
    return fault(name, countsByKind[kind], middle, Math.floor(corner / 3));
  });
}

export async function sumPieces(
  job: Job,
  arena: Arena,
  mesh: SesMesh,
  { twins }: Edges,
): Promise<SesPieces & { usedVertices: number }> {
  const ofTriangles = arena.i32(mesh.triangleCount);
  const [pieceCount, usedCount] = [arena.i32(1), arena.i32(1)];
  const tasks = taskCount(mesh.triangleCount, TRIANGLES_PER_TASK);
  await job.runLong.sesJoinTriangles(tasks, mesh.triangleCount, twins, ofTriangles);
  job.run.sesNumberSets(1, mesh.triangleCount, ofTriangles, pieceCount);
  const [count] = pieceCount;
  const sums = {
    count,
    ofTriangles,
    ofVertices: arena.i32(mesh.vertexCount).fill(NONE),
    triangleCounts: arena.i32(count),
    vertexCounts: arena.i32(count),
    firsts: arena.i32(count),
    largest: arena.i32(count),
    largestAreas: arena.f64(count),
    areas: arena.f64(count),
    volumes: arena.f64(count),
    moments: arena.f64(3 * count),
  };
  await inSlices(job, mesh.triangleCount, (first, end) =>
    job.run.sesSumPieces(1, first, end, mesh, sums, usedCount),
  );
  return { ...sums, usedVertices: usedCount[0] };
}

export function pointOn({ positions, triangles }: SesMesh, triangle: number): Vec3 {
  return vec3((axis) =>
    OFF_CENTRE.reduce(
      (sum, weight, corner) => sum + weight * positions[3 * triangles[3 * triangle + corner] + axis],
      0,
    ),
  );
}

/** For a point on each piece, whether an odd number of other pieces enclose it. One pass serves all the rays. */
async function lieInSolute(
  job: Job,
  mesh: SesMesh,
  pieces: SesPieces,
  points: readonly Vec3[],
): Promise<boolean[]> {
  if (points.length < 2) return points.map(() => false);
  using arena = new Arena();
  const order = arena.copy(Int32Array.from(points.keys()).sort((a, b) => points[a][1] - points[b][1]));
  const hits = arena.i32(points.length);
  const flat = arena.copy(Float64Array.from(points.flat()));
  await job.runLong.sesCastRays(
    taskCount(mesh.triangleCount, TRIANGLES_PER_TASK),
    mesh,
    pieces,
    order,
    flat,
    hits,
  );
  return Array.from(hits, (count) => count % 2 === 1);
}

/** A mesh's topology and measures, and whatever keeps it from bounding a solute. */
export async function inspectMesh(job: Job, mesh: Mesh): Promise<MeshInspection> {
  using arena = new Arena();
  const shared = shareMesh(arena, mesh);
  const edges = await edgesOf(job, arena, shared);
  const { watertight } = edges;
  const sums = await sumPieces(job, arena, shared, edges);
  const { largest, areas, volumes, moments, vertexCounts, triangleCounts } = sums;
  const points = Array.from(largest, (triangle) => pointOn(shared, triangle));
  // Branching edges cut a mesh into shreds that enclose nothing, and a heap of them would cost a square.
  const cavities =
    edges.countsByKind[BRANCHING_EDGE] > 0
      ? points.map(() => false)
      : await lieInSolute(job, shared, sums, points);
  const pieces = cavities.map((cavity, piece) => ({
    vertex: mesh.triangles[3 * largest[piece]],
    triangles: triangleCounts[piece],
    area: areas[piece],
    volume: Math.abs(volumes[piece]),
    cavity,
    genus: watertight ? Math.floor(1 - (vertexCounts[piece] - triangleCounts[piece] / 2) / 2) : null,
    centre: areas[piece] > 0 ? vec3((axis) => moments[3 * piece + axis] / areas[piece]) : points[piece],
  }));
  const faults = edgeFaults(mesh, edges);
  const reversed = [...pieces.keys()].filter((piece) => volumes[piece] * (pieces[piece].cavity ? -1 : 1) < 0);
  if (watertight && reversed.length > 0)
    faults.push(fault('inside-out', reversed.length, points[reversed[0]], largest[reversed[0]]));
  return {
    vertices: shared.vertexCount,
    triangles: shared.triangleCount,
    euler: sums.usedVertices - edges.count + shared.triangleCount,
    watertight,
    area: sumOf(areas),
    volume: pieces.reduce((total, { volume, cavity }) => total + (cavity ? -volume : volume), 0),
    pieces,
    faults,
  };
}
