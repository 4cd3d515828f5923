// biome-ignore-all lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
import { Span } from '../../core/parallel/span.as';
import { ARCS_USED, ATOMS_PER_TASK, BLOCKERS_USED, BURIED, CAP_BATCH, CROWDED } from '../constants';
import { capAt, rimAt, writeArc } from './cap.as';
import { SesShape, TIE } from './shape.as';
import {
  addCircle,
  clearSphere,
  clipRims,
  kept,
  keptCount,
  layWaiting,
  mayCover,
  rimCount,
  rims,
  SesRollSpace,
  shedCaps,
  startSphere,
  useSpace,
  waiting,
} from './sphere.as';
import { Ball, ballAt, SesTree } from './tree.as';

/** A strict order by size, in which the first of equal atoms is the larger. */
function isLarger(tree: SesTree, atom: i32, other: i32): bool {
  const excess = tree.ball(atom).radius - tree.ball(other).radius;
  return excess > 0 || (excess === 0 && tree.inputs[atom] < tree.inputs[other]);
}

/** 1 or 0, without a branch. */
function overlaps(ball: Ball, other: Ball): i32 {
  const reach = ball.radius + other.radius;
  const near = other.distanceSquared(ball.x, ball.y, ball.z) < reach * reach;
  return <i32>near & <i32>(other !== ball) & <i32>(other.radius > 0);
}

function isRepeat(shape: SesShape, atom: i32): bool {
  const tree = shape.tree;
  const ball = tree.ball(atom);
  const home = homeLeaf(tree, atom);
  for (let leaf = 0; (leaf = tree.nextLeaf(shape.boxes, leaf, home, ball.x, ball.y, ball.z, TIE)); ) {
    for (let other = tree.start(leaf), end = tree.start(leaf + 1); other < end; other++) {
      const apart = tree.ball(other).distanceSquared(ball.x, ball.y, ball.z);
      if (apart <= TIE * TIE && isLarger(tree, other, atom)) return true;
    }
  }
  return false;
}

function homeLeaf(tree: SesTree, atom: i32): i32 {
  return (1 << tree.depth) + <i32>(((<i64>atom) << tree.depth) / tree.count);
}

/** Of the atoms that share a centre, marks all but the largest as buried. `boxes` must be those of the centres. */
export function sesFindRepeats(task: i32, shape: SesShape): void {
  const end = min(shape.tree.count, (task + 1) * ATOMS_PER_TASK);
  for (let atom = task * ATOMS_PER_TASK; atom < end; atom++)
    if (isRepeat(shape, atom)) shape.blockerCounts[atom] = BURIED;
}

export function sesDropRepeats(_task: i32, shape: SesShape): void {
  for (let atom = 0; atom < shape.tree.count; atom++)
    if (!shape.isExposed(atom)) shape.tree.ball(atom).radius = 0;
}

/** Lays the caps of a node's atoms, unless its hull shows that none of them matters. */
function layNode(tree: SesTree, hulls: Span<f64>, ball: Ball, node: i32): i32 {
  if (ballAt(hulls, node).radius === 0 || !mayCover(ball, ballAt(hulls, node))) return 0;
  if (node < 1 << tree.depth) {
    const left = ballAt(hulls, 2 * node).distanceSquared(ball.x, ball.y, ball.z);
    const nearer =
      2 * node + <i32>(ballAt(hulls, 2 * node + 1).distanceSquared(ball.x, ball.y, ball.z) < left);
    const verdict = layNode(tree, hulls, ball, nearer);
    return verdict ? verdict : layNode(tree, hulls, ball, nearer ^ 1);
  }
  let count = 0;
  for (let other = tree.start(node), end = tree.start(node + 1); other < end; other++) {
    waiting[count] = other;
    count += overlaps(ball, tree.ball(other));
  }
  return layWaiting(tree, ball, count);
}

/** An atom of a protein has fewer neighbours than this many batches. One with more has most of them far from its free part. */
const USUAL_BATCHES = 2;

function layAllCaps(shape: SesShape, hulls: Span<f64>, atom: i32): i32 {
  const tree = shape.tree;
  const ball = tree.ball(atom);
  const home = homeLeaf(tree, atom);
  const found = waiting;
  let count = 0;
  let batches = 0;
  startSphere(false);
  for (let leaf = 0; (leaf = tree.nextLeaf(shape.boxes, leaf, home, ball.x, ball.y, ball.z, ball.radius)); ) {
    const end = tree.start(leaf + 1);
    let other = tree.start(leaf);
    if (count + end - other > CAP_BATCH) {
      if (++batches === USUAL_BATCHES) {
        startSphere(true);
        return layNode(tree, hulls, ball, 1);
      }
      const verdict = layWaiting(tree, ball, count);
      if (verdict) return verdict;
      count = 0;
    }
    for (; other < end; other++) {
      found[count] = other;
      count += inline.always(overlaps(ball, tree.ball(other)));
    }
  }
  return layWaiting(tree, ball, count);
}

/** The rim of the cap of `partner`, clipped by every atom that comes near it. */
function clipCircle(shape: SesShape, ball: Ball, partner: i32): void {
  const tree = shape.tree;
  const cap = capAt(kept, 0);
  const blocker = capAt(kept, 1);
  cap.set(ball, tree.ball(partner), partner);
  clearSphere();
  if (abs(cap.cos) >= 1) return;
  addCircle(cap);
  const x = ball.x + ball.radius * cap.cos * cap.ex;
  const y = ball.y + ball.radius * cap.cos * cap.ey;
  const z = ball.z + ball.radius * cap.cos * cap.ez;
  const home = homeLeaf(tree, partner);
  const reach = ball.radius * cap.sin;
  for (let leaf = 0; rimCount && (leaf = tree.nextLeaf(shape.boxes, leaf, home, x, y, z, reach)); ) {
    for (let other = tree.start(leaf), end = tree.start(leaf + 1); other < end; other++) {
      if (other === partner || !overlaps(ball, tree.ball(other))) continue;
      blocker.set(ball, tree.ball(other), other);
      clipRims(0, blocker, true);
    }
  }
}

/** Counts the free rims that `atom` owns, and writes those that fit as the arcs from `first` to below `end`. */
function ownRims(shape: SesShape, atom: i32, first: i32, end: i32): i32 {
  let count = 0;
  for (let at = 0; at < rimCount; at++) {
    const rim = rimAt(rims, at);
    if (!isLarger(shape.tree, rim.cap.atom, atom)) continue;
    if (first + count < end) writeArc(shape.arc(first + count), rim, shape.tree.ball(atom), atom);
    count++;
  }
  return count;
}

/** The same for a crowded atom, circle by circle. A huge atom among small ones owns none, and so costs little. */
function ownCircles(shape: SesShape, atom: i32, first: i32, end: i32): i32 {
  const tree = shape.tree;
  const ball = tree.ball(atom);
  let count = 0;
  for (let leaf = 0; (leaf = tree.nextLeaf(shape.boxes, leaf, 0, ball.x, ball.y, ball.z, ball.radius)); ) {
    for (let other = tree.start(leaf), last = tree.start(leaf + 1); other < last; other++) {
      if (!overlaps(ball, tree.ball(other)) || !isLarger(tree, other, atom)) continue;
      clipCircle(shape, ball, other);
      count += ownRims(shape, atom, first + count, end);
    }
  }
  return count;
}

function storeArcs(shape: SesShape, space: SesRollSpace, atom: i32, crowded: bool): void {
  const count = crowded ? ownCircles(shape, atom, 0, 0) : ownRims(shape, atom, 0, 0);
  const first = atomic.add<i32>(space.tally.address(ARCS_USED), count);
  shape.arcStarts[atom] = first;
  shape.arcCounts[atom] = count;
  if (crowded) ownCircles(shape, atom, first, space.arcCapacity);
  else ownRims(shape, atom, first, space.arcCapacity);
}

function storeBlockers(shape: SesShape, space: SesRollSpace, atom: i32): void {
  const first = atomic.add<i32>(space.tally.address(BLOCKERS_USED), keptCount);
  shape.blockerStarts[atom] = first;
  if (first + keptCount > space.blockerCapacity) return;
  for (let at = 0; at < keptCount; at++) shape.blockers[first + at] = capAt(kept, at).atom;
}

/** Finds each atom's arcs and blockers. Where they are stored depends on the threads; their order by atom does not. */
export function sesRollProbe(task: i32, shape: SesShape, space: SesRollSpace): void {
  useSpace(space);
  const end = min(shape.tree.count, (task + 1) * ATOMS_PER_TASK);
  for (let atom = task * ATOMS_PER_TASK; atom < end; atom++) {
    const verdict = shape.tree.ball(atom).radius > 0 ? layAllCaps(shape, space.hulls, atom) : BURIED;
    if (!verdict) shedCaps();
    shape.blockerCounts[atom] = verdict ? verdict : keptCount;
    shape.arcCounts[atom] = 0;
    if (verdict === BURIED) continue;
    if (verdict !== CROWDED) storeBlockers(shape, space, atom);
    storeArcs(shape, space, atom, verdict === CROWDED);
  }
}
