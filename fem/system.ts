import { type Job, taskCount } from '../core/job.ts';
import { cg } from '../core/linalg/cg.ts';
import type { Operator } from '../core/linalg/iteration.ts';
import type { Arena } from '../core/parallel/arena.ts';
import type { AmgLevel } from '../core/parallel/generated/bindings.ts';
import { SOLUTE, type Surface } from '../core/surface.ts';
import { type Permittivities, setHarmonicFaces } from '../grid/faces.ts';
import { Multigrid } from '../grid/multigrid/multigrid.ts';
import type { ShiftedSystem } from '../grid/newton.ts';
import { createSevenPoint } from '../grid/seven-point.ts';
import { stiffnessOf } from './assemble.ts';
import type { FittedMesh } from './mesh/mesh.ts';

const ROWS_PER_TASK = 4096;

/** Between the nodes and all vertices. A cut takes the value that lets one flux through both parts of its edge. */
function transfers({ cuts, labels, nodeCount }: FittedMesh, { epsIn, epsOut }: Permittivities) {
  const { count, lowers, uppers } = cuts;
  const upperShares = cuts.fractions.map((fraction, cut) => {
    const ratio = labels[lowers[cut]] === SOLUTE ? epsIn / epsOut : epsOut / epsIn;
    return fraction / (fraction + ratio * (1 - fraction));
  });
  return {
    restrict(values: Float32Array | Float64Array, onNodes: Float32Array | Float64Array): void {
      onNodes.set(values.subarray(0, nodeCount));
      for (let cut = 0; cut < count; cut++) {
        onNodes[lowers[cut]] += (1 - upperShares[cut]) * values[nodeCount + cut];
        onNodes[uppers[cut]] += upperShares[cut] * values[nodeCount + cut];
      }
    },
    addInterpolated(onNodes: Float64Array, values: Float64Array): void {
      for (let node = 0; node < nodeCount; node++) values[node] += onNodes[node];
      for (let cut = 0; cut < count; cut++)
        values[nodeCount + cut] +=
          (1 - upperShares[cut]) * onNodes[lowers[cut]] + upperShares[cut] * onNodes[uppers[cut]];
    },
  };
}

/**
 * The stiffness matrix plus `diagonal`, solved by conjugate gradients. The preconditioner is a Gauss–Seidel sweep
 * each way around a V-cycle on the grid alone, which serves as an auxiliary space (Xu 1996).
 */
export async function createSystem(
  job: Job,
  arena: Arena,
  { mesh, surface }: { readonly mesh: FittedMesh; readonly surface: Surface },
  medium: Permittivities,
  diagonal: Float32Array,
): Promise<ShiftedSystem> {
  const { vertexCount: count, nodeCount } = mesh;
  const { starts, columns, values } = await stiffnessOf(job, mesh, medium);
  const matrix = { starts: arena.copy(starts), columns: arena.copy(columns), values: arena.copy(values) };
  const level: AmgLevel = { count, matrix, shift: arena.f64(count) };
  const tasks = taskCount(count, ROWS_PER_TASK);
  const operator: Operator = (x, out) => {
    for (let row = 0; row < count; row++) out[row] = diagonal[row] * x[row];
    job.run.amgAddProduct(tasks, ROWS_PER_TASK, count, matrix, x, out);
  };

  const auxiliary = createSevenPoint(arena, mesh.grid);
  setHarmonicFaces(job, auxiliary, surface, mesh.labels, medium);
  const multigrid = arena.own(new Multigrid(job, auxiliary, 1));
  const { restrict, addInterpolated } = transfers(mesh, medium);
  const [residual, onNodes] = [arena.f64(count), arena.f64(nodeCount)];
  const correction = residual.subarray(0, nodeCount);
  const preconditioner: Operator = async (rhs, x) => {
    await job.runLong.amgSweep(1, level, false, rhs, x.fill(0));
    job.run.amgResidual(tasks, ROWS_PER_TASK, level, rhs, x, residual);
    restrict(residual, onNodes);
    await multigrid.cycle(onNodes, correction);
    addInterpolated(correction, x);
    await job.runLong.amgSweep(1, level, true, rhs, x);
  };
  const refreshDiagonal = (): void => {
    // A sweep divides by the diagonal, which the walls' empty rows lack.
    for (let row = 0; row < count; row++)
      level.shift[row] = matrix.values[matrix.starts[row]] === 0 ? 1 : diagonal[row];
    restrict(diagonal, auxiliary.diagonal);
    multigrid.refreshDiagonal();
  };
  refreshDiagonal();

  const monitor = (iteration: number, residual: number): void =>
    job.report({ stage: 'solve', iteration, residual });
  return {
    operator,
    diagonal,
    refreshDiagonal,
    solve: (rhs, x, tolerance) => cg(job, operator, rhs, x, { tolerance, preconditioner, monitor }),
  };
}
