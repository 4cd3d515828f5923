// biome-ignore-all lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
// Rolls the probe over each atom. Caps are laid on its sphere from large to small while the free rims are kept
// up to date, so a buried atom is done after a few caps, and a cap that changes nothing is forgotten.
import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import {
  ARCS_USED,
  ATOMS_PER_TASK,
  BLOCKERS_USED,
  BURIED,
  CAP_BATCH,
  CAP_BUCKETS,
  CAP_DOUBLES,
  CROWDED,
  MOST_CAPS,
  RIM_DOUBLES,
  RIMS_LACKING,
} from '../constants';
import { Cap, COVERED, capAt, clipRim, rimAt, SPLIT, UNTOUCHED, writeArc } from './cap.as';
import { SesShape, TIE } from './shape.as';
import { Ball, SesTree } from './tree.as';

/** Where the search works and how much it may store. What does not fit is counted in `tally`, for another try. */
@unmanaged
export class SesRollSpace {
  arcCapacity: i32;
  blockerCapacity: i32;
  rimCapacity: i32;
  tally: Span<i32>;
  /** The rest is divided among the threads. */
  caps: Span<f64>;
  rims: Span<f64>;
  order: Span<i32>;
}

let space = changetype<SesRollSpace>(0);
let batch = changetype<Span<f64>>(0);
let kept = changetype<Span<f64>>(0);
let rims = changetype<Span<f64>>(0);
let keptCount = 0;
let rimCount = 0;

/** A strict order by size, in which the first of equal atoms is the larger. */
function isLarger(tree: SesTree, atom: i32, other: i32): bool {
  const excess = tree.ball(atom).radius - tree.ball(other).radius;
  return excess > 0 || (excess === 0 && tree.inputs[atom] < tree.inputs[other]);
}

function overlaps(ball: Ball, other: Ball): bool {
  const reach = ball.radius + other.radius;
  return other !== ball && other.radius > 0 && other.distanceSquared(ball.x, ball.y, ball.z) < reach * reach;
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

function addRim(): void {
  if (rimCount + 2 < space.rimCapacity) rimCount++;
  else space.tally[RIMS_LACKING] = 1;
}

/** Clips the rims from `first` on, and tells whether any changed. */
function clipRims(first: i32, blocker: Cap): bool {
  let changed = false;
  for (let at = rimCount - 1; at >= first; at--) {
    const outcome = inline.always(clipRim(rimAt(rims, at), blocker, rimAt(rims, rimCount)));
    if (outcome === UNTOUCHED) continue;
    changed = true;
    if (outcome === SPLIT) addRim();
    else if (outcome === COVERED) {
      rimCount--;
      rims.setLanes(RIM_DOUBLES * at, rims.lanes(RIM_DOUBLES * rimCount));
      rims.setLanes(RIM_DOUBLES * at + 2, rims.lanes(RIM_DOUBLES * rimCount + 2));
    }
  }
  return changed;
}

function liesInKeptCap(cap: Cap): bool {
  for (let at = 0; at < keptCount; at++) {
    const other = capAt(kept, at);
    const cosApart = cap.ex * other.ex + cap.ey * other.ey + cap.ez * other.ez;
    if (other.cos <= cap.cos && cosApart > cap.cos * other.cos + cap.sin * other.sin + TIE) return true;
  }
  return false;
}

function layCap(source: Cap): void {
  const cap = capAt(kept, keptCount);
  cap.ex = source.ex;
  cap.ey = source.ey;
  cap.ez = source.ez;
  cap.cos = source.cos;
  cap.atom = source.atom;
  cap.addFrame();
  if (liesInKeptCap(cap)) return;
  const coversRims = clipRims(0, cap);
  const first = rimCount;
  rimAt(rims, first).setWhole(cap);
  addRim();
  for (let at = 0; at < keptCount && rimCount > first; at++) clipRims(first, capAt(kept, at));
  if (coversRims || rimCount > first) keptCount++;
}

function bucketOf(cap: Cap): i32 {
  return max(0, min(CAP_BUCKETS - 1, <i32>((cap.cos + 1) * (CAP_BUCKETS / 2))));
}

/** Lays a batch of caps, large ones first. Returns `BURIED` or `CROWDED` as soon as that is known, or else 0. */
function layBatch(count: i32): i32 {
  const order = space.order.from(threadIndex() * 2 * CAP_BATCH);
  const starts = order.from(CAP_BATCH);
  starts.clear(CAP_BUCKETS + 1);
  for (let at = 0; at < count; at++) starts[bucketOf(capAt(batch, at)) + 1] += 1;
  for (let bucket = 0; bucket < CAP_BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
  for (let at = 0; at < count; at++) {
    const bucket = bucketOf(capAt(batch, at));
    order[starts[bucket]] = at;
    starts[bucket] += 1;
  }
  for (let at = 0; at < count; at++) {
    if (keptCount === MOST_CAPS) return CROWDED;
    layCap(capAt(batch, order[at]));
    if (rimCount === 0) return BURIED;
  }
  return 0;
}

function layAllCaps(shape: SesShape, atom: i32): i32 {
  const tree = shape.tree;
  const ball = tree.ball(atom);
  const home = homeLeaf(tree, atom);
  let count = 0;
  keptCount = 0;
  rimCount = 0;
  for (let leaf = 0; (leaf = tree.nextLeaf(shape.boxes, leaf, home, ball.x, ball.y, ball.z, ball.radius)); ) {
    for (let other = tree.start(leaf), end = tree.start(leaf + 1); other < end; other++) {
      if (!inline.always(overlaps(ball, tree.ball(other)))) continue;
      const cap = capAt(batch, count);
      cap.set(ball, tree.ball(other), other);
      if (cap.cos <= -1) return BURIED;
      if (cap.cos >= 1 || ++count < CAP_BATCH) continue;
      const verdict = layBatch(count);
      if (verdict) return verdict;
      count = 0;
    }
  }
  return layBatch(count);
}

/** The rim of the cap of `partner`, clipped by every atom that comes near it. */
function clipCircle(shape: SesShape, ball: Ball, partner: i32): void {
  const tree = shape.tree;
  const cap = capAt(kept, 0);
  const blocker = capAt(kept, 1);
  cap.set(ball, tree.ball(partner), partner);
  cap.addFrame();
  rimAt(rims, 0).setWhole(cap);
  rimCount = <i32>(abs(cap.cos) < 1);
  const x = ball.x + ball.radius * cap.cos * cap.ex;
  const y = ball.y + ball.radius * cap.cos * cap.ey;
  const z = ball.z + ball.radius * cap.cos * cap.ez;
  const home = homeLeaf(tree, partner);
  const reach = ball.radius * cap.sin;
  for (let leaf = 0; rimCount && (leaf = tree.nextLeaf(shape.boxes, leaf, home, x, y, z, reach)); ) {
    for (let other = tree.start(leaf), end = tree.start(leaf + 1); other < end; other++) {
      if (other === partner || !overlaps(ball, tree.ball(other))) continue;
      blocker.set(ball, tree.ball(other), other);
      clipRims(0, blocker);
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

function storeArcs(shape: SesShape, atom: i32, crowded: bool): void {
  const count = crowded ? ownCircles(shape, atom, 0, 0) : ownRims(shape, atom, 0, 0);
  const first = atomic.add<i32>(space.tally.address(ARCS_USED), count);
  shape.arcStarts[atom] = first;
  shape.arcCounts[atom] = count;
  if (crowded) ownCircles(shape, atom, first, space.arcCapacity);
  else ownRims(shape, atom, first, space.arcCapacity);
}

function storeBlockers(shape: SesShape, atom: i32): void {
  const first = atomic.add<i32>(space.tally.address(BLOCKERS_USED), keptCount);
  shape.blockerStarts[atom] = first;
  if (first + keptCount > space.blockerCapacity) return;
  for (let at = 0; at < keptCount; at++) shape.blockers[first + at] = capAt(kept, at).atom;
}

/** Finds each atom's arcs and blockers. Where they are stored depends on the threads; their order by atom does not. */
export function sesRollProbe(task: i32, shape: SesShape, rollSpace: SesRollSpace): void {
  space = rollSpace;
  batch = space.caps.from(threadIndex() * (CAP_BATCH + MOST_CAPS) * CAP_DOUBLES);
  kept = batch.from(CAP_BATCH * CAP_DOUBLES);
  rims = space.rims.from(threadIndex() * space.rimCapacity * RIM_DOUBLES);
  const end = min(shape.tree.count, (task + 1) * ATOMS_PER_TASK);
  for (let atom = task * ATOMS_PER_TASK; atom < end; atom++) {
    const verdict = shape.tree.ball(atom).radius > 0 ? layAllCaps(shape, atom) : BURIED;
    shape.blockerCounts[atom] = verdict ? verdict : keptCount;
    shape.arcCounts[atom] = 0;
    if (verdict === BURIED) continue;
    if (verdict !== CROWDED) storeBlockers(shape, atom);
    storeArcs(shape, atom, verdict === CROWDED);
  }
}
