import type { Job } from '../../core/job.ts';
import type { Solution } from '../../core/solution.ts';
import type { Mesh } from '../../core/surface.ts';
import { coulombPotentials } from './coulomb.ts';
import type { SoluteScene } from './solute.ts';

/** The total potential at the crossings of the exact surface, kcal/(mol·e), whatever the solver works on. */
export async function surfacePotentials(
  job: Job,
  scene: SoluteScene,
  solution: Solution,
): Promise<Float64Array> {
  const { count, positions } = (await scene.surface()).crossings;
  const own = (await solution.surfaceValues?.())?.potentials;
  if (own?.length === count) return own;
  const { potentials, isReaction } = await solution.sample(positions);
  const coulomb = await coulombPotentials(job, scene.molecule, positions, scene.model);
  return potentials.map((potential, at) => potential + isReaction[at] * coulomb[at]);
}

/** What a report needs to colour a surface: the total potential at each vertex, kcal/(mol·e). */
export interface SurfacePicture {
  readonly mesh: Mesh;
  readonly potentials: Float64Array;
}

export async function surfacePicture(
  job: Job,
  scene: SoluteScene,
  solution: Solution,
): Promise<SurfacePicture> {
  return {
    mesh: await (await scene.surface()).mesh(),
    potentials: await surfacePotentials(job, scene, solution),
  };
}
