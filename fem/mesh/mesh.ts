import { type Grid, nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Surface } from '../../core/surface.ts';
import { cornerOffsets, findCuts, forEachCell } from './cuts.ts';
import { coordinateOf, Element, type Vertices } from './element.ts';
import { splitTetrahedron } from './split.ts';

/** A cell's six tetrahedra, one for each path along three edges from corner 0 to corner 7 (Kuhn 1960). */
// biome-ignore format: one line
const KUHN = [[0, 1, 3, 7], [0, 5, 1, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 6, 4, 7]];

/** Tetrahedra of positive volume, each wholly `SOLUTE` or `SOLVENT`. */
export interface Tetrahedra {
  /** Four vertices each. */
  readonly corners: Int32Array;
  readonly sides: Uint8Array;
}

/** Tetrahedra that fill a grid's box. Only those of the cells that the surface cuts are stored. */
export interface FittedMesh extends Vertices {
  readonly labels: Uint8Array;
  readonly vertexCount: number;
  readonly elementCount: number;
  readonly offsets: readonly number[];
  readonly fitted: Tetrahedra;
  /** By a cell's first node: its tetrahedra in `fitted` run from here to the next node's. A whole cell has none. */
  readonly firsts: Int32Array;
}

/** @param labels the surface's, on `grid` */
export async function buildMesh(
  job: Job,
  surface: Surface,
  grid: Grid,
  labels: Uint8Array,
): Promise<FittedMesh> {
  const cuts = await findCuts(job, surface, grid, labels);
  const vertices = { grid, cuts, nodeCount: nodeCount(grid) };
  const offsets = cornerOffsets(grid);
  const edgeKey = (a: number, b: number): number => 8 * Math.min(a, b) + offsets.indexOf(Math.abs(a - b));
  const cutVertices = new Map<number, number>();
  for (let cut = 0; cut < cuts.count; cut++)
    cutVertices.set(edgeKey(cuts.lowers[cut], cuts.uppers[cut]), vertices.nodeCount + cut);
  const cutBetween = (a: number, b: number): number => {
    const vertex = cutVertices.get(edgeKey(a, b));
    if (vertex === undefined) throw new Error('the surface has no crossing between nodes of unlike labels');
    return vertex;
  };

  const element = new Element(vertices);
  const [corners, sides]: number[][] = [[], []];
  const emit = (side: number, a: number, b: number, c: number, d: number): void => {
    if (element.moveTo(side, a, b, c, d).volume > 0) corners.push(a, b, c, d);
    else corners.push(b, a, c, d);
    sides.push(side);
  };
  const firsts = new Int32Array(vertices.nodeCount + 1);
  let wholeCells = 0;
  await forEachCell(job, grid, (cell) => {
    let alike = 1;
    while (alike < 8 && labels[cell + offsets[alike]] === labels[cell]) alike++;
    if (alike === 8) wholeCells++;
    else
      for (const path of KUHN) {
        const nodes = path.map((corner) => cell + offsets[corner]);
        splitTetrahedron(nodes, labels, cutBetween, emit);
      }
    firsts[cell + 1] = sides.length;
  });
  for (let node = 1; node < firsts.length; node++) firsts[node] = Math.max(firsts[node], firsts[node - 1]);
  return {
    ...vertices,
    labels,
    offsets,
    firsts,
    vertexCount: vertices.nodeCount + cuts.count,
    elementCount: KUHN.length * wholeCells + sides.length,
    fitted: { corners: Int32Array.from(corners), sides: Uint8Array.from(sides) },
  };
}

export function isWhole({ firsts }: FittedMesh, cell: number): boolean {
  return firsts[cell] === firsts[cell + 1];
}

export function moveToFitted({ fitted: { corners, sides } }: FittedMesh, element: Element, index: number) {
  const at = 4 * index;
  return element.moveTo(sides[index], corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
}

/** Moves `element` through the tetrahedra of a cell, and calls `visit` at each. */
export function forEachInCell(mesh: FittedMesh, cell: number, element: Element, visit: () => void): void {
  const { firsts, labels, offsets } = mesh;
  for (let index = firsts[cell]; index < firsts[cell + 1]; index++) {
    moveToFitted(mesh, element, index);
    visit();
  }
  if (!isWhole(mesh, cell)) return;
  for (const path of KUHN) {
    element.moveTo(labels[cell], cell, cell + offsets[path[1]], cell + offsets[path[2]], cell + offsets[7]);
    visit();
  }
}

/** Elements between two looks at the abort signal. */
const ELEMENTS_PER_CHECKPOINT = 65536;

/** Visits the tetrahedra of the cut cells. */
export async function forEachFitted(job: Job, mesh: FittedMesh, visit: (element: Element) => void) {
  const element = new Element(mesh);
  for (let index = 0; index < mesh.fitted.sides.length; index++) {
    if (index % ELEMENTS_PER_CHECKPOINT === 0) await job.checkpoint();
    visit(moveToFitted(mesh, element, index));
  }
}

/** The whole mesh written out, with x, y, z of each vertex. */
export async function listMesh(
  job: Job,
  mesh: FittedMesh,
): Promise<Tetrahedra & { positions: Float64Array }> {
  const [corners, sides] = [new Int32Array(4 * mesh.elementCount), new Uint8Array(mesh.elementCount)];
  corners.set(mesh.fitted.corners);
  sides.set(mesh.fitted.sides);
  let index = mesh.fitted.sides.length;
  await forEachCell(job, mesh.grid, (cell) => {
    if (!isWhole(mesh, cell)) return;
    for (const path of KUHN) {
      for (let at = 0; at < 4; at++) corners[4 * index + at] = cell + mesh.offsets[path[at]];
      sides[index++] = mesh.labels[cell];
    }
  });
  const positions = new Float64Array(3 * mesh.vertexCount).map((_, at) =>
    coordinateOf(mesh, Math.floor(at / 3), at % 3),
  );
  return { corners, sides, positions };
}
