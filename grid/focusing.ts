// Focusing (Gilson, Sharp and Honig 1988): a box takes its boundary values from a larger, coarser one.
import { requireConverged } from '../core/errors.ts';
import { type Grid, nodeCount, vec3 } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import type { Model } from '../core/model.ts';
import type { Charges } from '../core/molecule.ts';
import { Arena } from '../core/parallel/arena.ts';
import { solveEquation } from './equation.ts';
import { bulkScreening } from './ions.ts';
import { sevenPointSolver } from './linear/solvers.ts';
import { type SevenPoint, stridesOf, uniformSevenPoint } from './seven-point.ts';
import { clearanceOf, liftShell, type PointFunction, setShell } from './shell.ts';
import { interpolate, spreadCharges } from './trilinear.ts';

export interface Surroundings {
  readonly model: Model;
  readonly charges: Charges;
  /** The potential on the outermost box, such as the Debye–Hückel sum. */
  readonly farField: PointFunction;
}

/** Each coarser box reaches this share of the longest side beyond each wall of the last. */
const WIDENING = 0.25;
/** Far below the coarse grids' own error. */
const TOLERANCE = 1e-6;

/** The system on every other node of `fine`, in a wider box of bulk solvent. */
function widened(arena: Arena, fine: SevenPoint, model: Model): SevenPoint {
  const { origin, spacing, size } = fine.grid;
  const added = Math.ceil((WIDENING * Math.max(...size)) / 2);
  const grid: Grid = {
    origin: vec3((axis) => origin[axis] - 2 * spacing * added),
    spacing: 2 * spacing,
    size: vec3((axis) => (size[axis] >> 1) + 1 + 2 * added),
  };
  const coarse = uniformSevenPoint(arena, grid, model.epsOut);
  liftShell(grid, coarse.diagonal.fill(bulkScreening(grid, model)));
  const [fineStrides, strides] = [stridesOf(fine.grid), stridesOf(grid)];
  for (let k = 1; 2 * k + 2 < size[2]; k++) {
    for (let j = 1; 2 * j + 2 < size[1]; j++) {
      for (let i = 1; 2 * i + 2 < size[0]; i++) {
        const from = 2 * (i + j * fineStrides[1] + k * fineStrides[2]);
        const to = added + i + (added + j) * strides[1] + (added + k) * strides[2];
        coarse.diagonal[to] = 4 * fine.diagonal[from];
        for (let axis = 0; axis < 3; axis++)
          coarse.faces[axis][to] =
            2 / (1 / fine.faces[axis][from] + 1 / fine.faces[axis][from + fineStrides[axis]]);
      }
    }
  }
  return coarse;
}

/**
 * Writes the total potential on the shell of `x`, from `levels` coarser grids with trilinear charges.
 * With 0 levels it is the far field itself. The diagonal of `system` is the screening.
 */
export async function focusShell(
  job: Job,
  system: SevenPoint,
  surroundings: Surroundings,
  levels: number,
  x: Float64Array,
): Promise<void> {
  const { model, charges, farField } = surroundings;
  if (levels === 0)
    return await setShell(system.grid, x, farField, clearanceOf(system.grid, charges.positions));
  using arena = new Arena();
  const coarse = widened(arena, system, model);
  const { grid } = coarse;
  const [source, values] = [arena.f64(nodeCount(grid)), arena.f64(nodeCount(grid))];
  await focusShell(job, coarse, surroundings, levels - 1, values);
  spreadCharges(grid, charges, model.coulombConstant, source);
  const solver = arena.own(sevenPointSolver(job, coarse));
  const ions = { model, screening: coarse.diagonal };
  const outcome = await solveEquation(job, grid, solver, ions, source, values, { tolerance: TOLERANCE });
  requireConverged(`focusing, at a spacing of ${grid.spacing} Å,`, outcome);
  await setShell(system.grid, x, (points) => interpolate({ grid, values }, points));
}
