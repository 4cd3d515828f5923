import { pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Mesh } from '../../core/surface.ts';
import { areaVector } from './measure.ts';
import { liesInSolute } from './nesting.ts';
import { type Edges, edgesOf, isWatertight, nextCorner, piecesOf } from './topology.ts';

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

interface PieceSums {
  triangles: number;
  vertices: number;
  area: number;
  volume: number;
  /** Area times position, from `base`. */
  readonly moment: Float64Array;
  readonly base: Vec3;
  largest: number;
  largestArea: number;
}

/** Weights of a triangle's corners that put a point on no line of symmetry, so that its ray meets no edge. */
const OFF_CENTRE = [1 / Math.PI, 1 / Math.E, 1 - 1 / Math.PI - 1 / Math.E];

const FAULT_TEXTS: Record<MeshFault['kind'], (count: string, place: string) => string> = {
  open: (count, place) =>
    `the mesh is open: edges with only one triangle (${count}), the first ${place}; close its holes, or merge its repeated vertices`,
  branching: (count, place) =>
    `the mesh is not a manifold: edges with more than two triangles (${count}), the first ${place}; make it again at another density`,
  misturned: (count, place) =>
    `part of the mesh is inside out: edges whose triangles face opposite ways (${count}), the first ${place}; list each triangle counterclockwise as seen from the solvent`,
  'inside-out': (count, place) =>
    `the mesh is inside out: components that face the solute (${count}), the first ${place}; reverse the order of their triangles' vertices`,
};

function fault(kind: MeshFault['kind'], count: number, position: Vec3, triangle: number): MeshFault {
  const place = `at (${position.map((value) => value.toFixed(3)).join(', ')}) on triangle ${triangle + 1}`;
  return { kind, count, position, triangle: triangle + 1, message: FAULT_TEXTS[kind](String(count), place) };
}

function edgeFaults({ positions, triangles }: Mesh, edges: Edges): MeshFault[] {
  return (['open', 'branching', 'misturned'] as const).flatMap((kind) => {
    if (edges[kind].length === 0) return [];
    const [corner] = edges[kind];
    const middle = vec3(
      (axis) =>
        (positions[3 * triangles[corner] + axis] + positions[3 * triangles[nextCorner(corner)] + axis]) / 2,
    );
    return fault(kind, edges[kind].length, middle, Math.floor(corner / 3));
  });
}

function sumPieces({ positions, triangles }: Mesh, pieces: Int32Array, lastPieces: Int32Array): PieceSums[] {
  const all: PieceSums[] = [];
  const vector = new Float64Array(3);
  for (let triangle = 0; triangle < pieces.length; triangle++) {
    const a = triangles[3 * triangle];
    const b = triangles[3 * triangle + 1];
    const c = triangles[3 * triangle + 2];
    const piece = pieces[triangle];
    all[piece] ??= {
      triangles: 0,
      vertices: 0,
      area: 0,
      volume: 0,
      moment: new Float64Array(3),
      base: pointAt(positions, a),
      largest: triangle,
      largestArea: 0,
    };
    const sums = all[piece];
    areaVector(positions, a, b, c, vector);
    const area = Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]) / 2;
    sums.triangles++;
    sums.area += area;
    for (let axis = 0; axis < 3; axis++) {
      const offset =
        (positions[3 * a + axis] + positions[3 * b + axis] + positions[3 * c + axis]) / 3 - sums.base[axis];
      sums.moment[axis] += area * offset;
      sums.volume += (vector[axis] * offset) / 6;
    }
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      if (lastPieces[triangles[corner]] !== piece) sums.vertices++;
      lastPieces[triangles[corner]] = piece;
    }
    if (area <= sums.largestArea) continue;
    sums.largest = triangle;
    sums.largestArea = area;
  }
  return all;
}

/** A mesh's topology and measures, and whatever keeps it from bounding a solute. */
export function inspectMesh(mesh: Mesh): MeshInspection {
  const { positions, triangles } = mesh;
  const vertices = positions.length / 3;
  const edges = edgesOf(triangles, vertices);
  const watertight = isWatertight(edges);
  const pieces = piecesOf(edges);
  const lastPieces = new Int32Array(vertices).fill(-1);
  const sums = sumPieces(mesh, pieces, lastPieces);
  const points = sums.map(({ largest }) =>
    vec3((axis) =>
      OFF_CENTRE.reduce(
        (sum, weight, corner) => sum + weight * positions[3 * triangles[3 * largest + corner] + axis],
        0,
      ),
    ),
  );
  const cavities = liesInSolute(mesh, pieces, points);
  const faults = edgeFaults(mesh, edges);
  const reversed = watertight
    ? [...sums.keys()].filter((piece) => sums[piece].volume * (cavities[piece] ? -1 : 1) < 0)
    : [];
  if (reversed.length > 0)
    faults.push(fault('inside-out', reversed.length, points[reversed[0]], sums[reversed[0]].largest));
  return {
    vertices,
    triangles: pieces.length,
    euler: lastPieces.reduce((used, piece) => used + Number(piece >= 0), 0) - edges.count + pieces.length,
    watertight,
    area: sums.reduce((total, { area }) => total + area, 0),
    volume: sums.reduce(
      (total, { volume }, piece) => total + Math.abs(volume) * (cavities[piece] ? -1 : 1),
      0,
    ),
    pieces: sums.map((each, piece) => ({
      vertex: triangles[3 * each.largest],
      triangles: each.triangles,
      area: each.area,
      volume: Math.abs(each.volume),
      cavity: cavities[piece] === 1,
      genus: watertight ? Math.floor(1 - (each.vertices - each.triangles / 2) / 2) : null,
      centre: vec3((axis) => each.base[axis] + (each.area > 0 ? each.moment[axis] / each.area : 0)),
    })),
    faults,
  };
}
