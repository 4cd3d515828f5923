// The solvers that Wang and Luo (2010) compare, for a symmetric seven-point system.
import type { Job } from '../../core/job.ts';
import { cg } from '../../core/linalg/cg.ts';
import type { KrylovOptions, Operator } from '../../core/linalg/iteration.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { Multigrid } from '../multigrid/multigrid.ts';
import type { ShiftedSystem } from '../newton.ts';
import { arraysOf, type SevenPoint, sevenPointOperator } from '../seven-point.ts';
import { algebraicMultigrid } from './amg/cycle.ts';
import type { LinearSolverName } from './names.ts';
import { sor } from './sor.ts';

/** An approximate inverse that follows the system's diagonal. */
interface Preconditioner {
  readonly cycle: Operator;
  refreshDiagonal(): void;
}

type PreconditionerBuilder = (job: Job, arena: Arena, system: SevenPoint) => Preconditioner;

/** From a cold start this takes fewer iterations than the paper's −0.3; at 1 the factors can break down. */
const COMPENSATION = 0.95;
/** For each node along the box: several times what plain CG needs. */
const MOST_ITERATIONS_PER_NODE = 100;

function incompleteCholesky(compensation: number): PreconditionerBuilder {
  return (job, arena, system) => {
    const arrays = arraysOf(system);
    const inverses = arena.f32(system.diagonal.length);
    const refreshDiagonal = (): void => job.run.factorIncomplete(1, arrays, compensation, inverses);
    refreshDiagonal();
    return {
      refreshDiagonal,
      cycle: (residual, out) => job.run.solveIncomplete(1, arrays, inverses, residual, out),
    };
  };
}

const PRECONDITIONERS: Readonly<Partial<Record<LinearSolverName, PreconditionerBuilder>>> = {
  multigrid: (job, arena, system) => arena.own(new Multigrid(job, system)),
  amg: algebraicMultigrid,
  miccg: incompleteCholesky(COMPENSATION),
  iccg: incompleteCholesky(0),
  'jacobi-cg': (job, _arena, system) => ({
    refreshDiagonal: () => undefined,
    cycle: (residual, out) =>
      job.run.divideByCentre(system.grid.size[2] - 2, arraysOf(system), residual, out),
  }),
};

function iterationOptions(job: Job, { grid }: SevenPoint): Omit<KrylovOptions, 'tolerance'> {
  return {
    maxIterations: MOST_ITERATIONS_PER_NODE * Math.max(...grid.size),
    monitor: (iteration, residual) => job.report({ stage: 'solve', iteration, residual }),
  };
}

export function conjugateGradients(
  job: Job,
  system: SevenPoint,
  preconditioner?: Preconditioner,
): ShiftedSystem {
  const operator = sevenPointOperator(job, system);
  const options = { ...iterationOptions(job, system), preconditioner: preconditioner?.cycle };
  return {
    operator,
    diagonal: system.diagonal,
    refreshDiagonal: () => preconditioner?.refreshDiagonal(),
    solve: (rhs, x, tolerance) => cg(job, operator, rhs, x, { ...options, tolerance }),
  };
}

/** Prepares a linear solver. All but `sor` are conjugate gradients, and differ in the preconditioner. */
export function sevenPointSolver(
  job: Job,
  system: SevenPoint,
  name: LinearSolverName = 'multigrid',
): ShiftedSystem & Disposable {
  using arena = new Arena();
  const solver = conjugateGradients(job, system, PRECONDITIONERS[name]?.(job, arena, system));
  const relax: ShiftedSystem['solve'] = (rhs, x, tolerance) =>
    sor(job, system, rhs, x, { ...iterationOptions(job, system), tolerance });
  return arena.moveInto(name === 'sor' ? { ...solver, solve: relax } : solver);
}
