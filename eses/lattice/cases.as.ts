// A marching-cubes table (Lorensen and Cline 1987) that gives a closed, oriented manifold for any labels.
// A cell's corner is x + 2 y + 4 z, and its edge is 8 × axis + the edge's lower corner.
import { Span } from '../../core/parallel/span.as';
import { CASE_BYTES } from '../constants';

const EDGE_SLOTS = 24;
const UNCUT: u8 = 0xff;

/** Corner `at` of a face, counterclockwise as seen from outside. A face is 2 × its axis + its side. */
function faceCorner(face: i32, at: i32): i32 {
  const axis = face >> 1;
  const step = (face & 1 ? at : -at) & 3;
  return (
    ((face & 1) << axis) |
    (((step ^ (step >> 1)) & 1) << ((axis + 1) % 3)) |
    ((step >> 1) << ((axis + 2) % 3))
  );
}

function faceEdge(face: i32, at: i32): i32 {
  const from = faceCorner(face, at);
  const to = faceCorner(face, at + 1);
  return 8 * ((from ^ to) >> 1) + (from & to);
}

function shareFace(a: i32, b: i32): bool {
  return (~(a ^ b) & ~(1 << (a >> 3)) & ~(1 << (b >> 3)) & 7) !== 0;
}

/** Each run of solvent corners on a face is cut off by itself. That joins the solute, whose parts are the thin ones. */
function linkEdges(solute: i32, next: Span<u8>): void {
  for (let edge = 0; edge < EDGE_SLOTS; edge++) next[edge] = UNCUT;
  for (let face = 0; face < 6; face++) {
    for (let at = 0; at < 4; at++) {
      if (!((solute >> faceCorner(face, at)) & 1) || (solute >> faceCorner(face, at + 1)) & 1) continue;
      let last = at + 1;
      while (!((solute >> faceCorner(face, last + 1)) & 1)) last++;
      next[faceEdge(face, last)] = <u8>faceEdge(face, at);
    }
  }
}

/** Whether a fan from `apex` lays no diagonal in a face of the cell, where the next cell might lay the same one. */
function canFan(next: Span<u8>, apex: i32): bool {
  for (let edge = <i32>next[next[apex]]; <i32>next[edge] !== apex; edge = next[edge])
    if (shareFace(apex, edge)) return false;
  return true;
}

/** Fills the 256 rows of `cases`, and works in one more. */
export function sesMarchingCases(_task: i32, cases: Span<u8>): void {
  const next = cases.from(256 * CASE_BYTES);
  for (let solute = 0; solute < 256; solute++) {
    const row = cases.from(CASE_BYTES * solute);
    let count = 0;
    linkEdges(solute, next);
    for (let apex = 0; apex < EDGE_SLOTS; apex++) {
      if (next[apex] === UNCUT || !canFan(next, apex)) continue;
      for (let edge = <i32>next[apex]; edge !== apex; ) {
        const after = <i32>next[edge];
        next[edge] = UNCUT;
        if (after !== apex) {
          row[++count] = <u8>apex;
          row[++count] = <u8>edge;
          row[++count] = <u8>after;
        }
        edge = after;
      }
      next[apex] = UNCUT;
    }
    row[0] = <u8>count;
  }
}
