import type { Grid } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import type { Operator } from '../core/linalg/iteration.ts';
import { VectorSpace } from '../core/linalg/vector.ts';
import { type IonicTerm, isNonlinear } from './ions.ts';
import { type NewtonConvergence, type NewtonOptions, newton, type ShiftedSystem } from './newton.ts';
import { liftShell } from './shell.ts';

/** Takes what the shell's values contribute to the rows beside it out of `source`. */
async function moveShellToSource(
  job: Job,
  operator: Operator,
  writeShell: (target: Float64Array) => void,
  source: Float64Array,
): Promise<void> {
  using space = new VectorSpace(job, source.length);
  const [shell, image] = await space.many(2);
  writeShell(shell);
  await operator(shell, image);
  space.combine(source, 1, source, -1, image);
}

async function solveLinear(
  job: Job,
  system: ShiftedSystem,
  source: Float64Array,
  x: Float64Array,
  { tolerance, scale }: NewtonOptions,
): Promise<NewtonConvergence> {
  using space = new VectorSpace(job, x.length);
  const share = (scale && space.norm(source) / scale) || 1;
  const outcome = await system.solve(source, x, tolerance / share);
  return { ...outcome, residual: outcome.residual * share, steps: 0 };
}

/**
 * Solves A x + screening · g(x + offset) = `source`, linear or not as the model says. The diagonal of `system`
 * holds the screening. `x` comes in with the boundary values on its shell and a first guess, or 0, within.
 * `source` is used up.
 */
export async function solveEquation(
  job: Job,
  grid: Grid,
  system: ShiftedSystem,
  ions: IonicTerm,
  source: Float64Array,
  x: Float64Array,
  options: NewtonOptions,
): Promise<NewtonConvergence> {
  const writeShell = liftShell(grid, x);
  const { offset, screening } = ions;
  const nonlinear = isNonlinear(ions.model);
  if (offset && !nonlinear)
    for (let node = 0; node < source.length; node++)
      if (screening[node] !== 0) source[node] -= screening[node] * offset[node];
  liftShell(grid, source);
  await moveShellToSource(job, system.operator, writeShell, source);
  const convergence = nonlinear
    ? await newton(job, system, ions, source, x, options)
    : await solveLinear(job, system, source, x, options);
  writeShell(x);
  return convergence;
}
