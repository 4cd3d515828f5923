import { InputError } from '../../core/errors.ts';
import { type Bounds, type Grid, gridOffset, type Lattice, nodeCount } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesBlocks, SesCrossings, SesShape } from '../../core/parallel/generated/bindings.ts';
import type { Mesh, Surface } from '../../core/surface.ts';
import { BLOCKS_PER_TASK } from '../constants.ts';
import { classifyPoints, projectPoints } from '../exact/points.ts';
import { findBlocks } from './blocks.ts';
import { marchingCases } from './cases.ts';
import { type KeptComponents, keepComponents } from './components.ts';
import { findCrossings } from './crossings.ts';

async function labelGrid(
  job: Job,
  crossings: SesCrossings,
  lattice: Lattice,
  grid: Grid,
  labels: Uint8Array,
): Promise<void> {
  const [i, j, k] = gridOffset(grid, lattice);
  const [nx, ny, nz] = grid.size;
  if (labels.length < nodeCount(grid))
    throw new RangeError(`${labels.length} labels cannot hold ${nodeCount(grid)} nodes`);
  const box = { i, j, k, nx, ny, nz };
  labels.fill(0, 0, nodeCount(grid));
  job.run.sesMarkFlips(1, crossings, box, labels);
  await job.runLong.sesSweepFlips(nz, box, labels);
}

async function buildMesh(
  job: Job,
  blocks: SesBlocks,
  { crossings, renumbered }: KeptComponents,
): Promise<Mesh> {
  using arena = new Arena();
  const cutVertices = arena.i32(blocks.cutComponents.length);
  const positions = arena.copy(crossings.positions);
  job.run.sesPlaceVertices(1, blocks, cutVertices.length, renumbered, crossings, cutVertices, positions);
  const tasks = taskCount(blocks.count, BLOCKS_PER_TASK);
  const cases = marchingCases(job, arena);
  const starts = arena.i32(tasks + 1);
  await job.runLong.sesTriangulate(tasks, blocks, cases, cutVertices, starts, new Uint32Array(0));
  job.run.sesRunningSum(1, starts.length, starts);
  const triangles = arena.u32(starts[tasks]);
  await job.runLong.sesTriangulate(tasks, blocks, cases, cutVertices, starts, triangles);
  return { positions: positions.slice(), normals: crossings.normals.slice(), triangles: triangles.slice() };
}

function shareArea({ count, owners, weights }: SesCrossings, atomCount: number): Float64Array {
  const areas = new Float64Array(atomCount);
  for (let at = 0; at < count; at++) areas[owners[at]] += weights[at];
  return areas;
}

/** An exact shape with what a surface must know of its molecule. */
export interface Solid {
  readonly shape: SesShape;
  readonly bounds: Bounds;
  readonly atomCount: number;
}

/** The surface on a lattice. It owns `arena`'s contents from here on. */
export async function sampleSolid(
  job: Job,
  arena: Arena,
  solid: Solid,
  lattice: Lattice,
  fill: boolean,
): Promise<Surface> {
  const { shape, bounds, atomCount } = solid;
  const blocks = await findBlocks(job, arena, shape, lattice, bounds);
  const cuts = await findCrossings(job, arena, shape, blocks);
  if (cuts.count === 0)
    throw new InputError(
      `no node of a ${lattice.spacing} Å grid lies inside the molecule; use a smaller --spacing`,
    );
  const kept = await keepComponents(job, arena, blocks, cuts, fill);
  const { components, crossings } = kept;
  const boundary = { shape, blocks, fill };
  return arena.moveInto({
    lattice,
    bounds,
    crossings,
    components,
    area: components.reduce((sum, { area }) => sum + area, 0),
    volume: components.reduce((sum, { volume, cavity }) => sum + (cavity ? -volume : volume), 0),
    label: (grid: Grid, labels: Uint8Array) => labelGrid(job, crossings, lattice, grid, labels),
    mesh: () => buildMesh(job, blocks, kept),
    atomAreas: async () => shareArea(crossings, atomCount),
    classify: (points: Float64Array) => classifyPoints(job, boundary, points),
    project: (points: Float64Array) => projectPoints(job, boundary, points),
  });
}
