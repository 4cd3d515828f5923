import type { Job } from '../../../core/job.ts';
import { type Arena, NO_F64 } from '../../../core/parallel/arena.ts';
import { requireKeys } from '../checks.ts';
import { Form } from '../closure/form.ts';
import {
  AXES,
  checked,
  type Field,
  NOT_NEGATIVE,
  POSITIVE,
  type Scalar,
  SLOPE_STEP,
  slopeAlong,
} from '../fields.ts';
import type { Partition } from '../geometry/partition.ts';
import type { Equation } from '../system/equation.ts';
import { dataOf, describeRegion, type ProblemOf, REGION_KEYS, type RegionOf } from './description.ts';
import type { Physics } from './solve.ts';
import { tabulate } from './tabulate.ts';

/** In it −∇·(β∇u) + k u = `source`. */
export interface DiffusionRegion<Geometry> extends RegionOf<number, Geometry> {
  /** β, above 0. It must be smooth a little way beyond the region. */
  readonly coefficient: Field;
  /** k, 0 or more. Default 0. */
  readonly reaction?: Field;
}

/** −∇·(β∇u) + k u with the flux β ∂u/∂n, from each region's β and k. */
export async function diffusionEquation(
  job: Job,
  arena: Arena,
  partition: Partition,
  coefficients: readonly Scalar[],
  reactions: readonly Scalar[],
): Promise<Equation> {
  const { grid, labels } = partition;
  const nodal = await tabulate(job, partition, coefficients, arena.f64(grid.nodeCount));
  const nodalReactions = reactions.every(({ constant }) => constant === 0)
    ? NO_F64
    : await tabulate(job, partition, reactions, new Float64Array(grid.nodeCount), 'interior');
  return {
    components: 1,
    plain: coefficients.every(({ constant }) => constant !== undefined) ? 'constant' : 'variable',
    reactions: nodalReactions,
    principal: () => nodal,
    flux({ node, axis, fraction, normal }, region) {
      const stiffness =
        coefficients[region].constant ?? coefficients[region](grid.point(node, axis, fraction));
      return { stiffness, weight: (_component, _of, along) => stiffness * normal[along] };
    },
    rows(closure, node) {
      const row = new Form().append(node, nodalReactions === NO_F64 ? 0 : nodalReactions[node]);
      const coefficient = coefficients[labels[node]];
      for (let axis = 0; axis < grid.dimension; axis++) {
        closure.addDerivative(row, -nodal[node], node, axis, 2);
        if (coefficient.constant !== undefined) continue;
        const step = SLOPE_STEP * grid.spacing;
        const slope = slopeAlong(coefficient, grid.point(node), AXES[axis], step, closure.order);
        closure.addDerivative(row, -slope, node, axis, 1);
      }
      return [row];
    },
  };
}

export function diffusion(problem: ProblemOf<number, DiffusionRegion<unknown>>): Physics {
  const { regions } = problem;
  const dimension = problem.box.min.length;
  const materials = regions.map((region, index) => {
    const name = describeRegion(regions, index);
    requireKeys(name, region, [...REGION_KEYS, 'coefficient', 'reaction']);
    return {
      coefficient: checked(`the coefficient of ${name}`, region.coefficient, dimension, POSITIVE),
      reaction: checked(`the reaction of ${name}`, region.reaction ?? 0, dimension, NOT_NEGATIVE),
    };
  });
  const coefficients = materials.map(({ coefficient }) => coefficient);
  const reactions = materials.map(({ reaction }) => reaction);
  return {
    data: dataOf(problem, (name, field) => [checked(name, field ?? 0, dimension)]),
    equation: (job, arena, partition) => diffusionEquation(job, arena, partition, coefficients, reactions),
  };
}
