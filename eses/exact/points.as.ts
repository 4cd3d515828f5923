import { squared } from '../../core/geometry.as';
import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { CREASE_PROBES, NONE, POINTS_PER_TASK } from '../constants';
import { SesBlocks } from '../lattice/blocks.as';
import { isFilled } from '../lattice/filled.as';
import { firstContact, probeX, probeY, probeZ, secondContact, setProbe, writeContacts } from './arc.as';
import { exitX, exitY, exitZ, leaveProbes } from './crease.as';
import { NO_FILLING, nearestProbe } from './nearest.as';
import { SesShape, TIE } from './shape.as';
import { EVERYWHERE, SesTree } from './tree.as';

/** Å. A projection that no probe covers by more than this is on the surface. */
const ON_SURFACE: f64 = 1e-8;
const MOST_HOPS = 200;

/** Points to be judged. The cavities of `blocks` count as solute if they are to `fill`. */
@unmanaged
export class SesQuery {
  shape: SesShape;
  blocks: SesBlocks;
  fill: bool;
  count: i32;
  points: Span<f64>;

  @inline
  get filling(): SesBlocks {
    return this.fill ? this.blocks : NO_FILLING;
  }
}

@unmanaged
export class SesProjection {
  positions: Span<f64>;
  normals: Span<f64>;
  contacts: Span<i32>;
  distances: Span<f64>;
  /** `CREASE_PROBES` centres for each thread. */
  scratch: Span<f64>;
}

function isAccessible(query: SesQuery, x: f64, y: f64, z: f64): bool {
  return !query.shape.isDeeperThan(TIE, x, y, z) && !isFilled(query.filling, x, y, z);
}

function isSolute(query: SesQuery, x: f64, y: f64, z: f64): bool {
  const reach = query.shape.probe + TIE;
  if (query.shape.isDeeperThan(reach, x, y, z)) return true;
  return (
    !isAccessible(query, x, y, z) && nearestProbe(query.shape, query.filling, x, y, z, reach, reach) > reach
  );
}

export function sesClassify(task: i32, query: SesQuery, labels: Span<u8>): void {
  const end = min(query.count, (task + 1) * POINTS_PER_TASK);
  for (let at = task * POINTS_PER_TASK; at < end; at++)
    labels[at] = <u8>(
      isSolute(query, query.points[3 * at], query.points[3 * at + 1], query.points[3 * at + 2])
    );
}

export function sesClassifyByBalls(
  task: i32,
  tree: SesTree,
  boxes: Span<f64>,
  count: i32,
  points: Span<f64>,
  labels: Span<u8>,
): void {
  for (let at = task * POINTS_PER_TASK; at < min(count, (task + 1) * POINTS_PER_TASK); at++)
    labels[at] = <u8>tree.holdsDeeper(boxes, 0, points[3 * at], points[3 * at + 1], points[3 * at + 2]);
}

export function sesNearestBalls(
  task: i32,
  tree: SesTree,
  boxes: Span<f64>,
  count: i32,
  points: Span<f64>,
  atoms: Span<i32>,
): void {
  for (let at = task * POINTS_PER_TASK; at < min(count, (task + 1) * POINTS_PER_TASK); at++)
    atoms[at] = tree.nearestBall(boxes, points[3 * at], points[3 * at + 1], points[3 * at + 2]);
}

function setUnit(target: Span<f64>, x: f64, y: f64, z: f64): void {
  const scale = 1 / sqrt(squared(x, y, z));
  target[0] = x * scale;
  target[1] = y * scale;
  target[2] = z * scale;
}

/** Sets the probe to one that covers a point, if any does by more than `ON_SURFACE`, or else to the nearest. */
function isCovered(query: SesQuery, x: f64, y: f64, z: f64): bool {
  const probe = query.shape.probe;
  const distance = nearestProbe(query.shape, query.filling, x, y, z, 2 * probe, 0);
  if (distance < probe - ON_SURFACE) return true;
  if (!isAccessible(query, x, y, z)) return false;
  setProbe(x, y, z, NONE);
  return true;
}

/** Goes on along the last exit's ray from probe to probe. It ends on the surface where the exchange has not settled. */
function hopToSurface(query: SesQuery, point: Span<f64>, position: Span<f64>, ray: Span<f64>): void {
  const probe = query.shape.probe;
  setUnit(ray, exitX, exitY, exitZ);
  for (let hop = 0; hop < MOST_HOPS && isCovered(query, position[0], position[1], position[2]); hop++) {
    const x = probeX - point[0];
    const y = probeY - point[1];
    const z = probeZ - point[2];
    const middle = x * ray[0] + y * ray[1] + z * ray[2];
    const distance = middle + sqrt(max(0, probe * probe + middle * middle - squared(x, y, z)));
    for (let axis = 0; axis < 3; axis++) position[axis] = point[axis] + distance * ray[axis];
  }
}

/** From a point inside the probe that is set to the nearest point outside all probes. Leaves the probe that touches it. */
function leaveSolvent(query: SesQuery, point: Span<f64>, position: Span<f64>, probes: Span<f64>): void {
  for (let count = 1; count <= CREASE_PROBES; count++) {
    probes[3 * count - 3] = probeX - point[0];
    probes[3 * count - 2] = probeY - point[1];
    probes[3 * count - 1] = probeZ - point[2];
    leaveProbes(probes, count, query.shape.probe);
    position[0] = point[0] + exitX;
    position[1] = point[1] + exitY;
    position[2] = point[2] + exitZ;
    if (!isCovered(query, position[0], position[1], position[2])) return;
  }
  hopToSurface(query, point, position, probes);
  nearestProbe(query.shape, query.filling, position[0], position[1], position[2], EVERYWHERE, 0);
}

function project(query: SesQuery, at: i32, results: SesProjection): void {
  const shape = query.shape;
  const point = query.points.from(3 * at);
  const position = results.positions.from(3 * at);
  const normal = results.normals.from(3 * at);
  const distance = nearestProbe(shape, query.filling, point[0], point[1], point[2], EVERYWHERE, 0);
  const inSolvent = distance <= shape.probe + TIE || isAccessible(query, point[0], point[1], point[2]);
  // A convex patch is never trimmed, and from the solute the nearest probe's own surface is the nearest.
  const convex = secondContact === NONE;
  if (!convex && distance < shape.probe - ON_SURFACE) {
    leaveSolvent(query, point, position, results.scratch.from(3 * CREASE_PROBES * threadIndex()));
    setUnit(normal, probeX - position[0], probeY - position[1], probeZ - position[2]);
  } else {
    const ball = shape.tree.ball(firstContact);
    if (convex || distance < TIE) setUnit(normal, probeX - ball.x, probeY - ball.y, probeZ - ball.z);
    else setUnit(normal, probeX - point[0], probeY - point[1], probeZ - point[2]);
    position[0] = probeX - shape.probe * normal[0];
    position[1] = probeY - shape.probe * normal[1];
    position[2] = probeZ - shape.probe * normal[2];
  }
  const apart = sqrt(squared(point[0] - position[0], point[1] - position[1], point[2] - position[2]));
  results.distances[at] = inSolvent ? apart : -apart;
  writeContacts(shape.tree.inputs, results.contacts.from(3 * at));
}

export function sesProject(task: i32, query: SesQuery, results: SesProjection): void {
  const end = min(query.count, (task + 1) * POINTS_PER_TASK);
  for (let at = task * POINTS_PER_TASK; at < end; at++) project(query, at, results);
}
