import { CASE_BYTES } from '../constants.ts';

// A cell's corner is x + 2 y + 4 z, and its edge is 8 × axis + the edge's lower corner.

function edgeBetween(a: number, b: number): number {
  return 8 * ((a ^ b) >> 1) + (a & b);
}

/** Each face's corners, counterclockwise as seen from outside the cell. */
const FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];
const FACE_EDGES = FACES.map((face) => face.map((corner, at) => edgeBetween(corner, face[(at + 1) % 4])));
/** For each edge, a bit for each of its two faces. */
const EDGE_FACES = Array.from({ length: 24 }, (_, edge) =>
  FACE_EDGES.reduce((bits, edges, face) => bits | (Number(edges.includes(edge)) << face), 0),
);

/** Each run of solvent corners on a face is cut off by itself. That joins the solute, whose parts are the thin ones. */
function loopsOf(solute: number): number[][] {
  const next: number[] = [];
  for (let face = 0; face < 6; face++) {
    const corners = FACES[face];
    for (let at = 0; at < 4; at++) {
      if (!((solute >> corners[at]) & 1) || (solute >> corners[(at + 1) % 4]) & 1) continue;
      let last = at + 1;
      while (!((solute >> corners[(last + 1) % 4]) & 1)) last++;
      next[FACE_EDGES[face][last % 4]] = FACE_EDGES[face][at];
    }
  }
  const loops: number[][] = [];
  next.forEach((_, first) => {
    const loop: number[] = [];
    for (let edge = first; next[edge] >= 0; ) {
      loop.push(edge);
      edge = next[edge];
      next[loop[loop.length - 1]] = -1;
    }
    if (loop.length > 0) loops.push(loop);
  });
  return loops;
}

/** Triangles with no diagonal in a face of the cell, where the next cell might lay the same one. */
function triangulate(loop: readonly number[]): number[] | undefined {
  const last = loop.length - 1;
  if (last < 2) return [];
  for (let apex = 1; apex < last; apex++) {
    if (apex > 1 && EDGE_FACES[loop[0]] & EDGE_FACES[loop[apex]]) continue;
    if (apex < last - 1 && EDGE_FACES[loop[last]] & EDGE_FACES[loop[apex]]) continue;
    const before = triangulate(loop.slice(0, apex + 1));
    const after = before && triangulate(loop.slice(apex));
    if (after) return before.concat(loop[0], loop[apex], loop[last], after);
  }
  return undefined;
}

let cases: Uint8Array | undefined;

/** A marching-cubes table (Lorensen and Cline 1987) that gives a closed, oriented manifold for any labels. */
export function marchingCases(): Uint8Array {
  if (cases) return cases;
  cases = new Uint8Array(256 * CASE_BYTES);
  for (let solute = 0; solute < 256; solute++) {
    const edges = loopsOf(solute).flatMap((loop) => triangulate(loop) ?? []);
    cases[CASE_BYTES * solute] = edges.length;
    cases.set(edges, CASE_BYTES * solute + 1);
  }
  return cases;
}
