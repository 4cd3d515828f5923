import { squared } from '../../core/geometry.as';
import { Span } from '../../core/parallel/span.as';
import { BURIED } from '../constants';

/** Å. Its square is finite, so a search this wide still passes over empty boxes. */
export const EVERYWHERE: f64 = 1e150;

/** An atom grown by the probe's radius. One that shares its centre with a larger one has radius 0. */
@unmanaged
export class Ball {
  x: f64;
  y: f64;
  z: f64;
  radius: f64;

  @inline
  distanceSquared(x: f64, y: f64, z: f64): f64 {
    return squared(x - this.x, y - this.y, z - this.z);
  }
}

export function ballAt(balls: Span<f64>, atom: i32): Ball {
  return changetype<Ball>(balls.address(4 * atom));
}

function boxDistanceSquared(box: Span<f64>, x: f64, y: f64, z: f64): f64 {
  const zero = f64x2.splat(0);
  const xy = f64x2(x, y);
  const zs = f64x2.splat(z);
  const across = f64x2.pmax(zero, f64x2.pmax(f64x2.sub(box.lanes(0), xy), f64x2.sub(xy, box.lanes(3))));
  const below = f64x2.sub(f64x2.splat(box[2]), zs);
  const along = f64x2.pmax(zero, f64x2.pmax(below, f64x2.sub(zs, f64x2.splat(box[5]))));
  return squared(f64x2.extract_lane(across, 0), f64x2.extract_lane(across, 1), f64x2.extract_lane(along, 0));
}

/**
 * A balanced k-d tree, which takes empty space and outsized atoms in its stride where a cell grid does not.
 * Node 1 is the root, n has the children 2n and 2n + 1, and the atoms are stored in the leaves' order.
 */
@unmanaged
export class SesTree {
  count: i32;
  depth: i32;
  balls: Span<f64>;
  /** Each atom's index in the molecule. */
  inputs: Span<i32>;

  @inline
  ball(atom: i32): Ball {
    return ballAt(this.balls, atom);
  }

  /** A leaf's atoms run from here to the start of the next leaf. */
  @inline
  start(leaf: i32): i32 {
    return <i32>((<i64>(leaf - (1 << this.depth)) * this.count) >> this.depth);
  }

  /** A leaf near a point: a search that begins there can soon narrow its reach, or stop. */
  leafNear(boxes: Span<f64>, x: f64, y: f64, z: f64): i32 {
    let node = 1;
    for (let level = 0; level < this.depth; level++) {
      const left = boxDistanceSquared(boxes.from(12 * node), x, y, z);
      node = 2 * node + <i32>(boxDistanceSquared(boxes.from(12 * node + 6), x, y, z) < left);
    }
    return node;
  }

  /**
   * The next leaf whose box is within `reach` of a point, or 0 at the end. Begin with `previous` = 0.
   * The walk starts at the leaf `home` (0 for the first) and widens from there: it flips the bits of each path.
   */
  nextLeaf(boxes: Span<f64>, previous: i32, home: i32, x: f64, y: f64, z: f64, reach: f64): i32 {
    const leaves = 1 << this.depth;
    const flips = home & (leaves - 1);
    const leafZeros = clz(leaves);
    let path = previous ? previous ^ flips : 1;
    let skip = previous !== 0;
    while (true) {
      if (skip) {
        path = (path + 1) >> ctz(path + 1);
        if (path === 1) return 0;
      }
      const node = path ^ (flips >> (clz(path) - leafZeros));
      skip = inline.always(boxDistanceSquared(boxes.from(6 * node), x, y, z)) > reach * reach;
      if (skip) continue;
      if (path >= leaves) return node;
      path <<= 1;
    }
  }

  /** Whether a point lies more than `depth` inside some ball. */
  holdsDeeper(boxes: Span<f64>, depth: f64, x: f64, y: f64, z: f64): bool {
    // biome-ignore lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
    for (let leaf = 0; (leaf = this.nextLeaf(boxes, leaf, 0, x, y, z, 0)); ) {
      for (let atom = this.start(leaf), end = this.start(leaf + 1); atom < end; atom++) {
        const inner = this.ball(atom).radius - depth;
        if (inner > 0 && this.ball(atom).distanceSquared(x, y, z) < inner * inner) return true;
      }
    }
    return false;
  }

  /** The input whose ball has the nearest surface, or holds the point deepest. */
  nearestBall(boxes: Span<f64>, x: f64, y: f64, z: f64): i32 {
    const home = this.leafNear(boxes, x, y, z);
    let least = EVERYWHERE;
    let found = 0;
    // biome-ignore lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
    for (let leaf = 0; (leaf = this.nextLeaf(boxes, leaf, home, x, y, z, max(0, least))); ) {
      for (let atom = this.start(leaf), end = this.start(leaf + 1); atom < end; atom++) {
        const gap = sqrt(this.ball(atom).distanceSquared(x, y, z)) - this.ball(atom).radius;
        if (gap >= least) continue;
        least = gap;
        found = atom;
      }
    }
    return this.inputs[found];
  }
}

function swapAtoms(tree: SesTree, a: i32, b: i32): void {
  for (let part = 0; part < 4; part += 2) {
    const held = tree.balls.lanes(4 * a + part);
    tree.balls.setLanes(4 * a + part, tree.balls.lanes(4 * b + part));
    tree.balls.setLanes(4 * b + part, held);
  }
  const input = tree.inputs[a];
  tree.inputs[a] = tree.inputs[b];
  tree.inputs[b] = input;
}

function widestAxis(tree: SesTree, first: i32, end: i32): i32 {
  let widest = 0;
  let width: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let atom = first; atom < end; atom++) {
      const value = tree.balls[4 * atom + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low <= width) continue;
    width = high - low;
    widest = axis;
  }
  return widest;
}

/** Hoare's selection (1961). Its pivots are hashed, because chains and lattices arrive in the worst orders. */
function partitionAt(tree: SesTree, first: i32, middle: i32, end: i32): void {
  const keys = tree.balls.from(widestAxis(tree, first, end));
  let low = first;
  let high = end - 1;
  while (low < high) {
    const pivot = keys[4 * (low + ((((low + 31 * high) * 1640531527) >>> 4) % (high - low + 1)))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[4 * left] < pivot) left++;
      while (keys[4 * right] > pivot) right--;
      if (left <= right) swapAtoms(tree, left++, right--);
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
}

/** Splits each node of a level at its median. */
export function sesSplitAtoms(task: i32, tree: SesTree, level: i32): void {
  const leaves = 1 << (tree.depth - level);
  const leaf = ((1 << level) + task) * leaves;
  partitionAt(tree, tree.start(leaf), tree.start(leaf + leaves / 2), tree.start(leaf + leaves));
}

/** Each node's box around its atoms or their centres, as two corners. Given `blockerCounts`, buried atoms are left out. */
export function sesFitBoxes(
  _task: i32,
  tree: SesTree,
  ofCentres: bool,
  blockerCounts: Span<i32>,
  boxes: Span<f64>,
): void {
  const leaves = 1 << tree.depth;
  for (let node = 2 * leaves - 1; node > 0; node--) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      if (node < leaves) {
        low = min(boxes[12 * node + axis], boxes[12 * node + 6 + axis]);
        high = max(boxes[12 * node + 3 + axis], boxes[12 * node + 9 + axis]);
      } else {
        for (let atom = tree.start(node), end = tree.start(node + 1); atom < end; atom++) {
          const radius = tree.ball(atom).radius;
          if (radius === 0 || (blockerCounts.given && blockerCounts[atom] === BURIED)) continue;
          low = min(low, tree.balls[4 * atom + axis] - (ofCentres ? 0 : radius));
          high = max(high, tree.balls[4 * atom + axis] + (ofCentres ? 0 : radius));
        }
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
  }
}

/** Grows `hull` by the least that takes in `ball`. A radius of 0 stands for nothing, in either. */
function enclose(hull: Ball, ball: Ball): void {
  const apart = sqrt(hull.distanceSquared(ball.x, ball.y, ball.z));
  if (ball.radius === 0 || apart + ball.radius <= hull.radius) return;
  const isWithin = hull.radius === 0 || apart + hull.radius <= ball.radius;
  const radius = isWithin ? ball.radius : (apart + hull.radius + ball.radius) / 2;
  const share = isWithin ? 1 : (radius - hull.radius) / apart;
  hull.x += share * (ball.x - hull.x);
  hull.y += share * (ball.y - hull.y);
  hull.z += share * (ball.z - hull.z);
  hull.radius = radius;
}

/** Each node's ball around its atoms. Where they overlap deeply, it hugs them as no box does. */
export function sesFitHulls(_task: i32, tree: SesTree, hulls: Span<f64>): void {
  const leaves = 1 << tree.depth;
  for (let node = 2 * leaves - 1; node > 0; node--) {
    if (node >= leaves) {
      for (let atom = tree.start(node), end = tree.start(node + 1); atom < end; atom++)
        enclose(ballAt(hulls, node), tree.ball(atom));
    }
    if (node > 1) enclose(ballAt(hulls, node >> 1), ballAt(hulls, node));
  }
}
