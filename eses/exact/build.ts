import { sumOf } from '../../core/arrays.ts';
import { type Job, taskCount } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena, NO_F64, NO_I32 } from '../../core/parallel/arena.ts';
import type { SesShape } from '../../core/parallel/generated/bindings.ts';
import {
  ARC_DOUBLES,
  ARCS_USED,
  ATOMS_PER_TASK,
  BLOCKERS_USED,
  CAP_BATCH,
  CAP_DOUBLES,
  MOST_CAPS,
  RIM_DOUBLES,
  RIMS_LACKING,
} from '../constants.ts';
import { atomTree, SMALLEST_RADIUS } from './tree.ts';

/** Fills in the arcs and blockers. The first guess at their number fits a protein; a second try fits anything. */
async function rollProbe(job: Job, arena: Arena, shape: SesShape): Promise<void> {
  const { count } = shape.tree;
  let arcCapacity = 2 * count + 4096;
  let blockerCapacity = 12 * count + 16384;
  let rimCapacity = 1024;
  using work = new Arena();
  const hulls = work.f64(8 * 2 ** shape.tree.depth);
  job.run.sesFitHulls(1, shape.tree, hulls);
  for (;;) {
    using results = new Arena();
    using scratch = new Arena();
    shape.arcs = results.f64(ARC_DOUBLES * arcCapacity);
    shape.blockers = results.i32(blockerCapacity);
    const tally = scratch.i32(3);
    await job.runLong.sesRollProbe(taskCount(count, ATOMS_PER_TASK), shape, {
      arcCapacity,
      blockerCapacity,
      rimCapacity,
      tally,
      hulls,
      caps: scratch.f64(job.threads * (CAP_BATCH + 2 * MOST_CAPS) * CAP_DOUBLES),
      rims: scratch.f64(job.threads * rimCapacity * RIM_DOUBLES),
      order: scratch.i32(job.threads * 3 * CAP_BATCH),
    });
    if (tally[RIMS_LACKING]) rimCapacity *= 8;
    else if (tally[ARCS_USED] <= arcCapacity && tally[BLOCKERS_USED] <= blockerCapacity) {
      shape.arcs = shape.arcs.subarray(0, ARC_DOUBLES * tally[ARCS_USED]);
      shape.blockers = shape.blockers.subarray(0, tally[BLOCKERS_USED]);
      arena.own(results.move());
      return;
    }
    arcCapacity = Math.max(arcCapacity, tally[ARCS_USED]);
    blockerCapacity = Math.max(blockerCapacity, tally[BLOCKERS_USED]);
  }
}

/** The border of the set of places where the probe's centre fits, in `arena`. */
export async function buildExactShape(
  job: Job,
  arena: Arena,
  molecule: Molecule,
  probeRadius: number,
): Promise<SesShape> {
  const probe = probeRadius < SMALLEST_RADIUS ? 0 : probeRadius;
  const tree = await atomTree(job, arena, molecule, probe);
  const shape: SesShape = {
    probe,
    tree,
    boxes: arena.f64(12 * 2 ** tree.depth),
    exposedBoxes: arena.f64(12 * 2 ** tree.depth),
    blockerStarts: arena.i32(tree.count),
    blockerCounts: arena.i32(tree.count),
    blockers: NO_I32,
    arcStarts: arena.i32(tree.count),
    arcCounts: arena.i32(tree.count),
    arcs: NO_F64,
  };
  job.run.sesFitBoxes(1, tree, true, NO_I32, shape.boxes);
  await job.runLong.sesFindRepeats(taskCount(tree.count, ATOMS_PER_TASK), shape);
  job.run.sesDropRepeats(1, shape);
  job.run.sesFitBoxes(1, tree, false, NO_I32, shape.boxes);
  await rollProbe(job, arena, shape);
  job.run.sesFitBoxes(1, tree, false, shape.blockerCounts, shape.exposedBoxes);
  return shape;
}

/** Å². */
export async function estimateArea(job: Job, shape: SesShape): Promise<number> {
  using arena = new Arena();
  const sums = arena.f64(taskCount(shape.tree.count, ATOMS_PER_TASK));
  await job.runLong.sesEstimateArea(sums.length, shape, sums);
  return sumOf(sums);
}
