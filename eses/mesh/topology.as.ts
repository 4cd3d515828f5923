import { Span } from '../../core/parallel/span.as';
import {
  BRANCHING_EDGE,
  MISTURNED_EDGE,
  NONE,
  OPEN_EDGE,
  SOUND_EDGE,
  TRIANGLES_PER_TASK,
} from '../constants';
import { join } from '../forest.as';

@unmanaged
export class SesMesh {
  vertexCount: i32;
  triangleCount: i32;
  positions: Span<f64>;
  triangles: Span<u32>;

  @inline
  point(corner: i32): Span<f64> {
    return this.positions.from(3 * this.triangles[corner]);
  }
}

@unmanaged
export class SesEdges {
  twins: Span<i32>;
  kinds: Span<u8>;
  countsByKind: Span<i32>;
  /** For each vertex, the last corner whose edge has it as the lower end. The chain goes on through `twins`. */
  chains: Span<i32>;
  /** For each vertex, the last corner that was paired among those whose edge has it as the upper end. */
  latest: Span<i32>;
}

function ahead(triangles: Span<u32>, corner: i32): i32 {
  return triangles[select(corner - 2, corner + 1, <u32>corner % 3 === 2)];
}

export function sesChainCorners(_task: i32, first: i32, end: i32, mesh: SesMesh, edges: SesEdges): void {
  const triangles = mesh.triangles;
  const twins = edges.twins;
  const chains = edges.chains;
  for (let corner = first; corner < end; corner++) {
    const lower = min(<i32>triangles[corner], inline.always(ahead(triangles, corner)));
    twins[corner] = chains[lower];
    chains[lower] = corner;
  }
}

/** Adds a corner to the edge of `rival`, a higher corner, and takes over its kind. */
function meet(triangles: Span<u32>, edges: SesEdges, corner: i32, rival: i32): i32 {
  const twins = edges.twins;
  const before = <i32>edges.kinds[rival];
  edges.kinds[rival] = 0;
  edges.countsByKind[before] -= 1;
  if (before === OPEN_EDGE) {
    twins[corner] = rival;
    twins[rival] = corner;
    return triangles[corner] === triangles[rival] ? MISTURNED_EDGE : SOUND_EDGE;
  }
  if (twins[rival] !== NONE) twins[twins[rival]] = NONE;
  twins[rival] = NONE;
  return BRANCHING_EDGE;
}

/** Finds the twins and the kinds of the edges whose lower ends are these vertices. */
export function sesPairEdges(_task: i32, first: i32, end: i32, mesh: SesMesh, edges: SesEdges): void {
  const triangles = mesh.triangles;
  for (let lower = first; lower < end; lower++) {
    for (let corner = edges.chains[lower], next = NONE; corner !== NONE; corner = next) {
      next = edges.twins[corner];
      edges.twins[corner] = NONE;
      const upper = <i32>triangles[corner] + inline.always(ahead(triangles, corner)) - lower;
      const rival = edges.latest[upper];
      const isSameEdge =
        rival !== NONE && <i32>triangles[rival] + inline.always(ahead(triangles, rival)) === lower + upper;
      const kind = isSameEdge ? inline.always(meet(triangles, edges, corner, rival)) : OPEN_EDGE;
      edges.kinds[corner] = <u8>kind;
      edges.countsByKind[kind] += 1;
      edges.latest[upper] = corner;
    }
  }
}

/** Joins the triangles that share an edge. Pieces that touch in a vertex only stay apart. */
export function sesJoinTriangles(task: i32, count: i32, twins: Span<i32>, forest: Span<i32>): void {
  const end = 3 * min(count, (task + 1) * TRIANGLES_PER_TASK);
  for (let corner = 3 * task * TRIANGLES_PER_TASK; corner < end; corner++)
    if (twins[corner] !== NONE && twins[corner] < corner) join(forest, corner / 3, twins[corner] / 3);
}
