import type { Job } from '../../core/job.ts';
import { cg } from '../../core/linalg/cg.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { Multigrid } from '../multigrid/multigrid.ts';
import type { ShiftedSystem } from '../newton.ts';
import { type SevenPoint, sevenPointOperator } from '../seven-point.ts';

/** Prepares a linear solver for a symmetric seven-point system. */
export function sevenPointSolver(job: Job, system: SevenPoint): ShiftedSystem & Disposable {
  using arena = new Arena();
  const multigrid = arena.own(new Multigrid(job, system));
  const operator = sevenPointOperator(job, system);
  const monitor = (iteration: number, residual: number): void =>
    job.report({ stage: 'solve', iteration, residual });
  return arena.moveInto<ShiftedSystem>({
    operator,
    diagonal: system.diagonal,
    refreshDiagonal: () => multigrid.refreshDiagonal(),
    solve: (rhs, x, tolerance) =>
      cg(job, operator, rhs, x, { tolerance, monitor, preconditioner: multigrid.cycle }),
  });
}
