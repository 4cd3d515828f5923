import { taskCount } from '../../core/job.ts';
import type { Operator } from '../../core/linalg/iteration.ts';
import { krylovSystem, type SchemeBuilder } from '../solver/scheme.ts';
import { FLUX_JUMP, JUMP_DATA, TANGENTIAL_JUMP, VALUE_JUMP } from '../stencil/layout.ts';
import type { Jumps } from '../stencil/stencils.ts';
import { Closure } from './closure/closure.ts';
import { MOLECULAR_TRUST } from './closure/trust.ts';
import { checked } from './fields.ts';
import { partitionBySurface } from './geometry/molecular.ts';
import type { Partition } from './geometry/partition.ts';
import { diffusionEquation } from './problems/diffusion.ts';
import { dropsOf } from './problems/readout.ts';
import { NODE_CHUNK } from './system/chunks.ts';
import { ClosedOperator, rowDivisor } from './system/operator.ts';
import { diagonalMatch } from './system/preconditioner.ts';

/** From jumps that lead out of the solute, region 0, to jumps that lead along each edge. */
function jumpData({ crossings }: Partition, { values, fluxes, gradients }: Jumps): Float64Array {
  const data = new Float64Array(JUMP_DATA * crossings.length);
  crossings.forEach(({ regions, normal }, index) => {
    const sign = regions[1] - regions[0];
    data[JUMP_DATA * index + VALUE_JUMP] = sign * values[index];
    data[JUMP_DATA * index + FLUX_JUMP] = fluxes[index];
    const across = normal.reduce((sum, share, axis) => sum + share * gradients[3 * index + axis], 0);
    for (let axis = 0; axis < 3; axis++) {
      data[JUMP_DATA * index + TANGENTIAL_JUMP + axis] =
        sign * (gradients[3 * index + axis] - across * normal[axis]);
    }
  });
  return data;
}

/** MIB of a higher order for the molecular solver, whose rows are h² times the equation. */
export function highOrderScheme(order: number): SchemeBuilder {
  return async (job, arena, { grid, cut, surface, model, system }) => {
    const partition = partitionBySurface(grid, surface, cut.labels);
    const { nodeCount } = partition.grid;
    const constants = (values: number[]) => values.map((value) => checked('the permittivity', value, 3));
    const equation = await diffusionEquation(
      job,
      arena,
      partition,
      constants([model.epsIn, model.epsOut]),
      constants([0, 0]),
    );
    const closure = await Closure.of(job, arena, partition, order, equation, MOLECULAR_TRUST);
    const operator = await ClosedOperator.of(job, arena, closure, equation);

    const scales = arena.copy(equation.principal(0, 0));
    for (let node = 0; node < nodeCount; node++) if (partition.grid.onBoundary(node)) scales[node] = 0;
    const gains = arena.f32(nodeCount).fill(1);
    const { variables, excess } = operator.stored;
    variables.forEach((node, row) => {
      scales[node] *= rowDivisor(excess[row]);
      gains[node] = diagonalMatch(partition, equation, { system, unit: 1, component: 0 }, node, excess[row]);
    });

    const tasks = taskCount(nodeCount, NODE_CHUNK);
    const [zeros, work] = [arena.f64(nodeCount), arena.f64(nodeCount)];
    const apply = (x: Float64Array, out: Float64Array, data?: Float64Array): void => {
      operator.apply(x, out, data);
      job.run.interfaceRescale(tasks, nodeCount, scales, system.diagonal, x, out);
    };
    const precondition =
      (inverse: Operator): Operator =>
      (residual, out) => {
        job.run.interfaceCopy(tasks, nodeCount, residual, 1, gains, work, 1);
        return inverse(work, out);
      };
    return {
      system: krylovSystem(job, arena, system, { apply, precondition }),
      addJumps(jumps, rhs) {
        apply(zeros, work, jumpData(partition, jumps));
        for (const node of variables) rhs[node] -= work[node];
      },
      async outsideValues(owner, x, jumps) {
        const read = operator.evaluator.reader(x, jumpData(partition, jumps));
        const values = owner.f64(cut.count);
        for (const [index, joint] of closure.joints)
          values[index] = read(joint.value(joint.crossing.regions.indexOf(1)), 0);
        return values;
      },
      details: { order, drops: dropsOf(closure).byOrder },
    };
  };
}
