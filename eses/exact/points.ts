import { InputError } from '../../core/errors.ts';
import { type Job, taskCount } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { SesQuery } from '../../core/parallel/generated/bindings.ts';
import type { Projection } from '../../core/surface.ts';
import { CREASE_PROBES, POINTS_PER_TASK } from '../constants.ts';
import { atomTree, boxesOf, nearestBallTree } from './tree.ts';

/** The exact surface, less the cavities of a lattice if those are filled. */
type ExactBoundary = Omit<SesQuery, 'count' | 'points'>;

/** Å. Beyond this, squared distances lose the molecule. */
const FARTHEST = 1e12;

export function sharePoints(arena: Arena, points: Float64Array): Pick<SesQuery, 'count' | 'points'> {
  for (let at = 0; at < points.length; at++) {
    if (!(Math.abs(points[at]) < FARTHEST))
      throw new InputError(
        `point ${Math.floor(at / 3) + 1} has the coordinate ${points[at]}, which is out of range`,
      );
  }
  return { count: Math.floor(points.length / 3), points: arena.share(points) };
}

export async function classifyPoints(
  job: Job,
  boundary: ExactBoundary,
  points: Float64Array,
): Promise<Uint8Array> {
  using arena = new Arena();
  const query = { ...boundary, ...sharePoints(arena, points) };
  const labels = arena.u8(query.count);
  await job.runLong.sesClassify(taskCount(query.count, POINTS_PER_TASK), query, labels);
  return labels.slice();
}

/** `SOLUTE` for the points within an atom's own ball, and `SOLVENT` for the others. It needs no surface. */
export async function classifyByBalls(
  job: Job,
  molecule: Molecule,
  points: Float64Array,
): Promise<Uint8Array> {
  using arena = new Arena();
  const tree = await atomTree(job, arena, molecule, 0);
  const boxes = boxesOf(job, arena, tree);
  const labels = arena.u8(points.length / 3);
  const tasks = taskCount(labels.length, POINTS_PER_TASK);
  await job.runLong.sesClassifyByBalls(tasks, tree, boxes, labels.length, arena.share(points), labels);
  return labels.slice();
}

/** For each point, the atom whose own ball is nearest, however far that is. */
export async function nearestBalls(job: Job, molecule: Molecule, points: Float64Array): Promise<Int32Array> {
  using arena = new Arena();
  const tree = await nearestBallTree(job, arena, molecule);
  const boxes = boxesOf(job, arena, tree);
  const atoms = arena.i32(points.length / 3);
  const tasks = taskCount(atoms.length, POINTS_PER_TASK);
  await job.runLong.sesNearestBalls(tasks, tree, boxes, atoms.length, arena.share(points), atoms);
  return atoms.slice();
}

export async function projectPoints(
  job: Job,
  boundary: ExactBoundary,
  points: Float64Array,
): Promise<Projection> {
  using arena = new Arena();
  const query = { ...boundary, ...sharePoints(arena, points) };
  const { count } = query;
  const results = {
    positions: arena.f64(3 * count),
    normals: arena.f64(3 * count),
    contacts: arena.i32(3 * count),
    distances: arena.f64(count),
    scratch: arena.f64(3 * CREASE_PROBES * job.threads),
  };
  await job.runLong.sesProject(taskCount(count, POINTS_PER_TASK), query, results);
  return {
    count,
    positions: results.positions.slice(),
    normals: results.normals.slice(),
    contacts: results.contacts.slice(),
    distances: results.distances.slice(),
  };
}
