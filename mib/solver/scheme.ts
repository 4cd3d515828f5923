import type { Job } from '../../core/job.ts';
import { bicgstab } from '../../core/linalg/bicgstab.ts';
import { gmres } from '../../core/linalg/gmres.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import type { Solution } from '../../core/solution.ts';
import { conjugateGradients } from '../../grid/linear/solvers.ts';
import { Multigrid } from '../../grid/multigrid/multigrid.ts';
import type { ShiftedSystem } from '../../grid/newton.ts';
import type { SevenPoint } from '../../grid/seven-point.ts';
import type { InterfaceOperator } from '../stencil/operator.ts';
import type { Jumps } from '../stencil/stencils.ts';
import type { Domain } from './domain.ts';

export interface SchemeSystem extends ShiftedSystem {
  /** Where the rows are not the domain's own symmetric ones: those, on the same diagonal and multigrid. */
  readonly symmetric?: ShiftedSystem;
}

/** A way to write the jump conditions into a domain's rows, and to solve them. */
export interface Scheme {
  /** Its diagonal is that of the domain's system. */
  readonly system: SchemeSystem;
  /** Adds the jumps' share to a right side. */
  addJumps(jumps: Jumps, rhs: Float64Array): void | Promise<void>;
  /** The solution just outside each crossing, if the scheme knows it. Otherwise it is fitted to the nodes. */
  outsideValues?(arena: Arena, x: Float64Array, jumps: Jumps): Promise<Float64Array>;
  /** For the result's JSON. */
  readonly details?: Solution['details'];
}

/** Whatever it makes belongs in `arena`. */
export type SchemeBuilder = (job: Job, arena: Arena, domain: Domain) => Promise<Scheme>;

/** Some ten times what a protein needs. */
const MOST_ITERATIONS = 150;
const GMRES_RESTART = 12;

/** Solves with an unsymmetric operator by BiCGStab, and GMRES should that stall, on V-cycles of `system`. */
export function krylovSystem(
  job: Job,
  arena: Arena,
  system: SevenPoint,
  { apply, precondition }: Pick<InterfaceOperator, 'apply' | 'precondition'>,
): SchemeSystem {
  const multigrid = arena.own(new Multigrid(job, system));
  const preconditioner = precondition(multigrid.cycle);
  const monitor = (iteration: number, residual: number): void =>
    job.report({ stage: 'solve', iteration, residual });
  return {
    symmetric: conjugateGradients(job, system, multigrid),
    operator: apply,
    diagonal: system.diagonal,
    refreshDiagonal: () => multigrid.refreshDiagonal(),
    async solve(rhs, x, tolerance) {
      const options = { tolerance, preconditioner, monitor, maxIterations: MOST_ITERATIONS };
      const first = await bicgstab(job, apply, rhs, x, options);
      if (first.reason === 'converged' || first.reason === 'not-finite') return first;
      const second = await gmres(job, apply, rhs, x, { ...options, restart: GMRES_RESTART });
      return { ...second, iterations: first.iterations + second.iterations };
    },
  };
}
