import { nodeCount, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { Arena, NO_F32 } from '../../core/parallel/arena.ts';
import type { Plan, Solution, SolveOptions } from '../../core/solution.ts';
import { sevenPointSolver } from '../../grid/linear/solvers.ts';
import { boxAround, type SmoothProblem, type SmoothSettings } from '../engine/box.ts';
import { coulombReach, regularizedLoad, trilinearLoad, vacuumOf } from '../engine/loads.ts';
import {
  createMedium,
  distancesFrom,
  followSolute,
  type Medium,
  mixPermittivity,
  setMeanFaces,
} from '../engine/medium.ts';
import { smoothSolution } from '../engine/solution.ts';
import { solveMedium } from '../engine/solve.ts';
import { gradientLoads } from './gradient-source.ts';
import type { Profile } from './profile.ts';

export interface FixedSettings extends SmoothSettings {
  /** Default: regularized. */
  readonly chargeSource?: 'regularized' | 'trilinear' | 'gradient';
}

/** Fills the solvent's medium and, if there is one, its vacuum twin, which shares S. */
async function fillMedia(job: Job, profile: Profile, media: readonly Medium[]): Promise<void> {
  using arena = new Arena();
  const { grid, solute } = media[0];
  const interior = profile.interior ? arena.f32(solute.length) : NO_F32;
  await profile.solute(grid, solute);
  await profile.interior?.(grid, interior);
  for (const medium of media) followSolute(job, medium, { interior });
  if (profile.faces === 'mean') {
    for (const medium of media) setMeanFaces(job, medium);
    return;
  }
  const shares = arena.f32(solute.length);
  for (let axis = 0; axis < 3; axis++) {
    const origin = vec3((along) => grid.origin[along] + (along === axis ? grid.spacing / 2 : 0));
    await profile.solute({ ...grid, origin }, shares);
    await profile.interior?.({ ...grid, origin }, interior);
    for (const medium of media) mixPermittivity(job, medium, shares, interior, medium.system.faces[axis]);
  }
}

/** The planner of every smooth dielectric that does not answer to the charges. */
export async function planFixed(
  job: Job,
  problem: SmoothProblem,
  settings: FixedSettings,
  profile: Profile,
): Promise<Plan> {
  using arena = new Arena();
  const { molecule, model } = problem;
  job.report({ stage: 'dielectric map' });
  const { precision, chargeSource } = settings;
  const isGradient = chargeSource === 'gradient';
  const around = boxAround(problem, settings, profile.reach);
  // The gradient source leaves charge all through the solvent, which the far field of open walls would not count.
  const box = isGradient ? { ...around, isOpen: false } : around;
  const distances = await distancesFrom(
    job,
    arena,
    box.grid,
    molecule,
    Math.max(model.stern, isGradient ? profile.reach : coulombReach(box.grid)),
  );
  const medium = createMedium(arena, box, model, distances);
  const twin = profile.interior && {
    ...createMedium(arena, box, vacuumOf(model), distances),
    solute: medium.solute,
  };
  const media = twin ? [medium, twin] : [medium];
  await fillMedia(job, profile, media);
  const solvers = media.map(({ system }) => arena.own(sevenPointSolver(job, system)));
  const loader = chargeSource === 'trilinear' ? trilinearLoad : regularizedLoad;

  const solve = async ({ charges = molecule }: SolveOptions = {}): Promise<Solution> => {
    using own = new Arena();
    const [load, twinLoad = load] = isGradient
      ? await gradientLoads(job, own, { media, profile }, charges, precision)
      : [await loader(job, own, medium, charges, precision)];
    const potential = own.f64(nodeCount(box.grid));
    const convergence = await solveMedium(job, medium, load, potential, { precision, solver: solvers[0] });
    const details = { newtonSteps: convergence.steps || undefined };
    if (!twin) return smoothSolution(job, own, { medium, load, potential }, convergence, details);
    const vacuum = own.f64(potential.length);
    const { iterations } = await solveMedium(job, twin, twinLoad, vacuum, { precision, solver: solvers[1] });
    const field = { medium, load, potential, vacuum };
    return smoothSolution(job, own, field, convergence, { ...details, vacuumIterations: iterations });
  };
  return arena.moveInto({ solve });
}
