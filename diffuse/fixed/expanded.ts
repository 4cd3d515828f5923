// The linear equation as Wang, Alexov and Zhao (2021) discretise it, with ∇ · ε∇u written out as ε Δu + ∇ε · ∇u.
// That form does not conserve flux, so its energies are further from the model's limit. They are the printed ones.
import { requireConverged } from '../../core/errors.ts';
import { nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { bicgstab } from '../../core/linalg/bicgstab.ts';
import { type Operator, residualOf } from '../../core/linalg/iteration.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Plan, Solution, SolveOptions } from '../../core/solution.ts';
import { Multigrid } from '../../grid/multigrid/multigrid.ts';
import { nodePositions } from '../../grid/nodes.ts';
import { finalResidual } from '../../grid/open/walls.ts';
import { stridesOf } from '../../grid/seven-point.ts';
import { liftShell } from '../../grid/shell.ts';
import { coulombField } from '../../treecode/coulomb.ts';
import { boxAround, type SmoothProblem } from '../engine/box.ts';
import { trilinearLoad } from '../engine/loads.ts';
import { createMedium, distancesFrom, followSolute, type Medium, setMeanFaces } from '../engine/medium.ts';
import { smoothSolution } from '../engine/solution.ts';
import { type Load, setBulkWalls } from '../engine/solve.ts';
import type { FixedSettings } from './plan.ts';
import type { Profile } from './profile.ts';

const MOST_ITERATIONS = 500;

/** h ∇ε as x, y, z at each node: from the slope of S if that is given, or else by central differences. */
async function slopesOf(
  arena: Arena,
  { grid, model, dielectric }: Medium,
  slope?: Profile['slope'],
): Promise<Float32Array> {
  const [slopes, exact] = [arena.f32(3 * dielectric.length), new Float32Array(dielectric.length)];
  for (const [axis, stride] of stridesOf(grid).entries()) {
    await slope?.(axis)(grid, exact);
    for (let node = stride; node < dielectric.length - stride; node++)
      slopes[3 * node + axis] = slope
        ? grid.spacing * (model.epsIn - model.epsOut) * exact[node]
        : (dielectric[node + stride] - dielectric[node - stride]) / 2;
  }
  return slopes;
}

/** The source ∇ε · ∇G − κ̄² G of the equation for u − G, with G and its gradient exact at every node. */
async function analyticLoad(
  job: Job,
  arena: Arena,
  { medium, slopes }: { readonly medium: Medium; readonly slopes: Float32Array },
  charges: Charges,
  precision: number,
): Promise<Load> {
  const { grid, model, system } = medium;
  const nodes = new Int32Array(nodeCount(grid)).map((_, node) => node);
  const { potentials, gradients } = await coulombField(
    job,
    { model, precision },
    charges,
    nodePositions(grid, nodes),
    true,
  );
  const source = arena.copy(potentials.map((value, node) => -system.diagonal[node] * value));
  for (let node = 0, at = 0; node < source.length; node++)
    for (let axis = 0; axis < 3; axis++, at++) source[node] += grid.spacing * slopes[at] * gradients[at];
  liftShell(grid, source);
  return { charges, source, coulomb: arena.copy(potentials) };
}

/** The walls keep the charges' Debye–Hückel sum, as in the paper. */
export async function planExpanded(
  job: Job,
  problem: SmoothProblem,
  settings: FixedSettings,
  profile: Profile,
): Promise<Plan> {
  using arena = new Arena();
  const { molecule, model } = problem;
  const { precision, chargeSource } = settings;
  job.report({ stage: 'dielectric map' });
  const box = { ...boxAround(problem, settings, profile.reach), isOpen: false };
  const { grid } = box;
  const medium = createMedium(
    arena,
    box,
    model,
    await distancesFrom(job, arena, grid, molecule, model.stern),
  );
  await profile.solute(grid, medium.solute);
  followSolute(job, medium);
  setMeanFaces(job, medium);
  const { cycle } = arena.own(new Multigrid(job, medium.system));
  const [nx, ny, nz] = grid.size;
  const slopes = await slopesOf(arena, medium);
  const sourceSlopes = profile.slope ? await slopesOf(arena, medium, profile.slope) : slopes;
  const rows = { nx, ny, nz, slopes, dielectric: medium.dielectric, screening: medium.system.diagonal };
  const operator: Operator = (x, out) => job.run.expandedApply(nz, rows, x, out);

  const solve = async ({ charges = molecule }: SolveOptions = {}): Promise<Solution> => {
    using own = new Arena();
    using space = new VectorSpace(job, nodeCount(grid));
    const isSpread = chargeSource === 'trilinear';
    const load = isSpread
      ? await trilinearLoad(job, own, medium, charges, precision)
      : await analyticLoad(job, own, { medium, slopes: sourceSlopes }, charges, precision);
    const [potential, residual, change] = [own.f64(nodeCount(grid)), space.zeros(), space.zeros()];
    await setBulkWalls(job, medium, charges, potential);
    // From a total of 0, since the walls' G is epsOut times their total and would swamp the residual.
    space.combine(change, 1, potential, isSpread ? 0 : -1, load.coulomb);
    await residualOf(space, operator, load.source, change, residual);
    const options = {
      tolerance: finalResidual({ precision }),
      preconditioner: cycle,
      maxIterations: MOST_ITERATIONS,
    };
    const convergence = await bicgstab(job, operator, residual, change.fill(0), options);
    requireConverged('the expanded operator', convergence, 'use a smaller --spacing, or --operator flux');
    space.combine(potential, 1, potential, 1, change);
    return smoothSolution(job, own, { medium, load, potential }, convergence);
  };
  return arena.moveInto({ solve });
}
