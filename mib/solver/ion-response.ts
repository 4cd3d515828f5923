import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { isNonlinear } from '../../grid/ions.ts';
import { debyeHuckel, type OpenConvergence, type OpenProblem, solveOpen } from '../../grid/open/walls.ts';
import type { Domain } from './domain.ts';
import type { SchemeSystem } from './scheme.ts';

/**
 * Solves a scheme's equation within open walls, linear or not.
 *
 * Rows that are exact for quadratics neither conserve flux nor hold the free energy stationary where the potential is
 * far from one, as in a layer of ions thinner than a cell. So such rows solve the linear equation only, whose
 * solution is smooth. What the ions add beyond it is solved on the symmetric rows, which do both: their right side
 * is the one that gives them that same linear solution.
 */
export async function solveWithIons(
  job: Job,
  domain: Domain,
  system: SchemeSystem,
  charges: Charges,
  problem: OpenProblem,
  x: Float64Array,
): Promise<OpenConvergence> {
  const { symmetric } = system;
  if (!symmetric || !isNonlinear(domain.model)) return await solveOpen(job, domain, system, problem, x);

  using arena = new Arena();
  using scratch = new Arena();
  // A guess serves both solves; without one, the second starts from the first.
  const linear = problem.warm ? scratch.copy(x) : x;
  const box = { ...domain, model: { ...domain.model, nonlinear: false } };
  const first = await solveOpen(
    job,
    box,
    system,
    { ...problem, exterior: debyeHuckel(box, charges) },
    linear,
  );
  const matched = arena.f64(x.length);
  await symmetric.operator(linear, matched);
  scratch[Symbol.dispose]();

  const fillSource = (source: Float64Array): void => source.set(matched);
  const second = await solveOpen(job, domain, symmetric, { ...problem, fillSource, offset: undefined }, x);
  return {
    ...second,
    iterations: first.iterations + second.iterations,
    residual: Math.max(first.residual, second.residual),
  };
}
