import type { Job } from '../../../core/job.ts';
import type { Molecule } from '../../../core/molecule.ts';
import type { Solution } from '../../../core/solution.ts';
import type { Crossings, Mesh } from '../../../core/surface.ts';
import type { SoluteScene } from '../../solute/solute.ts';
import { NoSamplesError } from '../../solvers/own/adapt.ts';
import { readOnSurface } from './read-solution.ts';

/** The total potential at the crossings of the exact surface, kcal/(mol·e), whatever the solver works on. NaN if a user's solver has none. */
export async function surfacePotentials(
  job: Job,
  scene: SoluteScene,
  solution: Solution,
): Promise<Float64Array> {
  try {
    return (await readOnSurface({ job, scene, solution })).potentials;
  } catch (error) {
    if (!(error instanceof NoSamplesError)) throw error;
    return new Float64Array((await scene.surface()).crossings.count).fill(Number.NaN);
  }
}

/** What a report needs to colour a surface: the total potential at each vertex, kcal/(mol·e). */
export interface SurfacePicture {
  readonly mesh: Mesh;
  readonly potentials: Float64Array;
  readonly owners: VertexOwners;
}

/** The atom that each vertex of a mesh belongs to; −1 for none. */
export interface VertexOwners {
  readonly molecule: Molecule;
  readonly atoms: Int32Array;
}

/** Of the atoms that the probe touches at each crossing, the one whose ball is nearest. */
export function vertexOwners(molecule: Molecule, { count, positions, contacts }: Crossings): VertexOwners {
  const atoms = new Int32Array(count).fill(-1);
  for (let vertex = 0; vertex < count; vertex++) {
    let least = Infinity;
    for (let place = 3 * vertex; place < 3 * vertex + 3 && contacts[place] >= 0; place++) {
      const atom = contacts[place];
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += (positions[3 * vertex + axis] - molecule.positions[3 * atom + axis]) ** 2;
      const gap = Math.sqrt(squared) - molecule.radii[atom];
      if (gap >= least) continue;
      least = gap;
      atoms[vertex] = atom;
    }
  }
  return { molecule, atoms };
}

export async function surfacePicture(
  job: Job,
  scene: SoluteScene,
  solution: Solution,
): Promise<SurfacePicture> {
  const surface = await scene.surface();
  return {
    mesh: await surface.mesh(),
    owners: vertexOwners(scene.molecule, surface.crossings),
    potentials: await surfacePotentials(job, scene, solution),
  };
}
