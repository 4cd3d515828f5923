import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { NO_F64 } from '../../../core/parallel/arena.ts';
import { requireKeys } from '../checks.ts';
import type { Closure } from '../closure/closure.ts';
import { Form } from '../closure/form.ts';
import { mixedDerivative } from '../closure/mixed.ts';
import {
  AXES,
  checked,
  checkedPair,
  type Demand,
  type Field,
  POSITIVE,
  type Point,
  type Scalar,
  SLOPE_STEP,
  slopeAlong,
} from '../fields.ts';
import type { Partition } from '../geometry/partition.ts';
import type { Equation } from '../system/equation.ts';
import { dataOf, describeRegion, type ProblemOf, REGION_KEYS, type RegionOf } from './description.ts';
import type { Physics } from './solve.ts';
import { tabulate } from './tabulate.ts';

export type Pair = readonly number[];

/** In it −∇·T = `source`, the body force, with T = λ (∇·u) I + μ (∇u + ∇uᵀ). */
export interface ElasticRegion<Geometry> extends RegionOf<Pair, Geometry> {
  /** The shear modulus, above 0. The moduli must be smooth a little way beyond the region. */
  readonly mu: Field;
  /** Lamé's first constant, above −μ. Give this or `poissonRatio`. */
  readonly lambda?: Field;
  /** ν, between −1 and ½, for plane strain: λ = 2μν / (1 − 2ν). */
  readonly poissonRatio?: Field;
}

interface Moduli {
  readonly mu: Scalar;
  readonly lambda: Scalar;
}

const POISSON_RATIO: Demand = { holds: (nu) => nu > -1 && nu < 0.5, text: 'above −1 and below 0.5' };

/** A field made from two others, which is constant if they are. */
function derived(
  name: string,
  [a, b]: readonly Scalar[],
  make: (a: number, b: number) => number,
  demand?: Demand,
): Scalar {
  const constant = a.constant !== undefined && b.constant !== undefined;
  return checked(
    name,
    constant ? make(a.constant, b.constant) : (point: Point) => make(a(point), b(point)),
    2,
    demand,
  );
}

function moduliOf(region: ElasticRegion<unknown>, name: string): Moduli {
  requireKeys(name, region, [...REGION_KEYS, 'mu', 'lambda', 'poissonRatio']);
  const mu = checked(`mu of ${name}`, region.mu, 2, POSITIVE);
  if (region.lambda !== undefined && region.poissonRatio === undefined) {
    const given = checked(`lambda of ${name}`, region.lambda, 2);
    const sum = derived(`lambda + mu of ${name}`, [given, mu], (a, b) => a + b, POSITIVE);
    // Reading λ then checks the sum too, and λ counts as constant only if μ is.
    return { mu, lambda: derived(`lambda of ${name}`, [given, sum], (lambda) => lambda) };
  }
  if (region.lambda === undefined && region.poissonRatio !== undefined) {
    const nu = checked(`poissonRatio of ${name}`, region.poissonRatio, 2, POISSON_RATIO);
    return { mu, lambda: derived(`lambda of ${name}`, [mu, nu], (m, n) => (2 * m * n) / (1 - 2 * n)) };
  }
  throw new InputError(`${name} must have either lambda or poissonRatio, and not both`);
}

/** The weight of ∂u[of]/∂x[axis] in the stress T[row][column]. */
function hooke(lambda: number, mu: number, row: number, column: number, of: number, axis: number): number {
  const shears = (row === of && column === axis ? 1 : 0) + (row === axis && column === of ? 1 : 0);
  return (row === column && of === axis ? lambda : 0) + shears * mu;
}

/** −∇·T at a node, expanded by the product rule (Wang, Xia and Wei 2015). */
function navierRows(closure: Closure, node: number, moduli: Moduli): Form[] {
  const { grid } = closure.partition;
  const point = grid.point(node);
  const [lambda, mu] = [moduli.lambda(point), moduli.mu(point)];
  const mixed = mixedDerivative(closure, node);
  if (!mixed) closure.droppedNodes.set(node, 1);
  const rows = [0, 1].map((row) => new Form().addForm(mixed ?? new Form(), -(lambda + mu), 1 - row));
  for (let axis = 0; axis < 2; axis++) {
    const second = closure.derivative(node, axis, 2);
    for (let row = 0; row < 2; row++)
      rows[row].addForm(second, -hooke(lambda, mu, row, axis, row, axis), row);
  }
  if (moduli.lambda.constant !== undefined) return rows;
  const firsts = [0, 1].map((axis) => closure.derivative(node, axis, 1));
  for (let column = 0; column < 2; column++) {
    const slope = (field: Scalar): number =>
      slopeAlong(field, point, AXES[column], SLOPE_STEP * grid.spacing, 2);
    const [lambdaSlope, muSlope] = [slope(moduli.lambda), slope(moduli.mu)];
    for (let term = 0; term < 8; term++) {
      const [row, of, axis] = [term >> 2, (term >> 1) & 1, term & 1];
      rows[row].addForm(firsts[axis], -hooke(lambdaSlope, muSlope, row, column, of, axis), of);
    }
  }
  return rows;
}

async function navierEquation(job: Job, partition: Partition, moduli: readonly Moduli[]): Promise<Equation> {
  const { grid, labels } = partition;
  const nodal = (key: keyof Moduli): Promise<Float64Array> =>
    tabulate(
      job,
      partition,
      moduli.map((own) => own[key]),
      new Float64Array(grid.nodeCount),
    );
  const shear = await nodal('mu');
  const longitudinal = (await nodal('lambda')).map((lambda, node) => lambda + 2 * shear[node]);
  return {
    components: 2,
    reactions: NO_F64,
    principal: (component, axis) => (component === axis ? longitudinal : shear),
    flux({ node, axis, fraction, normal }, region) {
      const point = grid.point(node, axis, fraction);
      const [lambda, mu] = [moduli[region].lambda(point), moduli[region].mu(point)];
      return {
        stiffness: lambda + 2 * mu,
        weight: (row, of, along) =>
          normal[0] * hooke(lambda, mu, row, 0, of, along) + normal[1] * hooke(lambda, mu, row, 1, of, along),
      };
    },
    rows: (closure, node) => navierRows(closure, node, moduli[labels[node]]),
  };
}

export interface Elasticity extends Physics {
  /** xx, yy and xy at a point of a region, from ∂ux/∂x, ∂ux/∂y, ∂uy/∂x and ∂uy/∂y. */
  stress(region: number, point: Point, gradient: ArrayLike<number>): number[];
}

export function elasticity(problem: ProblemOf<Pair, ElasticRegion<unknown>>): Elasticity {
  const { regions } = problem;
  if (problem.box.min.length !== 2)
    throw new InputError('elasticity is two-dimensional: give the box two coordinates');
  const moduli = regions.map((region, index) => moduliOf(region, describeRegion(regions, index)));
  return {
    data: dataOf(problem, (name, field) => checkedPair(name, field ?? [0, 0])),
    equation: (job, _arena, partition) => navierEquation(job, partition, moduli),
    stress(region, point, gradient) {
      const [lambda, mu] = [moduli[region].lambda(point), moduli[region].mu(point)];
      const pressure = lambda * (gradient[0] + gradient[3]);
      return [
        pressure + 2 * mu * gradient[0],
        pressure + 2 * mu * gradient[3],
        mu * (gradient[1] + gradient[2]),
      ];
    },
  };
}
