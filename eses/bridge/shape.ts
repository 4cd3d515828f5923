// From a closed mesh to the lattice (Ullah et al. 2024, section 3.1.3).
import { tableSize } from '../../core/arrays.ts';
import { boundsOf, type Lattice } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesFacets, SesTriangleTree } from '../../core/parallel/generated/bindings.ts';
import type { Mesh } from '../../core/surface.ts';
import { BLOCKS_PER_TASK } from '../constants.ts';
import { boxesOf, nearestBallTree } from '../exact/tree.ts';
import { findBlocks, requireIndexable } from '../lattice/blocks.ts';
import { markCrossings } from '../lattice/crossings.ts';
import { type Cut, surfaceOf } from '../lattice/sample.ts';
import { shareMesh } from '../mesh/topology.ts';
import { triangleTree } from '../mesh/tree.ts';
import { estimateCrossings, type Shape, shapeOf } from '../shape.ts';
import { findHits } from './hits.ts';
import { classifyByMesh, projectOnMesh } from './points.ts';

/** Its own arrays, its tree, and the hits if every vertex lies on a line. */
const BYTES_PER_TRIANGLE = 190;

async function cutByMesh(
  job: Job,
  arena: Arena,
  facets: SesFacets,
  lattice: Lattice,
  { bounds, estimatedArea }: Pick<Shape, 'bounds' | 'estimatedArea'>,
): Promise<Cut> {
  using scratch = new Arena();
  requireIndexable(lattice, bounds);
  const expected = estimateCrossings(estimatedArea, lattice.spacing);
  const hits = await findHits(job, scratch, facets.mesh, lattice, expected);
  const marks = scratch.u8(tableSize(4 * expected));
  const blocks = await findBlocks(job, arena, lattice, bounds, (root, count, corners, side, children) =>
    job.runLong.sesJudgeByHits(1, hits, root, count, corners, side, children, marks.length - 1, marks),
  );
  const tasks = taskCount(blocks.count, BLOCKS_PER_TASK);
  await job.runLong.sesLabelByHits(tasks, hits, blocks);
  job.run.sesFreeSurfaceNodes(1, hits, blocks);
  const crossings = await markCrossings(job, arena, blocks);
  await job.runLong.sesCrossByHits(tasks, hits, facets, blocks, crossings);
  return { blocks, crossings };
}

/**
 * The solute within a mesh, which must be closed and face outwards. Each crossing's contact is its nearest atom.
 * @param area of the mesh, Å²
 */
export async function meshShape(job: Job, mesh: Mesh, area: number, molecule: Molecule): Promise<Shape> {
  using arena = new Arena();
  const atoms = await nearestBallTree(job, arena, molecule);
  const shared = {
    mesh: shareMesh(arena, mesh),
    normals: arena.share(mesh.normals),
    atoms,
    atomBoxes: boxesOf(job, arena, atoms),
  };
  const treeArena = arena.own(new Arena());
  let built: SesTriangleTree | undefined;
  const tree = async (): Promise<SesTriangleTree> => {
    built ??= await triangleTree(job, treeArena, shared.mesh);
    return built;
  };
  const bounds = boundsOf(mesh.positions);
  const size = { bounds, estimatedArea: area, bytes: BYTES_PER_TRIANGLE * shared.mesh.triangleCount };
  return shapeOf(job, arena, size, async (surfaceArena, lattice, fill) => {
    const facets = { ...shared, smallArea: lattice.spacing ** 2 };
    const cut = await cutByMesh(job, surfaceArena, facets, lattice, size);
    const boundary = { tree, facets, blocks: cut.blocks, fill };
    return await surfaceOf(
      job,
      surfaceArena,
      cut,
      { atomCount: molecule.atomCount, fill },
      {
        lattice,
        bounds,
        givenMesh: mesh,
        classify: (points) => classifyByMesh(job, boundary, points),
        project: (points) => projectOnMesh(job, boundary, points),
      },
    );
  });
}
