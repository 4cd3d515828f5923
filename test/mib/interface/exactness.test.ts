import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/random.ts';
import {
  circle,
  errorsOf,
  halfSpace,
  intersection,
  solveElasticity,
  solveElliptic,
  sphere,
} from '../../../src/interface.ts';
import {
  cube,
  elasticProblem,
  ellipticProblem,
  stressOf,
} from '../../../validation/interface/manufactured.ts';
import { linear } from '../../../validation/interface/waves.ts';
import { POLYNOMIAL_STEP, randomPolynomial, randomShape } from './support.ts';

const ROUNDING = 1e-9;
const EXACTLY = { tolerance: 1e-13 };
const pointOf = (positions: Float64Array, index: number, dimension: number) => {
  const [x, y, z = 0] = positions.subarray(dimension * index, dimension * (index + 1));
  return { x, y, z };
};

describe('a polynomial on each side is reproduced to rounding', () => {
  test.for([
    [2, 2],
    [2, 4],
    [2, 6],
    [3, 2],
    [3, 4],
    [3, 6],
  ] as const)('in %i dimensions at order %i, with its traces', async ([dimension, order]) => {
    const random = new Random(10 * dimension + order);
    const solutions = [0, 1].map(() => randomPolynomial(random, order, dimension));
    // It runs into the box, and is large enough for sixth order on a small grid.
    const shape = sphere({ centre: [0.9, 0.8, 1].slice(0, dimension), radius: 1.33 });
    const { problem, exact } = ellipticProblem(cube(1, dimension), [
      {
        shape,
        solution: solutions[0],
        coefficient: linear(3, [1, -0.5, 0.25]),
        reaction: ({ x }) => 1 + x * x,
      },
      { solution: solutions[1], coefficient: 20 },
    ]);
    const cells = dimension === 2 ? [18, 23] : 10 + 2 * order;
    const solution = await solveElliptic(problem, { ...EXACTLY, cells, order, gradients: dimension === 2 });
    expect(solution.drops.count).toBe(0);
    expect(errorsOf(solution, exact).maxError).toBeLessThan(ROUNDING);

    const { count, positions, inner, outer } = solution.crossings;
    let worst = 0;
    for (let index = 0; index < count; index++) {
      const point = pointOf(positions, index, dimension);
      [inner, outer].forEach(({ values, gradients }, side) => {
        worst = Math.max(worst, Math.abs(values[index] - solutions[side].value(point)));
        for (let axis = 0; axis < dimension; axis++) {
          worst = Math.max(
            worst,
            Math.abs(gradients[dimension * index + axis] - solutions[side].slope(point, axis)),
          );
        }
      });
    }
    solution.gradients.forEach((slope, at) => {
      const node = Math.floor(at / dimension);
      worst = Math.max(
        worst,
        Math.abs(slope - solutions[solution.regions[node]].slope(solution.grid.point(node), at % dimension)),
      );
    });
    expect(worst).toBeLessThan(100 * ROUNDING);

    const place = [0.21, -0.13, 0.37].slice(0, dimension);
    const point = pointOf(Float64Array.from(place), 0, dimension);
    const { region, values, gradient } = solution.sample(place);
    expect(values[0]).toBeCloseTo(solutions[region].value(point), 8);
    expect(gradient[1]).toBeCloseTo(solutions[region].slope(point, 1), 7);
  });

  test('in a layer that is thinner than a cell, between two other materials', async () => {
    const random = new Random(3);
    const below = (height: number) => halfSpace({ point: [0, height], normal: [-0.3, 1] });
    const { problem, exact } = ellipticProblem(cube(1, 2), [
      { shape: below(0.01), solution: randomPolynomial(random, 1, 2), coefficient: 1 },
      { shape: below(0.03), solution: randomPolynomial(random, 1, 2), coefficient: 0.01 },
      { solution: randomPolynomial(random, 1, 2), coefficient: 7 },
    ]);
    const solution = await solveElliptic(problem, { ...EXACTLY, cells: 16 });
    expect(errorsOf(solution, exact).maxError).toBeLessThan(ROUNDING);
    // The layer has too few nodes for its curvature, and says so.
    expect(solution.drops.byOrder[1]).toBeGreaterThan(10);
    for (const { x, y } of solution.drops.places) expect(Math.abs(y - 0.3 * x - 0.02)).toBeCloseTo(0.01, 9);
  });

  test('in elasticity with variable moduli and three materials, stresses included', async () => {
    const random = new Random(4);
    const shapes = [
      intersection(circle({ radius: 0.7 }), halfSpace({ normal: [1, 0.2] })),
      circle({ radius: 0.7 }),
    ];
    const solids = [5, 0.4, 1].map((scale, region) => ({
      shape: shapes[region],
      displacement: [randomPolynomial(random, 2, 2).value, randomPolynomial(random, 2, 2).value] as const,
      mu: linear(3 * scale, [scale, -scale, 0]).value,
      lambda: linear(2 * scale, [0, scale, 0]).value,
    }));
    const { problem, exact } = elasticProblem(cube(1, 2), solids, POLYNOMIAL_STEP);
    const solution = await solveElasticity(problem, { ...EXACTLY, cells: [21, 18] });
    expect(solution.drops.count).toBe(0);
    expect(errorsOf(solution, exact).maxError).toBeLessThan(ROUNDING);
    const { grid, crossings } = solution;
    const parts = [
      [0, 0],
      [1, 1],
      [0, 1],
    ];
    for (const side of [solution, crossings.inner, crossings.outer]) {
      const errors = side.stresses.map((stress, at) => {
        const index = Math.floor(at / 3);
        const point = side === solution ? grid.point(index) : pointOf(crossings.positions, index, 2);
        const [row, column] = parts[at % 3];
        return Math.abs(stress - stressOf(solids[side.regions[index]], point, row, column, POLYNOMIAL_STEP));
      });
      expect(Math.max(...errors)).toBeLessThan(100 * ROUNDING);
    }
  });
});

describe('random placements, half of them through nodes, are solved', () => {
  const CELLS = 16;
  /** Where the order drops, the error is that of a coarse grid; the solutions are of size 1. */
  const bound = (drops: number): number => (drops > 0 ? 0.3 : ROUNDING);
  const shapesOf = (random: Random, seed: number, dimension: number) => {
    const count = seed % 3 === 0 ? 2 : 1;
    const snap = seed & 8 ? 2 / CELLS : 0;
    return [
      ...Array.from({ length: count }, (_, at) => randomShape(random, seed + 3 * at, dimension, snap)),
      undefined,
    ];
  };

  /** @param decades how far the coefficients lie from 1 */
  async function solveRandom(seed: number, dimension: number, order: 2 | 4 | 6, decades: number) {
    const random = new Random(seed);
    const materials = shapesOf(random, seed, dimension).map((shape) => ({
      shape,
      coefficient: 10 ** random.between(-decades, decades),
      solution: randomPolynomial(random, order, dimension),
    }));
    const { problem, exact } = ellipticProblem(cube(1, dimension), materials);
    const solution = await solveElliptic(problem, { ...EXACTLY, cells: CELLS, order });
    expect(solution.crossings.inner.gradients.every(Number.isFinite), `seed ${seed}`).toBe(true);
    return { error: errorsOf(solution, exact).maxError, drops: solution.drops.count };
  }

  test.for([
    [2, 2, 0, 32],
    [2, 4, 0, 16],
    [2, 6, 6, 12],
    [3, 2, 6, 15],
    [3, 4, 8, 11],
  ] as const)('in %i dimensions at order %i', async ([dimension, order, first, end]) => {
    for (let seed = first; seed < end; seed++) {
      const { error, drops } = await solveRandom(seed, dimension, order, 1);
      expect(error, `seed ${seed}`).toBeLessThan(bound(drops));
    }
  });

  test.for([
    [4, 1098],
    [6, 1005],
  ] as const)('at order %i where rounding keeps the residual above the tolerance', async ([order, seed]) => {
    const { error, drops } = await solveRandom(seed, 2, order, 2);
    expect(error).toBeLessThan(bound(drops));
  });

  test('in elasticity', async () => {
    for (let seed = 4; seed < 14; seed++) {
      const random = new Random(seed);
      const solids = shapesOf(random, seed, 2).map((shape) => {
        const mu = 10 ** random.between(-1, 1);
        const displacement = [
          randomPolynomial(random, 2, 2).value,
          randomPolynomial(random, 2, 2).value,
        ] as const;
        return { shape, mu, lambda: mu * random.between(0, 3), displacement };
      });
      const { problem, exact } = elasticProblem(cube(1, 2), solids, POLYNOMIAL_STEP);
      const solution = await solveElasticity(problem, { ...EXACTLY, cells: CELLS });
      expect(errorsOf(solution, exact).maxError, `seed ${seed}`).toBeLessThan(bound(solution.drops.count));
      expect(solution.stresses.every(Number.isFinite), `seed ${seed}`).toBe(true);
    }
  });
});
