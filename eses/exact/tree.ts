import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { type Arena, NO_I32 } from '../../core/parallel/arena.ts';
import type { SesTree } from '../../core/parallel/generated/bindings.ts';

/** Å. A smaller radius, of an atom or of the probe, counts as 0: it is within the searches' tolerances. */
export const SMALLEST_RADIUS = 1e-6;
const LEAF_ATOMS = 8;

/** Å. If no atom has a radius, each gets this one, so that every point has a nearest atom. */
const STAND_IN_RADIUS = 1;

/** Over the atoms that have a radius, each grown by `probe`. */
export async function atomTree(job: Job, arena: Arena, molecule: Molecule, probe: number): Promise<SesTree> {
  const { positions, radii, atomCount } = molecule;
  const balls = arena.f64(4 * atomCount);
  const inputs = arena.i32(atomCount);
  let count = 0;
  for (let atom = 0; atom < atomCount; atom++) {
    if (!(radii[atom] >= SMALLEST_RADIUS)) continue;
    for (let axis = 0; axis < 3; axis++) balls[4 * count + axis] = positions[3 * atom + axis];
    balls[4 * count + 3] = radii[atom] + probe;
    inputs[count++] = atom;
  }
  if (count === 0)
    throw new InputError('every atom has radius 0, so there is no surface; give radii, or use --min-radius');
  return await sortIntoTree(job, { count, balls, inputs });
}

/** For finding the atom whose own ball is nearest to a point. */
export function nearestBallTree(job: Job, arena: Arena, molecule: Molecule): Promise<SesTree> {
  const { radii } = molecule;
  const hasBalls = radii.some((radius) => radius >= SMALLEST_RADIUS);
  return atomTree(
    job,
    arena,
    hasBalls ? molecule : { ...molecule, radii: radii.map(() => STAND_IN_RADIUS) },
    0,
  );
}

/** Reorders the balls and their `inputs` in place. */
export async function sortIntoTree(job: Job, loose: Omit<SesTree, 'depth'>): Promise<SesTree> {
  const tree = { ...loose, depth: Math.max(0, Math.ceil(Math.log2(loose.count / LEAF_ATOMS))) };
  for (let level = 0; level < tree.depth; level++) await job.runLong.sesSplitAtoms(2 ** level, tree, level);
  return tree;
}

/** Around all the balls of each node. */
export function boxesOf(job: Job, arena: Arena, tree: SesTree): Float64Array {
  const boxes = arena.f64(12 * 2 ** tree.depth);
  job.run.sesFitBoxes(1, tree, false, NO_I32, boxes);
  return boxes;
}
