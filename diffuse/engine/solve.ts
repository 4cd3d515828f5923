import { requireConverged } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { solveEquation } from '../../grid/equation.ts';
import { sevenPointSolver } from '../../grid/linear/solvers.ts';
import type { NewtonConvergence, ShiftedSystem } from '../../grid/newton.ts';
import { readExterior } from '../../grid/open/beyond.ts';
import { type Exterior, exteriorOf } from '../../grid/open/exterior.ts';
import { debyeHuckel, finalResidual, solveOpen } from '../../grid/open/walls.ts';
import { setShell } from '../../grid/shell.ts';
import type { Medium } from './medium.ts';

/** Charges as the right side of a medium's equation, whose unknown is the total potential. */
export interface Load {
  readonly charges: Charges;
  readonly source: Float64Array;
  /** What the source makes in a uniform medium of `epsIn`, kcal/(mol·e). It may be NaN far from the atoms. */
  readonly coulomb: Float64Array;
}

/** Of the charges' potential on closed walls, relative. */
const CLOSED_WALL_TOLERANCE = 1e-6;
/** A polar energy is at least about this share of what it would be if each charge sat alone in a ball as large as the box. */
const LEAST_ENERGY_SHARE = 0.3;

/** The sources of the potential beyond the box. */
export function farFieldOf(job: Job, medium: Medium, potential: Float64Array, precision: number): Exterior {
  const ions = { model: medium.model, screening: medium.system.diagonal };
  return exteriorOf(job, { ...medium, precision }, ions, potential);
}

/** Writes on the walls the potential that the charges would have in bulk solvent. */
export async function setBulkWalls(
  job: Job,
  { grid, model }: Pick<Medium, 'grid' | 'model'>,
  charges: Charges,
  potential: Float64Array,
): Promise<void> {
  const bulk = debyeHuckel({ model, fixedWalls: true }, charges);
  const options = { tolerance: CLOSED_WALL_TOLERANCE };
  await setShell(
    grid,
    potential,
    async (points) => (await readExterior(job, bulk, points, options)).potentials,
  );
}

export interface SolveRequest {
  readonly precision: number;
  /** Whether the potential comes in close to the solution. */
  readonly warm?: boolean;
  /** The medium's own, where its faces stay as they are for several solves. */
  readonly solver?: ShiftedSystem;
}

/** Solves in place, and keeps the values that are on the walls. */
export async function solveWithin(
  job: Job,
  { grid, model, system }: Pick<Medium, 'grid' | 'model' | 'system'>,
  source: Float64Array,
  potential: Float64Array,
  { precision, warm, solver }: SolveRequest,
): Promise<NewtonConvergence> {
  using arena = new Arena();
  const ions = { model, screening: system.diagonal };
  const ready = solver ?? arena.own(sevenPointSolver(job, system));
  const options = { tolerance: finalResidual({ precision }), warm };
  const outcome = await solveEquation(job, grid, ready, ions, arena.copy(source), potential, options);
  requireConverged('the grid solver', outcome, 'try another --spacing');
  return outcome;
}

/** kcal/mol: what the precision of the walls is relative to. */
function energyScale({ grid, model }: Medium, { charges }: Charges): number {
  const squares = charges.reduce((sum, charge) => sum + charge * charge, 0);
  const side = grid.spacing * Math.max(...grid.size);
  return (LEAST_ENERGY_SHARE * model.coulombConstant * squares) / (model.epsIn * side);
}

/** Solves in place for the total potential, walls included. */
export async function solveMedium(
  job: Job,
  medium: Medium,
  { charges, source }: Load,
  potential: Float64Array,
  request: SolveRequest,
): Promise<NewtonConvergence> {
  if (!medium.isOpen) {
    await setBulkWalls(job, medium, charges, potential);
    return await solveWithin(job, medium, source, potential, request);
  }
  using arena = new Arena();
  const { precision, warm = false, solver = arena.own(sevenPointSolver(job, medium.system)) } = request;
  const sum = async (farField: Exterior, points: Float64Array, tolerance: number): Promise<Float64Array> =>
    (await readExterior(job, farField, points, { tolerance })).potentials;
  const problem = {
    fillSource: (target: Float64Array) => target.set(source),
    exterior: warm ? farFieldOf(job, medium, potential, precision) : debyeHuckel(medium, charges),
    warm,
    energyScale: energyScale(medium, charges),
  };
  return await solveOpen(job, { ...medium, precision, sum }, solver, problem, potential);
}
