import type { Job } from '../../core/job.ts';
import type { Operator } from '../../core/linalg/iteration.ts';
import { type Arena, NO_F64, NO_U8 } from '../../core/parallel/arena.ts';
import type { CutRows } from '../../core/parallel/generated/bindings.ts';
import { arraysOf, type SevenPoint, sevenPointOperator } from '../../grid/seven-point.ts';
import { crossingTasks, type Jumps, type Stencils } from './stencils.ts';

/** h² times −∇·(ε∇x) + k x across an interface with given jumps. It is not symmetric. */
export interface InterfaceOperator {
  /** With no jumps. It follows the system's diagonal as that changes. */
  readonly apply: Operator;
  /** Adds the jumps' share to a right side. */
  addJumps(jumps: Jumps, rhs: Float64Array): void;
  /** An approximate inverse of `apply`, made from one of the seven-point system. */
  precondition(inverse: Operator): Operator;
}

/** What `mibOperator` keeps for each crossing. */
export const OPERATOR_BYTES = 82;

/** Jacobi steps on MIB's own rows after each cycle, which knows only the harmonic ones. They halve the cycles. */
const INTERFACE_SWEEPS = 2;
const DAMPING = 0.9;

/**
 * Turns a seven-point system into MIB's. Its faces on cut edges cancel, so they may be whatever preconditions
 * best: the harmonic mean. A face of 0 stays closed.
 * @param spared 1 on nodes that keep their seven-point row
 */
export function mibOperator(
  job: Job,
  arena: Arena,
  system: SevenPoint,
  stencils: Stencils,
  spared = NO_U8,
): InterfaceOperator {
  const { cut } = stencils;
  const tasks = crossingTasks(cut);
  const [couplings, faces, ends, plain, added] = Array.from({ length: 5 }, () => arena.f64(2 * cut.count));
  const rows: CutRows = { stencils, system: arraysOf(system), couplings, faces, ends };
  job.run.mibCouple(tasks, rows, stencils.epsIn, stencils.epsOut, spared);
  const counts = arena.u8(2 * cut.count);
  job.run.mibDiagonals(tasks, rows, plain, added, counts);
  const sevenPoint = sevenPointOperator(job, system);
  return {
    apply: async (x, out) => {
      await sevenPoint(x, out);
      await job.runLong.mibEndsOfNodes(tasks, rows, x);
      job.run.mibAddEnds(cut.nz, cut, ends, out);
    },
    addJumps: (jumps, rhs) => {
      job.run.mibEndsOfJumps(tasks, rows, jumps);
      job.run.mibAddEnds(cut.nz, cut, ends, rhs);
    },
    // MIB's rows at the interface are up to ten times heavier; matching the diagonals makes up for most of that.
    precondition: (inverse) => async (residual, out) => {
      job.run.mibReadEnds(tasks, rows, residual);
      job.run.mibWriteEnds(tasks, rows, plain, added, residual);
      await inverse(residual, out);
      job.run.mibWriteEnds(tasks, rows, NO_F64, NO_F64, residual);
      for (let sweep = 0; sweep < INTERFACE_SWEEPS; sweep++) {
        await job.runLong.mibRelax(tasks, rows, plain, added, counts, DAMPING, residual, out);
        job.run.mibAddEnds(cut.nz, cut, ends, out);
      }
    },
  };
}
