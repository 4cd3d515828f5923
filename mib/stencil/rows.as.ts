import { Span } from '../../core/parallel/span.as';
import { SevenPointArrays } from '../../grid/seven-point.as';
import { CutGrid } from './cut-grid.as';
import { INSIDE } from './edge.as';
import { CROSSING_CHUNK, KNOWN_SLOTS, NODE_SLOTS } from './layout';
import { fictitiousOfJumps, fictitiousOfNodes, Jumps, Stencils } from './stencils.as';

/**
 * What turns a seven-point system into MIB's. At each end of a cut edge, face · (x − neighbour) gives way to
 * coupling · (x − fictitious value). The arrays hold a pair a crossing: its lower node's, then its upper's.
 */
@unmanaged
export class CutRows {
  stencils: Stencils;
  system: SevenPointArrays;
  /** Both are 0 for a node without a row, and on an edge that lets no flux through. */
  couplings: Span<f64>;
  faces: Span<f64>;
  /** The result of the last kernel. */
  ends: Span<f64>;
}

function facesAlong(system: SevenPointArrays, axis: i32): Span<f32> {
  return axis === 0 ? system.xFaces : axis === 1 ? system.yFaces : system.zFaces;
}

function endNode(cut: CutGrid, end: i32): i32 {
  return cut.nodes[end >> 1] + (end & 1) * cut.stride(cut.axes[end >> 1]);
}

function hasRow(cut: CutGrid, node: i32): bool {
  for (let axis = 0; axis < 3; axis++)
    if (<u32>(cut.coordinate(node, axis) - 1) >= <u32>(cut.size(axis) - 2)) return false;
  return true;
}

function lastOf(task: i32, cut: CutGrid): i32 {
  return min(cut.count, (task + 1) * CROSSING_CHUNK);
}

/** `inside` and `outside` are each side's coefficient at each crossing. */
export function mibCouple(
  task: i32,
  rows: CutRows,
  inside: Span<f64>,
  outside: Span<f64>,
  spared: Span<u8>,
): void {
  const cut = rows.stencils.cut;
  for (let end = 2 * task * CROSSING_CHUNK; end < 2 * lastOf(task, cut); end++) {
    const crossing = end >> 1;
    const node = endNode(cut, end);
    const face = facesAlong(rows.system, cut.axes[crossing])[cut.nodes[crossing]];
    if (face === 0 || !hasRow(cut, node) || (spared.given && spared[node])) continue;
    rows.faces[end] = face;
    // Rounded as the system's faces are, so that a side's uncut and cut edges agree.
    rows.couplings[end] = <f32>(cut.labels[node] === INSIDE ? inside[crossing] : outside[crossing]);
  }
}

export function mibEndsOfNodes(task: i32, rows: CutRows, x: Span<f64>): void {
  const stencils = rows.stencils;
  const cut = stencils.cut;
  for (let crossing = task * CROSSING_CHUNK, last = lastOf(task, cut); crossing < last; crossing++) {
    const lower = x[cut.nodes[crossing]];
    const upper = x[endNode(cut, 2 * crossing + 1)];
    const matched = f64x2.sub(f64x2(lower, upper), inline.always(fictitiousOfNodes(stencils, crossing, x)));
    const plain = f64x2.mul(rows.faces.lanes(2 * crossing), f64x2(lower - upper, upper - lower));
    rows.ends.setLanes(
      2 * crossing,
      f64x2.sub(f64x2.mul(rows.couplings.lanes(2 * crossing), matched), plain),
    );
  }
}

export function mibEndsOfJumps(task: i32, rows: CutRows, jumps: Jumps): void {
  for (let crossing = task * CROSSING_CHUNK; crossing < lastOf(task, rows.stencils.cut); crossing++) {
    const fictitious = fictitiousOfJumps(rows.stencils, crossing, jumps);
    rows.ends.setLanes(2 * crossing, f64x2.mul(rows.couplings.lanes(2 * crossing), fictitious));
  }
}

/** Adds the ends that lie in one plane to their nodes. */
export function mibAddEnds(task: i32, cut: CutGrid, ends: Span<f64>, out: Span<f64>): void {
  const first = cut.rowStarts[task * cut.ny];
  for (let at = task > 0 ? cut.rowStarts[(task - 1) * cut.ny] : 0; at < first; at++) {
    const crossing = cut.order[at];
    if (cut.axes[crossing] === 2) out[endNode(cut, 2 * crossing + 1)] += ends[2 * crossing + 1];
  }
  for (let at = first, last = cut.rowStarts[(task + 1) * cut.ny]; at < last; at++) {
    const crossing = cut.order[at];
    out[cut.nodes[crossing]] += ends[2 * crossing];
    if (cut.axes[crossing] !== 2) out[endNode(cut, 2 * crossing + 1)] += ends[2 * crossing + 1];
  }
}

/** What one end of a cut edge adds to its node's diagonal. */
function addedDiagonal(rows: CutRows, end: i32): f64 {
  const stencils = rows.stencils;
  const crossing = end >> 1;
  const node = endNode(stencils.cut, end);
  let own: f64 = 0;
  for (let slot = 0; slot < NODE_SLOTS; slot++)
    if (stencils.nodes[NODE_SLOTS * crossing + slot] === node)
      own += stencils.weights[2 * (KNOWN_SLOTS * crossing + slot) + (end & 1)];
  return rows.couplings[end] * (1 - own) - rows.faces[end];
}

/** For each end, of its node: the sum of the six faces, what the cut edges add to that, and how many they are. */
export function mibDiagonals(
  task: i32,
  rows: CutRows,
  plain: Span<f64>,
  added: Span<f64>,
  counts: Span<u8>,
): void {
  const cut = rows.stencils.cut;
  for (let end = 2 * task * CROSSING_CHUNK; end < 2 * lastOf(task, cut); end++) {
    const node = endNode(cut, end);
    if (!hasRow(cut, node)) continue;
    for (let axis = 0; axis < 3; axis++) {
      const stride = cut.stride(axis);
      for (let below = 0; below < 2; below++) {
        const lower = node - below * stride;
        plain[end] += facesAlong(rows.system, axis)[lower];
        if (cut.labels[lower] === cut.labels[lower + stride]) continue;
        const other = 2 * cut.crossingAt(lower, axis) + below;
        added[end] += addedDiagonal(rows, other);
        if (rows.couplings[other] !== 0) counts[end]++;
      }
    }
  }
}

function sevenPointRow(system: SevenPointArrays, x: Span<f64>, node: i32): f64 {
  const nx = system.nx;
  const plane = nx * system.ny;
  const own = x[node];
  let sum = system.diagonal[node] * own;
  sum += system.xFaces[node] * (own - x[node + 1]) + system.xFaces[node - 1] * (own - x[node - 1]);
  sum += system.yFaces[node] * (own - x[node + nx]) + system.yFaces[node - nx] * (own - x[node - nx]);
  return (
    sum +
    system.zFaces[node] * (own - x[node + plane]) +
    system.zFaces[node - plane] * (own - x[node - plane])
  );
}

/** The ends of a damped Jacobi step on the rows at the interface. Those at one node share its seven-point part. */
export function mibRelax(
  task: i32,
  rows: CutRows,
  plain: Span<f64>,
  added: Span<f64>,
  counts: Span<u8>,
  damping: f64,
  rhs: Span<f64>,
  x: Span<f64>,
): void {
  mibEndsOfNodes(task, rows, x);
  const cut = rows.stencils.cut;
  const system = rows.system;
  for (let end = 2 * task * CROSSING_CHUNK, last = 2 * lastOf(task, cut); end < last; end++) {
    if (rows.couplings[end] === 0) continue;
    const node = endNode(cut, end);
    const residual = (rhs[node] - sevenPointRow(system, x, node)) / <f64>counts[end] - rows.ends[end];
    rows.ends[end] = (damping * residual) / (plain[end] + max(0, added[end]) + system.diagonal[node]);
  }
}

export function mibReadEnds(task: i32, rows: CutRows, x: Span<f64>): void {
  const cut = rows.stencils.cut;
  for (let end = 2 * task * CROSSING_CHUNK, last = 2 * lastOf(task, cut); end < last; end++)
    rows.ends[end] = x[endNode(cut, end)];
}

/**
 * Writes the ends back to their nodes; with `plain` and `added`, times the seven-point diagonal over MIB's.
 * All the ends at one node write one value, so tasks may overlap.
 */
export function mibWriteEnds(
  task: i32,
  rows: CutRows,
  plain: Span<f64>,
  added: Span<f64>,
  x: Span<f64>,
): void {
  const cut = rows.stencils.cut;
  for (let end = 2 * task * CROSSING_CHUNK, last = 2 * lastOf(task, cut); end < last; end++) {
    const node = endNode(cut, end);
    let value = rows.ends[end];
    if (plain.given) {
      const diagonal = plain[end] + rows.system.diagonal[node];
      if (diagonal + added[end] > 0) value *= diagonal / (diagonal + added[end]);
    }
    x[node] = value;
  }
}
