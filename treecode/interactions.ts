import type { Job } from '../core/job.ts';
import { type Arena, NO_I32 } from '../core/parallel/arena.ts';
import type { Interactions, Separation } from '../core/parallel/generated/bindings.ts';
import type { Tree } from './tree.ts';

export interface TreePair extends Interactions {
  readonly sources: Tree;
  readonly targets: Tree;
}

/** The traversal starts from the clusters of this level, each a task; those above are hardly ever far from anything. */
const ROOT_LEVEL = 5;

function traversalRoots({ levels, children }: Tree): Int32Array {
  const level = Math.min(ROOT_LEVEL, levels.length - 2);
  const clusters = Int32Array.from({ length: levels[level + 1] }, (_, cluster) => cluster);
  return clusters.filter((cluster) => cluster >= levels[level] || children[cluster] === 0);
}

/** Finds every near and far pair of clusters: once to count them, once to enter them. */
export async function pairTrees(
  job: Job,
  arena: Arena,
  sources: Tree,
  targets: Tree,
  rule: Separation,
): Promise<TreePair> {
  const roots = arena.copy(traversalRoots(targets));
  const [far, near] = [0, 1].map(() => ({ starts: arena.i32(targets.starts.length + 1), clusters: NO_I32 }));
  const pair = { sources, targets, far, near };
  await job.runLong.treeTraverse(roots.length, pair, rule, roots);
  for (const lists of [far, near]) {
    const { starts } = lists;
    for (let cluster = 1; cluster < starts.length; cluster++) starts[cluster] += starts[cluster - 1];
    lists.clusters = arena.i32(starts[starts.length - 1]);
  }
  await job.runLong.treeTraverse(roots.length, pair, rule, roots);
  return pair;
}
