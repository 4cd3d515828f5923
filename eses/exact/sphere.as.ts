// The free part of one atom's sphere. Caps are laid on it from large to small while the free rims are kept up to
// date, so a buried atom is done after a few caps, and a cap that changes nothing is forgotten.
import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import {
  BURIED,
  CAP_BATCH,
  CAP_BUCKETS,
  CAP_DOUBLES,
  CROWDED,
  MOST_CAPS,
  NONE,
  RIM_DOUBLES,
  RIMS_LACKING,
} from '../constants';
import { Cap, COVERED, capAt, clipRim, rimAt, SPLIT, UNTOUCHED } from './cap.as';
import { Ball, SesTree } from './tree.as';

/** Where the search works and how much it may store. What does not fit is counted in `tally`, for another try. */
@unmanaged
export class SesRollSpace {
  arcCapacity: i32;
  blockerCapacity: i32;
  rimCapacity: i32;
  tally: Span<i32>;
  /** A ball around the atoms of each node of the tree. */
  hulls: Span<f64>;
  /** The rest is divided among the threads. */
  caps: Span<f64>;
  rims: Span<f64>;
  order: Span<i32>;
}

let space = changetype<SesRollSpace>(0);
let batch = changetype<Span<f64>>(0);
let spare = changetype<Span<f64>>(0);
let order = changetype<Span<i32>>(0);
/** Neighbours that wait to be laid: up to `CAP_BATCH`. */
export let waiting = changetype<Span<i32>>(0);
export let kept = changetype<Span<f64>>(0);
export let keptCount = 0;
export let rims = changetype<Span<f64>>(0);
export let rimCount = 0;

export function useSpace(rollSpace: SesRollSpace): void {
  space = rollSpace;
  batch = space.caps.from(threadIndex() * (CAP_BATCH + 2 * MOST_CAPS) * CAP_DOUBLES);
  kept = batch.from(CAP_BATCH * CAP_DOUBLES);
  spare = kept.from(MOST_CAPS * CAP_DOUBLES);
  rims = space.rims.from(threadIndex() * space.rimCapacity * RIM_DOUBLES);
  waiting = space.order.from(threadIndex() * 3 * CAP_BATCH);
  order = waiting.from(CAP_BATCH);
}

export function clearSphere(): void {
  keptCount = 0;
  rimCount = 0;
}

function addRim(): void {
  if (rimCount + 2 < space.rimCapacity) rimCount++;
  else space.tally[RIMS_LACKING] = 1;
}

/** Makes `source` the next kept cap, not yet counted, and adds its whole rim. */
export function addCircle(source: Cap): void {
  const cap = capAt(kept, keptCount);
  cap.copy(source);
  cap.addFrame();
  rimAt(rims, rimCount).setWhole(cap);
  addRim();
}

function copyRim(from: i32, to: i32): void {
  for (let part = 0; part < RIM_DOUBLES; part += 2)
    rims.setLanes(RIM_DOUBLES * to + part, rims.lanes(RIM_DOUBLES * from + part));
}

/** Clips the rims from `first` on, and tells whether any changed. Hulls repay fitting only on rims that last. */
export function clipRims(first: i32, blocker: Cap, byHulls: bool): bool {
  const all = rims;
  let changed = false;
  for (let at = rimCount - 1; at >= first; at--) {
    const rim = rimAt(all, at);
    if (byHulls) {
      if (rim.hullRadius < 0) rim.fitHull();
      if (!rim.mayTouch(blocker)) continue;
    }
    const outcome = inline.always(clipRim(rim, blocker, rimAt(all, rimCount)));
    if (outcome === UNTOUCHED) continue;
    changed = true;
    rim.cap.clippedBy = blocker.atom;
    if (outcome === SPLIT) addRim();
    else if (outcome === COVERED) {
      rimCount--;
      copyRim(rimCount, at);
    }
  }
  return changed;
}

/** In radians, roughly. A centre on a kept rim does not count as covered. */
const WELL_INSIDE: f64 = 1e-9;

function hasCoveredCentre(cap: Cap): bool {
  for (let at = 0; at < keptCount; at++) {
    const other = capAt(kept, at);
    if (cap.ex * other.ex + cap.ey * other.ey + cap.ez * other.ez > other.cos + WELL_INSIDE) return true;
  }
  return false;
}

/** Whether laying a cap would change nothing. The two rims past the last are its scratch. */
function isCovered(cap: Cap): bool {
  if (!hasCoveredCentre(cap)) return false;
  for (let at = 0; at < rimCount; at++) {
    const rim = rimAt(rims, at);
    if (rim.hullRadius < 0) rim.fitHull();
    if (!rim.mayTouch(cap)) continue;
    copyRim(at, rimCount);
    if (clipRim(rimAt(rims, rimCount), cap, rimAt(rims, rimCount + 1)) !== UNTOUCHED) return false;
  }
  return true;
}

/** Whether `other`, or any ball within it, can still take something from the free part of `ball`. */
export function mayCover(ball: Ball, other: Ball): bool {
  const cap = capAt(spare, 0);
  cap.set(ball, other, NONE);
  return !(cap.cos >= 1 || (cap.cos > -1 && isCovered(cap)));
}

/**
 * Where one probe touches hundreds of atoms, as on the axis of a ring, each cap would trim the rounding off the last
 * one's rim and be kept. So on a dense sphere, or past `USUAL_CAPS`, a cap that reaches less than this cosine is forgotten.
 */
const GRAZING: f64 = 1e-7;
const USUAL_CAPS = 24;
let isDense = false;

/** Starts on an atom. @param dense whether it has hundreds of neighbours */
export function startSphere(dense: bool): void {
  isDense = dense;
  clearSphere();
}

function isGrazing(cap: Cap): bool {
  const cos = cap.cos;
  cap.cos += GRAZING;
  const grazes = isCovered(cap);
  cap.cos = cos;
  return grazes;
}

function layCap(cap: Cap): void {
  if ((isDense || keptCount >= USUAL_CAPS) && isGrazing(cap)) return;
  // A cap that no rim enters is all free or all covered, and its centre tells which.
  const coversRims = clipRims(0, cap, true);
  if (!coversRims && hasCoveredCentre(cap)) return;
  const first = rimCount;
  addCircle(cap);
  // The new rim ends on the caps whose rims it has just cut. What those leave is short, and hulls clear the rest.
  for (let at = 0; at < keptCount && rimCount > first; at++)
    if (capAt(kept, at).clippedBy === cap.atom) clipRims(first, capAt(kept, at), false);
  for (let at = 0; at < keptCount && rimCount > first; at++)
    if (capAt(kept, at).clippedBy !== cap.atom) clipRims(first, capAt(kept, at), true);
  if (coversRims || rimCount > first) keptCount++;
}

/** As a diamond angle. A shorter rim is only a corner that many caps share. */
const SHORTEST_RIM: f64 = 1e-5;

function hasRim(cap: Cap): bool {
  for (let at = 0; at < rimCount; at++)
    if (rimAt(rims, at).cap === cap && rimAt(rims, at).length > SHORTEST_RIM) return true;
  return false;
}

/** Lays the kept caps again, those with free rims first, which sheds most of the others. */
export function shedCaps(): void {
  const count = keptCount;
  let front = 0;
  let back = count;
  for (let at = 0; at < count; at++)
    capAt(spare, hasRim(capAt(kept, at)) ? front++ : --back).copy(capAt(kept, at));
  if (front === count) return;
  clearSphere();
  for (let at = 0; at < count; at++) layCap(capAt(spare, at));
}

function bucketOf(cap: Cap): i32 {
  return min(CAP_BUCKETS - 1, <i32>((cap.cos + 1) * (CAP_BUCKETS / 2)));
}

/** Lays the caps of the waiting neighbours. Returns `BURIED` or `CROWDED` as soon as that is known, or else 0. */
export function layWaiting(tree: SesTree, ball: Ball, waitingCount: i32): i32 {
  const caps = batch;
  const starts = order.from(CAP_BATCH);
  for (let bucket = 0; bucket <= CAP_BUCKETS; bucket += 4) starts.setLanes(bucket, i32x4.splat(0));
  let count = 0;
  for (let at = 0; at < waitingCount; at++) {
    const cap = capAt(caps, count);
    cap.set(ball, tree.ball(waiting[at]), waiting[at]);
    if (cap.cos <= -1) return BURIED;
    if (cap.cos >= 1) continue;
    starts[bucketOf(cap) + 1] += 1;
    count++;
  }
  for (let bucket = 0; bucket < CAP_BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
  for (let at = 0; at < count; at++) {
    const bucket = bucketOf(capAt(caps, at));
    order[starts[bucket]] = at;
    starts[bucket] += 1;
  }
  for (let at = 0; at < count; at++) {
    if (keptCount === MOST_CAPS) {
      shedCaps();
      if (keptCount > (3 * MOST_CAPS) / 4) return CROWDED;
    }
    layCap(capAt(caps, order[at]));
    if (rimCount === 0) return BURIED;
  }
  return 0;
}
