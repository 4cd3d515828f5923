import { InputError } from '../../../core/errors.ts';
import { vec3 } from '../../../core/geometry.ts';
import { Fitter } from '../closure/fit.ts';
import { AXES, describePoint, type Point } from '../fields.ts';
import type { Partition } from '../geometry/partition.ts';

/** One region's solution at a point. */
export interface Sample {
  readonly region: number;
  /** By component. */
  readonly values: number[];
  /** By component and axis. */
  readonly gradient: number[];
}

/** Spacings by which a point may miss the box, for the rounding in its coordinates. */
const BOX_SLACK = 1e-9;

/** Reads a solution between its nodes, from a polynomial fitted to the nodes of one region alone. */
export class Sampler {
  readonly #partition: Pick<Partition, 'grid' | 'labels'>;
  readonly #values: Float64Array;
  readonly #order: number;
  readonly #fitter: Fitter;

  constructor({ grid, labels }: Pick<Partition, 'grid' | 'labels'>, values: Float64Array, order: number) {
    this.#partition = { grid, labels };
    this.#values = values;
    this.#order = order;
    this.#fitter = new Fitter(this.#partition, order);
  }

  /** @param wanted default: the region of the nearest node */
  at(point: Point, wanted?: number): Sample {
    const { grid, labels } = this.#partition;
    const { dimension, spacings, size, strides } = grid;
    const components = this.#values.length / grid.nodeCount;
    const steps = vec3((axis) => ([point.x, point.y, point.z][axis] - grid.origin[axis]) / spacings[axis]);
    if (!steps.every((step, axis) => step >= -BOX_SLACK && step <= size[axis] - 1 + BOX_SLACK)) {
      throw new InputError(`the point ${describePoint(point, dimension)} is not in the box`);
    }
    const node = steps.reduce((sum, step, axis) => sum + Math.round(step) * strides[axis], 0);
    const region = wanted ?? labels[node];
    const place = { region, node, centre: vec3((axis) => steps[axis] - Math.round(steps[axis])) };
    const monomials = [[0, 0, 0], ...AXES.slice(0, dimension)];
    for (let degree = this.#order; degree > 0; degree--) {
      const found = this.#fitter.fit(place, degree, (fit) => fit.coefficients(monomials, components));
      if (!found) continue;
      const byComponent = Array.from({ length: components }, (_, component) =>
        found.map(({ form: { variables, weights } }) =>
          variables.reduce(
            (sum, variable, term) => sum + weights[term] * this.#values[variable + component],
            0,
          ),
        ),
      );
      return {
        region,
        values: byComponent.map(([value]) => value),
        gradient: byComponent.flatMap(([, ...slopes]) => slopes.map((slope, axis) => slope / spacings[axis])),
      };
    }
    throw new InputError(
      `region ${region} has too few nodes near ${describePoint(point, dimension)}; use a finer grid`,
    );
  }
}
