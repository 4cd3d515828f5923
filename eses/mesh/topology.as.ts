import { Span } from '../../core/parallel/span.as';
import {
  BRANCHING_EDGE,
  MISTURNED_EDGE,
  NONE,
  OPEN_EDGE,
  SOUND_EDGE,
  TRIANGLES_PER_TASK,
} from '../constants';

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

/** Lists each vertex's corners in rising order, as the corner and the vertices after and before it. */
export function sesListCorners(_task: i32, mesh: SesMesh, starts: Span<i32>, fans: Span<i32>): void {
  const triangles = mesh.triangles;
  for (let corner = 0; corner < 3 * mesh.triangleCount; corner++) starts[triangles[corner]] += 1;
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) starts[vertex + 1] += starts[vertex];
  for (let first = 3 * mesh.triangleCount - 3; first >= 0; first -= 3) {
    for (let side = 2; side >= 0; side--) {
      const vertex = triangles[first + side];
      starts[vertex] -= 1;
      const entry = fans.from(3 * starts[vertex]);
      entry[0] = first + side;
      entry[1] = triangles[first + (side === 2 ? 0 : side + 1)];
      entry[2] = triangles[first + (side === 0 ? 2 : side - 1)];
    }
  }
}

/** Finds each corner's twin, and the kind of each edge at its lowest corner. It looks from the end with fewer triangles. */
export function sesPairEdges(
  task: i32,
  mesh: SesMesh,
  starts: Span<i32>,
  fans: Span<i32>,
  twins: Span<i32>,
  kinds: Span<u8>,
): void {
  const triangles = mesh.triangles;
  const end = 3 * min(mesh.triangleCount, (task + 1) * TRIANGLES_PER_TASK);
  for (let corner = 3 * task * TRIANGLES_PER_TASK; corner < end; corner++) {
    const from = <i32>triangles[corner];
    const to = <i32>triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const near = select(from, to, starts[from + 1] - starts[from] <= starts[to + 1] - starts[to]);
    const far = from + to - near;
    let count = 0;
    let sum = 0;
    let lowest = corner;
    for (let at = starts[near], last = starts[near + 1]; at < last && count < 3; at++) {
      const entry = fans.from(3 * at);
      if (entry[1] !== far && entry[2] !== far) continue;
      const edge = entry[1] === far ? entry[0] : entry[0] % 3 === 0 ? entry[0] + 2 : entry[0] - 1;
      lowest = count++ === 0 ? edge : lowest;
      sum += edge;
    }
    twins[corner] = count === 2 ? sum - corner : NONE;
    if (lowest !== corner) continue;
    if (count === 2)
      kinds[corner] = <u8>(<i32>triangles[sum - corner] === from ? MISTURNED_EDGE : SOUND_EDGE);
    else kinds[corner] = <u8>(count === 1 ? OPEN_EDGE : BRANCHING_EDGE);
  }
}

export function sesCountKinds(_task: i32, count: i32, kinds: Span<u8>, counts: Span<i32>): void {
  for (let corner = 0; corner < count; corner++) counts[kinds[corner]] += 1;
}

/** Numbers each triangle's piece, in the order of first triangles. Pieces that touch in a vertex only are apart. */
export function sesFloodPieces(
  _task: i32,
  count: i32,
  twins: Span<i32>,
  stack: Span<i32>,
  pieces: Span<i32>,
  pieceCount: Span<i32>,
): void {
  for (let triangle = 0; triangle < count; triangle++) pieces[triangle] = NONE;
  for (let seed = 0; seed < count; seed++) {
    if (pieces[seed] !== NONE) continue;
    const piece = pieceCount[0];
    pieceCount[0] = piece + 1;
    pieces[seed] = piece;
    stack[0] = seed;
    for (let height = 1; height > 0; ) {
      const first = 3 * stack[--height];
      for (let corner = first; corner < first + 3; corner++) {
        const neighbour = twins[corner] / 3;
        if (twins[corner] === NONE || pieces[neighbour] !== NONE) continue;
        pieces[neighbour] = piece;
        stack[height++] = neighbour;
      }
    }
  }
}
