import { type Job, taskCount } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesMesh } from '../../core/parallel/generated/bindings.ts';
import type { Mesh } from '../../core/surface.ts';
import { MISTURNED_EDGE, OPEN_EDGE, TRIANGLES_PER_TASK } from '../constants.ts';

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
export function edgesOf(job: Job, arena: Arena, mesh: SesMesh): Edges {
  const cornerCount = mesh.triangles.length;
  const twins = arena.i32(cornerCount);
  const kinds = arena.u8(cornerCount);
  const countsByKind = arena.i32(MISTURNED_EDGE + 1);
  using scratch = new Arena();
  const starts = scratch.i32(mesh.vertexCount + 1);
  const fans = scratch.i32(3 * cornerCount);
  job.run.sesListCorners(1, mesh, starts, fans);
  job.run.sesPairEdges(taskCount(mesh.triangleCount, TRIANGLES_PER_TASK), mesh, starts, fans, twins, kinds);
  job.run.sesCountKinds(1, cornerCount, kinds, countsByKind);
  const watertight = countsByKind.subarray(OPEN_EDGE).every((count) => count === 0);
  return { twins, kinds, countsByKind, count: cornerCount - countsByKind[0], watertight };
}
