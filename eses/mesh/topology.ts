import { NONE } from '../constants.ts';

// A triangle's corner c also names the directed edge that leaves it.

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

/** Edges at fault, each named once by a corner. */
export interface EdgeFaults {
  /** With one triangle. */
  readonly open: number[];
  /** With two that run the same way along it. */
  readonly misturned: number[];
  /** With more than two. */
  readonly branching: number[];
}

export interface Edges extends EdgeFaults {
  readonly count: number;
  /** For each corner, the one whose edge is the same, or `NONE` unless it has just two triangles. */
  readonly twins: Int32Array;
}

/** `items` in the order of their keys, which lie below `keyCount`; equal ones keep theirs. */
function sortedBy(items: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const sorted = new Int32Array(items.length);
  for (let at = 0; at < items.length; at++) sorted[starts[keys[items[at]]]++] = items[at];
  return sorted;
}

/** Pairs up the triangles' edges, in linear time whatever the valence. */
export function edgesOf(triangles: Uint32Array, vertexCount: number): Edges {
  const lows = new Int32Array(triangles.length);
  const highs = new Int32Array(triangles.length);
  const twins = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    lows[corner] = Math.min(triangles[corner], triangles[nextCorner(corner)]);
    highs[corner] = Math.max(triangles[corner], triangles[nextCorner(corner)]);
    twins[corner] = corner;
  }
  const order = sortedBy(sortedBy(twins, highs, vertexCount), lows, vertexCount);
  twins.fill(NONE);
  const faults: EdgeFaults = { open: [], misturned: [], branching: [] };
  let count = 0;
  for (let first = 0, end = 1; first < order.length; first = end++, count++) {
    const corner = order[first];
    while (end < order.length && lows[order[end]] === lows[corner] && highs[order[end]] === highs[corner])
      end++;
    if (end - first === 1) faults.open.push(corner);
    else if (end - first > 2) faults.branching.push(corner);
    else {
      const twin = order[first + 1];
      twins[corner] = twin;
      twins[twin] = corner;
      if (triangles[corner] === triangles[twin]) faults.misturned.push(corner);
    }
  }
  return { ...faults, count, twins };
}

/** Whether every edge has two triangles, which run opposite ways along it. */
export function isWatertight({ open, misturned, branching }: EdgeFaults): boolean {
  return open.length + misturned.length + branching.length === 0;
}

/** Each triangle's piece, numbered in the order of first triangles. Pieces that touch in a vertex only are apart. */
export function piecesOf({ twins }: Edges): Int32Array {
  const pieces = new Int32Array(twins.length / 3).fill(NONE);
  const stack = new Int32Array(pieces.length);
  let count = 0;
  for (let seed = 0; seed < pieces.length; seed++) {
    if (pieces[seed] !== NONE) continue;
    pieces[seed] = count;
    stack[0] = seed;
    for (let height = 1; height > 0; ) {
      const triangle = stack[--height];
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const neighbour = (twins[corner] / 3) | 0;
        if (twins[corner] === NONE || pieces[neighbour] !== NONE) continue;
        pieces[neighbour] = count;
        stack[height++] = neighbour;
      }
    }
    count++;
  }
  return pieces;
}
