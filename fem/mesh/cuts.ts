import { type Grid, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Surface } from '../../core/surface.ts';
import { crossingNodes } from '../../grid/faces.ts';
import { stridesOf } from '../../grid/seven-point.ts';

/** No cut is nearer to a node than this share of its edge, which bounds how flat an element can be. */
const LEAST_FRACTION = 0.01;
/** They place a cut on a diagonal within a thousandth of its length. */
const BISECTIONS = 9;
/** A cell's corner, or an edge's direction, is a number whose bits are its steps along x, y and z. */
const DIAGONALS = [0b011, 0b101, 0b110, 0b111];

/** Where the surface cuts the edges of the cells' tetrahedra. The first cuts are the surface's crossings, in order. */
export interface Cuts {
  readonly count: number;
  /** The nodes at the ends of each edge. */
  readonly lowers: Int32Array;
  readonly uppers: Int32Array;
  /** From the lower node, as a share of the edge. */
  readonly fractions: Float64Array;
  /** x, y, z, Å. */
  readonly positions: Float64Array;
}

/** From a cell's first node to each of its eight corners. */
export function cornerOffsets(grid: Grid): number[] {
  const [x, y, z] = stridesOf(grid);
  return [0, x, y, x + y, z, x + z, y + z, x + y + z];
}

/** Calls `visit` with the first node of each cell, in order. */
export async function forEachCell(job: Job, { size }: Grid, visit: (cell: number) => void): Promise<void> {
  const [nx, ny, nz] = size;
  for (let k = 0; k < nz - 1; k++) {
    await job.checkpoint();
    for (let j = 0; j < ny - 1; j++) for (let i = 0; i < nx - 1; i++) visit(i + nx * (j + ny * k));
  }
}

export function nodeCoordinate({ origin, spacing, size }: Grid, node: number, axis: number): number {
  const line = axis === 0 ? node : Math.floor(node / (axis === 1 ? size[0] : size[0] * size[1]));
  return origin[axis] + spacing * (line % size[axis]);
}

function pointsOn(
  grid: Grid,
  { lowers, uppers, fractions }: Omit<Cuts, 'count' | 'positions'>,
): Float64Array {
  const points = new Float64Array(3 * lowers.length);
  for (let cut = 0; cut < lowers.length; cut++)
    for (let axis = 0; axis < 3; axis++) {
      const start = nodeCoordinate(grid, lowers[cut], axis);
      points[3 * cut + axis] = start + fractions[cut] * (nodeCoordinate(grid, uppers[cut], axis) - start);
    }
  return points;
}

/** One cut on each edge whose ends differ in label. The solute keeps off the grid's walls. */
export async function findCuts(job: Job, surface: Surface, grid: Grid, labels: Uint8Array): Promise<Cuts> {
  const { crossings } = surface;
  const offsets = cornerOffsets(grid);
  const steps = vec3((axis) => offsets[1 << axis]);
  const starts = Array.from(crossingNodes(surface, grid));
  const ends = starts.map((node, crossing) => node + steps[crossings.axes[crossing]]);
  await forEachCell(job, grid, (node) => {
    for (const diagonal of DIAGONALS) {
      if (labels[node] === labels[node + offsets[diagonal]]) continue;
      starts.push(node);
      ends.push(node + offsets[diagonal]);
    }
  });

  const [lowers, uppers] = [Int32Array.from(starts), Int32Array.from(ends)];
  const fractions = new Float64Array(lowers.length).fill(0.5);
  fractions.set(crossings.fractions.subarray(0, crossings.count));
  const diagonals = {
    lowers: lowers.subarray(crossings.count),
    uppers: uppers.subarray(crossings.count),
    fractions: fractions.subarray(crossings.count),
  };
  for (let round = 0, step = 0.25; round < BISECTIONS; round++, step /= 2) {
    const sides = await surface.classify(pointsOn(grid, diagonals));
    for (let cut = 0; cut < sides.length; cut++)
      diagonals.fractions[cut] += sides[cut] === labels[diagonals.lowers[cut]] ? step : -step;
  }
  const edges = {
    lowers,
    uppers,
    fractions: fractions.map((share) => Math.max(LEAST_FRACTION, Math.min(1 - LEAST_FRACTION, share))),
  };
  return { ...edges, count: lowers.length, positions: pointsOn(grid, edges) };
}
