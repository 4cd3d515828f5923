import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesMesh } from '../../core/parallel/generated/bindings.ts';
import { inSlices } from '../../core/slices.ts';
import type { Mesh } from '../../core/surface.ts';
import { MISTURNED_EDGE, NONE, OPEN_EDGE } from '../constants.ts';

// A triangle's corner c also names the directed edge that leaves it.

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

export function shareMesh(arena: Arena, { positions, triangles }: Mesh): SesMesh {
  return {
    vertexCount: positions.length / 3,
    triangleCount: triangles.length / 3,
    positions: arena.share(positions),
    triangles: arena.share(triangles),
  };
}

export interface Edges {
  /** For each corner, the one whose edge is the same, or `NONE` unless it has just two triangles. */
  readonly twins: Int32Array;
  /** Each edge's kind, at the first of its corners; 0 at the others. */
  readonly kinds: Uint8Array;
  readonly countsByKind: Int32Array;
  readonly count: number;
  /** Every edge has two triangles, which run opposite ways along it. */
  readonly watertight: boolean;
}

/** Pairs up the triangles' edges. */
export async function edgesOf(job: Job, arena: Arena, mesh: SesMesh): Promise<Edges> {
  const cornerCount = mesh.triangles.length;
  const found = {
    twins: arena.i32(cornerCount),
    kinds: arena.u8(cornerCount),
    countsByKind: arena.i32(MISTURNED_EDGE + 1),
  };
  using scratch = new Arena();
  const [chains, latest] = [0, 1].map(() => scratch.i32(mesh.vertexCount).fill(NONE));
  const edges = { ...found, chains, latest };
  await inSlices(job, cornerCount, (first, end) => job.run.sesChainCorners(1, first, end, mesh, edges));
  await inSlices(job, mesh.vertexCount, (first, end) => job.run.sesPairEdges(1, first, end, mesh, edges));
  return {
    ...found,
    count: found.countsByKind.reduce((sum, count) => sum + count),
    watertight: found.countsByKind.subarray(OPEN_EDGE).every((count) => count === 0),
  };
}
