// biome-ignore-all lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
// The atoms and arcs that matter in one cube of a block. Each smaller cube moves its own to the front of the lists.
import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { BLOCK, NONE } from '../constants';
import { arcAt, setProbe } from '../exact/arc.as';
import { SesShape, TIE } from '../exact/shape.as';
import { ballAt } from '../exact/tree.as';
import { SesBlocks } from './blocks.as';

/** Each thread's lists, long enough for every atom and arc, and its mask of a block's nodes. */
@unmanaged
export class SesLists {
  arcCount: i32;
  atoms: Span<i32>;
  arcs: Span<i32>;
  masks: Span<u8>;

  @inline
  get mask(): Span<u8> {
    return this.masks.from(64 * threadIndex());
  }
}

/** Å. Below this width, shorter lists no longer repay making them. */
const SMALLEST_CUBE: f64 = 1.1;

export let nearAtoms = changetype<Span<i32>>(0);
export let nearAtomCount = 0;
let nearArcs = changetype<Span<i32>>(0);
let nearArcCount = 0;
/** Whether buried atoms are listed, so that a point in no listed atom is known to be accessible. */
let listsBuried = false;
/** Of the last `findProbe`: the arc that gave the probe, or `NONE`, and the atom whose surface was nearest. */
export let foundArc = NONE;
export let deepestAtom = NONE;

function gather(shape: SesShape, x: f64, y: f64, z: f64, radius: f64): void {
  const tree = shape.tree;
  const boxes = listsBuried ? shape.boxes : shape.exposedBoxes;
  const reach = radius + shape.probe;
  nearAtomCount = 0;
  nearArcCount = 0;
  for (let leaf = 0; (leaf = tree.nextLeaf(boxes, leaf, 0, x, y, z, reach)); ) {
    for (let atom = tree.start(leaf), end = tree.start(leaf + 1); atom < end; atom++) {
      const ball = tree.ball(atom);
      if (listsBuried ? ball.radius === 0 : !shape.isExposed(atom)) continue;
      const gap = sqrt(ball.distanceSquared(x, y, z)) - ball.radius;
      if (gap <= radius) nearAtoms[nearAtomCount++] = atom;
      if (abs(gap) > reach) continue;
      for (let arc = shape.arcStarts[atom], last = arc + shape.arcCounts[atom]; arc < last; arc++)
        if (shape.arc(arc).mayReach(x, y, z, reach)) nearArcs[nearArcCount++] = arc;
    }
  }
}

function narrow(shape: SesShape, x: f64, y: f64, z: f64, radius: f64): void {
  const balls = shape.tree.balls;
  const records = shape.arcs;
  const atoms = nearAtoms;
  const arcs = nearArcs;
  let count = 0;
  for (let at = 0, end = nearAtomCount; at < end; at++) {
    const atom = atoms[at];
    const ball = ballAt(balls, atom);
    atoms[at] = atoms[count];
    atoms[count] = atom;
    count += <i32>(ball.distanceSquared(x, y, z) <= (ball.radius + radius) * (ball.radius + radius));
  }
  nearAtomCount = count;
  count = 0;
  const reach = radius + shape.probe;
  for (let at = 0, end = nearArcCount; at < end; at++) {
    const arc = arcs[at];
    arcs[at] = arcs[count];
    arcs[count] = arc;
    count += <i32>arcAt(records, arc).mayReach(x, y, z, reach);
  }
  nearArcCount = count;
}

/** Sets the probe to the accessible point nearest to x, y, z, or to any if `anyWillDo`; false if none is within `reach`. */
export function findProbe(shape: SesShape, x: f64, y: f64, z: f64, reach: f64, anyWillDo: bool): bool {
  // The greatest depth in a grown atom bounds the distance from below, so no other sphere can supply the probe.
  const balls = shape.tree.balls;
  const atoms = nearAtoms;
  let depth: f64 = 0;
  let deepest = NONE;
  for (let at = 0, end = nearAtomCount; at < end; at++) {
    const ball = ballAt(balls, atoms[at]);
    const inner = ball.radius - depth;
    const apart = ball.distanceSquared(x, y, z);
    if (apart >= inner * abs(inner)) continue;
    deepest = atoms[at];
    depth = ball.radius - sqrt(apart);
  }
  deepestAtom = deepest;
  foundArc = NONE;
  if (depth > reach) return false;
  if (deepest !== NONE) {
    if (shape.placeProbe(deepest, x, y, z, ballAt(balls, deepest).radius - depth)) return true;
  } else if (listsBuried) {
    setProbe(x, y, z, NONE);
    return true;
  }
  const records = shape.arcs;
  const arcs = nearArcs;
  let least = reach * reach;
  let nearestArc = NONE;
  for (let at = 0, end = nearArcCount; at < end; at++) {
    const arc = arcAt(records, arcs[at]);
    if (!arc.mayReach(x, y, z, reach)) continue;
    const apart = arc.distanceSquared(x, y, z);
    if (apart > least) continue;
    nearestArc = arcs[at];
    least = apart;
    if (!anyWillDo) continue;
    // The next node is likely to lie in a probe of the same arc.
    arcs[at] = arcs[0];
    arcs[0] = nearestArc;
    break;
  }
  if (nearestArc === NONE) return false;
  foundArc = nearestArc;
  shape.arc(nearestArc).placeProbe(x, y, z);
  return true;
}

/** What `visitNodes` is doing on this thread. */
let wanted = changetype<Span<u8>>(0);
let overhang = 0;

/** The bits of one plane's word that lie in a cube. */
function squareMask(x: i32, y: i32, side: i32): u64 {
  const rows = (u64.MAX_VALUE / 0xff) >> (8 * (BLOCK - side));
  return (rows * <u64>((1 << side) - 1)) << (x + 8 * y);
}

type NodeVisitor = (shape: SesShape, blocks: SesBlocks, block: i32, x: i32, y: i32, z: i32) => void;

function visitCube(
  shape: SesShape,
  blocks: SesBlocks,
  block: i32,
  x: i32,
  y: i32,
  z: i32,
  side: i32,
  visit: NodeVisitor,
): void {
  const square = squareMask(x, y, side);
  let any: u64 = 0;
  for (let plane = z; plane < z + side; plane++) any |= load<u64>(wanted.address(8 * plane)) & square;
  if (!any) return;

  const half = <f64>(side - 1 + overhang) / 2;
  const centreX = blocks.x(half + (blocks.firstNode(block, 0) + x));
  const centreY = blocks.y(half + (blocks.firstNode(block, 1) + y));
  const centreZ = blocks.z(half + (blocks.firstNode(block, 2) + z));
  const radius = sqrt(3.0) * half * blocks.spacing + 4 * TIE;
  if (side === BLOCK) gather(shape, centreX, centreY, centreZ, radius);
  else narrow(shape, centreX, centreY, centreZ, radius);

  if (side > 2 && blocks.spacing * side > 2 * SMALLEST_CUBE) {
    const atomCount = nearAtomCount;
    const arcCount = nearArcCount;
    const step = side / 2;
    for (let part = 0; part < 8; part++) {
      nearAtomCount = atomCount;
      nearArcCount = arcCount;
      visitCube(
        shape,
        blocks,
        block,
        x + step * (part & 1),
        y + step * ((part >> 1) & 1),
        z + step * (part >> 2),
        step,
        visit,
      );
    }
    return;
  }
  for (let plane = z; plane < z + side; plane++) {
    for (let bits = load<u64>(wanted.address(8 * plane)) & square; bits; bits &= bits - 1)
      visit(shape, blocks, block, <i32>ctz(bits) & 7, <i32>ctz(bits) >> 3, plane);
  }
}

/** Visits the nodes of a block that are set in `mask`, with lists that serve each node and, if `withEdges`, its edges. */
export function visitNodes(
  shape: SesShape,
  blocks: SesBlocks,
  lists: SesLists,
  block: i32,
  mask: Span<u8>,
  withEdges: bool,
  visit: NodeVisitor,
): void {
  nearAtoms = lists.atoms.from(threadIndex() * shape.tree.count);
  nearArcs = lists.arcs.from(threadIndex() * lists.arcCount);
  wanted = mask;
  overhang = <i32>withEdges;
  // A cut edge that is shorter than the probe's radius never reaches the accessible set.
  listsBuried = withEdges && blocks.spacing >= shape.probe;
  visitCube(shape, blocks, block, 0, 0, 0, BLOCK, visit);
}
