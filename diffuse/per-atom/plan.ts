import { type Convergence, requireConverged } from '../../core/errors.ts';
import { boundsOf, nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Plan, Solution, SolveOptions, SolverSettings } from '../../core/solution.ts';
import { findingsOf, ionsInBox } from '../../grid/findings.ts';
import { marchLowMemory } from '../../grid/marching/low-memory.ts';
import { clearanceOf, setShell } from '../../grid/shell.ts';
import { interpolate, spreadCharges } from '../../grid/trilinear.ts';
import type { SmoothProblem } from '../engine/box.ts';
import { vacuumOf } from '../engine/loads.ts';
import { perAtomBox } from './box.ts';
import { accessibilityOf, type PerAtomMedium, perAtomMedium } from './medium.ts';
import { sampleSpread, uniformField } from './sample.ts';

/** The residual as a share of the precision: the energy is a small difference of two solves. */
const RESIDUAL_SHARE = 0.01;

/** Solves for the total potential of the spread charges, with their Debye–Hückel sum on the walls. */
async function solveSpread(
  job: Job,
  medium: PerAtomMedium,
  charges: Charges,
  x: Float64Array,
  precision: number,
): Promise<Convergence> {
  const { grid, model, permittivity, screening } = medium;
  const farField = async (points: Float64Array): Promise<Float64Array> =>
    (await uniformField(job, model, charges, points)).potentials;
  // The reference potential on the walls passes undamped into the energy, so they are sampled closely.
  await setShell(grid, x, farField, clearanceOf(grid, charges.positions) / 2);
  const addSource = (out: Float64Array): void => spreadCharges(grid, charges, model.coulombConstant, out);
  const equation = { grid, permittivity, ions: { model, screening }, addSource };
  const outcome = await marchLowMemory(job, equation, x, RESIDUAL_SHARE * precision);
  return requireConverged('the low-memory ADI', outcome, 'try another --spacing');
}

async function solveCharges(
  job: Job,
  medium: PerAtomMedium,
  charges: Charges,
  precision: number,
): Promise<Solution> {
  using arena = new Arena();
  const { grid, model, permittivity, screening } = medium;
  const [total, reference] = [arena.f64(nodeCount(grid)), arena.f32(nodeCount(grid))];
  // Until the reference potential is known, its array holds its own uniform permittivity.
  const uniform = {
    ...medium,
    model: vacuumOf(model),
    permittivity: reference.fill(model.epsIn),
  };
  await solveSpread(job, uniform, charges, total, precision);
  const own = interpolate({ grid, values: total }, charges.positions);
  reference.set(total);
  const convergence = await solveSpread(job, medium, charges, total.fill(0), precision);

  const reactionPotentials = interpolate({ grid, values: total }, charges.positions).map(
    (value, at) => value - own[at],
  );
  const ions = ionsInBox(job, { model, screening }, total, grid.spacing);
  return arena.moveInto<Omit<Solution, typeof Symbol.dispose>>({
    ...findingsOf(charges, reactionPotentials, convergence, ions),
    details: { grid: grid.size, nodes: nodeCount(grid) },
    sample: (points, { gradients = false } = {}) =>
      sampleSpread(job, { medium, charges, total, reference }, points, gradients),
    medium: () => ({
      dielectric: { grid, values: permittivity.slice() },
      accessibility: { grid, values: accessibilityOf(medium) },
      solute: {
        grid,
        values: permittivity.map((value) => (model.epsOut - value) / (model.epsOut - model.epsIn) || 0),
      },
    }),
  });
}

/** The per-atom dielectric with trilinear charges, by the low-memory ADI (Sayyed-Ahmad et al. 2004). It needs no surface. */
export async function planPerAtom(
  job: Job,
  { molecule, model, lattice }: SmoothProblem,
  settings: SolverSettings,
): Promise<Plan> {
  using arena = new Arena();
  job.report({ stage: 'grid' });
  const grid = perAtomBox(lattice, boundsOf(molecule.positions, molecule.radii), model, settings);
  const medium = await perAtomMedium(job, arena, grid, molecule, model);
  return arena.moveInto({
    solve: ({ charges = molecule }: SolveOptions = {}) =>
      solveCharges(job, medium, charges, settings.precision),
  });
}
