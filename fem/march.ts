import type { Convergence } from '../core/errors.ts';
import { type Job, taskCount } from '../core/job.ts';
import { VECTOR_CHUNK } from '../core/linalg/chunk.ts';
import { residualOf } from '../core/linalg/iteration.ts';
import { VectorSpace } from '../core/linalg/vector.ts';
import { Arena } from '../core/parallel/arena.ts';
import { ionicNodes, isSymmetricSalt } from '../grid/ions.ts';
import { RestWatch, requireFewSteps } from '../grid/marching/march.ts';
import { finalResidual } from '../grid/open/walls.ts';
import type { Domain } from './domain.ts';

export interface PseudoTime {
  /** Å². Default: the paper's 0.1. */
  readonly timeStep?: number;
  /** Å². Default: at rest. */
  readonly endTime?: number;
}

const PAPER_TIME_STEP = 0.1;
/** Each step is solved for its change of x, so this does not move the state of rest. */
const STEP_TOLERANCE = 1e-2;

/** The residual of the steady equation, relative to its right side. */
async function steadyResidual(job: Job, domain: Domain, source: Float64Array, x: Float64Array) {
  using arena = new Arena();
  const { model, system } = domain;
  const space = arena.own(new VectorSpace(job, x.length));
  const [rhs, residual] = [arena.copy(source), space.zeros()];
  const scale = space.norm(rhs);
  // The operator holds the linear ionic term, which gives way to the model's own.
  for (let row = 0; row < x.length; row++) rhs[row] += system.diagonal[row] * x[row];
  const ions = ionicNodes(arena, { model, screening: system.diagonal });
  job.run.subtractIonicTerm(taskCount(x.length, VECTOR_CHUNK), ions, 1, false, x, rhs);
  return scale && (await residualOf(space, system.operator, rhs, x, residual)) / scale;
}

/**
 * The pseudo-time step of Deng, Xu and Zhao (2018), with lumped masses: the ions' exact flow at each vertex, then
 * one implicit Euler step of diffusion. It is stable at any step, and comes to rest within O(step) of the root.
 * The walls of `x` hold the boundary values. `iterations` counts steps.
 */
export async function marchElements(
  job: Job,
  domain: Domain,
  source: Float64Array,
  x: Float64Array,
  { timeStep: wanted = PAPER_TIME_STEP, endTime }: PseudoTime,
): Promise<Convergence> {
  using arena = new Arena();
  const { model, masses, system } = domain;
  const options = { timeStep: wanted, endTime, tolerance: finalResidual(domain) };
  requireFewSteps(options, model);
  const watch = new RestWatch(options);
  const { timeStep } = watch;
  const space = arena.own(new VectorSpace(job, x.length));
  const [relaxed, rhs, change] = [space.zeros(), space.zeros(), space.zeros()];
  const screening = system.diagonal.slice();
  const rates = arena.copy(screening.map((value, vertex) => value && value / masses[vertex]));
  const ions = ionicNodes(arena, { model, screening: rates });
  const symmetric = isSymmetricSalt(model);

  const run = async (): Promise<Omit<Convergence, 'residual'>> => {
    for (let step = 1; ; step++) {
      await job.checkpoint();
      job.run.relaxIons(taskCount(x.length, VECTOR_CHUNK), ions, symmetric, timeStep, x, relaxed);
      await system.operator(x, rhs);
      for (let row = 0; row < x.length; row++)
        rhs[row] = source[row] + system.diagonal[row] * relaxed[row] - rhs[row];
      const linear = await system.solve(rhs, change, STEP_TOLERANCE);
      if (linear.reason !== 'converged') return { reason: linear.reason, iterations: step };
      space.combine(x, 1, x, 1, change);
      const reason = watch.judge(step, space.norm(change), space.norm(x));
      job.report({ stage: 'marching', iteration: step, residual: watch.rate });
      if (reason) return { reason, iterations: step };
    }
  };
  system.diagonal.set(masses.map((mass) => mass / timeStep));
  system.refreshDiagonal();
  const outcome = await run().finally(() => {
    system.diagonal.set(screening);
    system.refreshDiagonal();
  });
  return { ...outcome, residual: await steadyResidual(job, domain, source, x) };
}
