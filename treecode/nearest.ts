import { distance, type Vec3 } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import { Arena } from '../core/parallel/arena.ts';
import { spread, type Tree } from './tree.ts';

/** A tree's points with a weight each, in a shared array. Look-ups pass over the points of weight 0. */
export interface WeightedTree {
  readonly tree: Tree;
  readonly weights: Float64Array;
}

/**
 * For each x, y, z of `points`, the index of the nearest of the tree's points, and its distance in Å.
 * @param within Å. A farther point, which would be slow to search for, gets this distance and the index 0.
 */
export async function nearestPoints(
  job: Job,
  { tree, weights }: WeightedTree,
  points: Float64Array,
  within = Infinity,
): Promise<{ indices: Int32Array; distances: Float64Array }> {
  using arena = new Arena();
  const count = points.length / 3;
  const [indices, distances] = [arena.i32(count), arena.f64(count)];
  const lookup = { tree, weights, points: arena.share(points) };
  await job.runLong.treeNearest(...spread(job, 0, count, 32, 1024), lookup, within, indices, distances);
  return { indices: indices.slice(), distances: distances.slice() };
}

/** For each of `points`, the mean of `values` over a patch of radius `width` Å around the nearest tree point. */
export async function localMeans(
  job: Job,
  among: WeightedTree,
  points: Float64Array,
  { values, width }: { readonly values: Float64Array; readonly width: number },
): Promise<Float64Array> {
  using arena = new Arena();
  const means = arena.f64(points.length / 3);
  const lookup = { ...among, points: arena.share(points) };
  await job.runLong.treeLocalMeans(
    ...spread(job, 0, means.length, 16, 256),
    lookup,
    width,
    arena.share(values),
    means,
  );
  return means.slice();
}

/** The tree's points, at `positions`, that lie within `radius` Å of `centre`. */
export function pointsWithin(tree: Tree, positions: Float64Array, centre: Vec3, radius: number): Int32Array {
  const { balls, children, starts, ends, order } = tree;
  const found: number[] = [];
  for (const open = [0]; open.length > 0; ) {
    const cluster = open.pop() as number;
    const at = 4 * cluster;
    if (distance(centre, [balls[at], balls[at + 1], balls[at + 2]]) > radius + balls[at + 3]) continue;
    if (children[cluster] > 0) {
      open.push(children[cluster], children[cluster] + 1);
      continue;
    }
    for (let point = starts[cluster]; point < ends[cluster]; point++) {
      const x = 3 * order[point];
      const squared =
        (positions[x] - centre[0]) ** 2 +
        (positions[x + 1] - centre[1]) ** 2 +
        (positions[x + 2] - centre[2]) ** 2;
      if (squared <= radius * radius) found.push(order[point]);
    }
  }
  return Int32Array.from(found);
}
