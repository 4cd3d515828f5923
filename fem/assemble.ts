// Rows are the weak form's divided by the spacing, so that away from the surface they are the seven-point grid's.
import type { Job } from '../core/job.ts';
import { SOLUTE, SOLVENT } from '../core/surface.ts';
import type { Permittivities } from '../grid/faces.ts';
import { type Sparse, SparseBuilder } from '../grid/linear/amg/sparse.ts';
import { liftShell } from '../grid/shell.ts';
import { forEachCell } from './mesh/cuts.ts';
import { Element } from './mesh/element.ts';
import { type FittedMesh, forEachFitted, isWhole, moveToFitted } from './mesh/mesh.ts';

/** How many of a whole cell's six tetrahedra have each corner. */
const AT_CORNER = [6, 2, 2, 2, 2, 2, 2, 6];

/** The integral of each vertex's basis function, over all and over the solvent, Å². It is 0 on the walls. */
export async function lumpedMasses(job: Job, mesh: FittedMesh) {
  const { grid, labels, offsets, vertexCount } = mesh;
  const [whole, solvent] = [new Float64Array(vertexCount), new Float64Array(vertexCount)];
  const add = (vertex: number, side: number, mass: number): void => {
    whole[vertex] += mass;
    if (side === SOLVENT) solvent[vertex] += mass;
  };
  const quarter = grid.spacing ** 2 / 24;
  await forEachCell(job, grid, (cell) => {
    if (!isWhole(mesh, cell)) return;
    for (let at = 0; at < 8; at++) add(cell + offsets[at], labels[cell], quarter * AT_CORNER[at]);
  });
  await forEachFitted(job, mesh, ({ corners, side, volume }) => {
    for (let at = 0; at < 4; at++) add(corners[at], side, volume / (4 * grid.spacing));
  });
  liftShell(grid, whole);
  liftShell(grid, solvent);
  return { whole, solvent };
}

/** What whole cells put on the edge from each node along each axis. Their diagonals carry nothing. */
async function wholeCellCouplings(job: Job, mesh: FittedMesh, bySide: readonly number[]) {
  const couplings = new Float32Array(3 * mesh.nodeCount);
  await forEachCell(job, mesh.grid, (cell) => {
    if (!isWhole(mesh, cell)) return;
    const sixth = bySide[mesh.labels[cell]] / 6;
    for (let axis = 0; axis < 3; axis++) {
      const u = mesh.offsets[1 << ((axis + 1) % 3)];
      const v = mesh.offsets[1 << ((axis + 2) % 3)];
      couplings[3 * cell + axis] += 2 * sixth;
      couplings[3 * (cell + u) + axis] += sixth;
      couplings[3 * (cell + v) + axis] += sixth;
      couplings[3 * (cell + u + v) + axis] += 2 * sixth;
    }
  });
  return couplings;
}

/** Linked lists of the places in `fitted.corners` at which each vertex stands. They end in −1. */
function placesOfVertices({ vertexCount, fitted: { corners } }: FittedMesh) {
  const [heads, nexts] = [new Int32Array(vertexCount).fill(-1), new Int32Array(corners.length)];
  for (let place = 0; place < corners.length; place++) {
    nexts[place] = heads[corners[place]];
    heads[corners[place]] = place;
  }
  return { heads, nexts };
}

/** ∫ ε ∇φ_i · ∇φ_j, each row with its diagonal entry first. The walls' rows are 0, but their columns are not. */
export async function stiffnessOf(job: Job, mesh: FittedMesh, medium: Permittivities): Promise<Sparse> {
  const { grid, nodeCount, vertexCount, offsets } = mesh;
  const bySide = [SOLVENT, SOLUTE].map((side) => (side === SOLUTE ? medium.epsIn : medium.epsOut));
  const couplings = await wholeCellCouplings(job, mesh, bySide);
  const { heads, nexts } = placesOfVertices(mesh);
  const hasRow = new Float32Array(vertexCount).fill(1);
  liftShell(grid, hasRow);

  const element = new Element(mesh);
  const builder = new SparseBuilder(vertexCount, vertexCount, 7 * nodeCount + 22 * mesh.cuts.count);
  const [columns, values]: number[][] = [[], []];
  let count = 0;
  const add = (column: number, value: number): void => {
    let at = 0;
    while (at < count && columns[at] !== column) at++;
    if (at === count) values[count++] = 0;
    columns[at] = column;
    values[at] += value;
  };
  const gather = (row: number): void => {
    for (let axis = 0; axis < 3 && row < nodeCount; axis++) {
      const stride = offsets[1 << axis];
      add(row - stride, -couplings[3 * (row - stride) + axis]);
      add(row + stride, -couplings[3 * row + axis]);
    }
    for (let place = heads[row]; place >= 0; place = nexts[place]) {
      const { corners, side, volume } = moveToFitted(mesh, element, place >> 2);
      const scale = (bySide[side] * volume) / grid.spacing;
      for (let other = 0; other < 4; other++)
        if (corners[other] !== row) add(corners[other], scale * element.product(place & 3, other));
    }
  };
  return await builder.build(job, (row) => {
    count = 0;
    if (hasRow[row]) gather(row);
    let centre = 0;
    for (let at = 0; at < count; at++) centre -= Math.fround(values[at]);
    builder.add(row, centre);
    for (let at = 0; at < count; at++) if (values[at] !== 0) builder.add(columns[at], values[at]);
  });
}
