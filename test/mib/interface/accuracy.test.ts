import { expect, test } from 'vitest';
import { circle, errorsOf, refine, solveElasticity, solveElliptic } from '../../../src/interface.ts';
import { cube, differentiated, ellipticProblem } from '../../../validation/interface/manufactured.ts';
import * as wang from '../../../validation/interface/wang-cases.ts';
import { wave } from '../../../validation/interface/waves.ts';
import * as xia from '../../../validation/interface/xia-cases.ts';
import * as yu from '../../../validation/interface/yu-cases.ts';

function named<Case extends { name: string }>(cases: readonly Case[], start: string): Case {
  return cases.filter(({ name }) => name.startsWith(start))[0];
}

test.for([2, 4, 6] as const)(
  "Yu and Wei's ellipsoid, curved outside too, has the printed error at order %i",
  async (order) => {
    const [row] = yu.CASES.filter(({ solution, k }) => solution === 'C' && k === 3);
    const { problem, exact } = yu.problemOf(row);
    // The largest errors lie at the interface, so a tighter box than the paper's leaves them as they are.
    const box = { min: [-4, -3, -3], max: [4, 3, 3] };
    const { maxError } = errorsOf(
      await solveElliptic({ ...problem, box }, { spacing: row.coarsest, order }),
      exact,
    );
    expect(maxError).toBeLessThan(1.5 * (row.printed[order][0] ?? 0));
  },
);

test("a molecular surface is a shape: Yu and Wei's diatom has the printed error", async () => {
  const { problem, exact } = yu.problemOf(yu.CASES[0]);
  expect(errorsOf(await solveElliptic(problem, { spacing: 0.5 }), exact).maxError).toBeCloseTo(0.13, 2);
});

test.for([
  [2, 1.7],
  [4, 3.5],
  [6, 5.3],
] as const)('the error falls at order %i', async ([order, least]) => {
  const { problem, exact } = ellipticProblem(cube(1, 2), [
    {
      shape: circle({ centre: [0.03, 0.11], radius: 0.6 }),
      solution: differentiated(wave(4).value, 2),
      coefficient: 1,
    },
    { solution: differentiated(({ x, y }) => Math.sin(3 * x - 4 * y), 2), coefficient: 80 },
  ]);
  const result = await refine((spacing) => solveElliptic(problem, { spacing, order }), {
    spacings: [1 / 12, 1 / 18, 1 / 27],
    exact,
  });
  expect(result.order, result.table).toBeGreaterThan(least);
});

test('second order holds in the sharp creases between three balls', async () => {
  const { shape, box } = yu.BODIES.threeSpheres;
  const { problem, exact } = ellipticProblem(box, [
    { shape, solution: wave(1), coefficient: 1 },
    {
      solution: differentiated(({ x, y, z }) => Math.sin(0.9 * x + 0.6 * y - 0.8 * z + 0.4), 3),
      coefficient: 80,
    },
  ]);
  const { order, rows, table } = await refine((spacing) => solveElliptic(problem, { spacing }), {
    spacings: [1 / 2, 1 / 3, 1 / 5],
    exact,
  });
  expect(order, table).toBeGreaterThan(1.7);
  expect(rows[2].maxError, table).toBeLessThan(0.02);
});

test.for(['1', '3c', '7', '8'])(
  'case %s of Xia, Zhan and Wei is within three times the printed error',
  async (name) => {
    const row = named(xia.CASES, name);
    const { problem, exact } = xia.problemOf(row);
    expect(errorsOf(await solveElliptic(problem, { cells: 40 }), exact).maxError).toBeLessThan(
      3 * (row.printed[1] ?? 0),
    );
  },
);

test.for(['2c', '3a', '7'])(
  'example %s of Wang, Xia and Wei has about the printed error, in few iterations',
  async (name) => {
    const row = named(wang.CASES, name);
    const { problem, exact } = wang.problemOf(row);
    const solution = await solveElasticity(problem, { cells: row.cells });
    const printed = Math.max(row.printed[0][0], row.printed[1][0]);
    expect(errorsOf(solution, exact).maxError).toBeLessThan(3 * printed);
    expect(solution.convergence.iterations).toBeLessThan(25);
  },
);

test('a stiff inclusion finds its level, in any units', async () => {
  // Outside a heated disc u = −(R² / 2β) ln r, and inside it is all but flat.
  const [unit, radius] = [1e-9, 0.5];
  const outer = (r: number): number => (-(radius ** 2) / 2) * Math.log(r);
  const solution = await solveElliptic(
    {
      box: cube(unit, 2),
      regions: [
        { shape: circle({ radius: radius * unit }), coefficient: 1e-5, source: 1e-12 / unit ** 2 },
        { coefficient: 1e-12 },
      ],
      boundary: ({ x, y }) => outer(Math.hypot(x, y) / unit),
    },
    { cells: 40 },
  );
  expect(solution.sample([0, 0]).values[0]).toBeCloseTo(outer(radius), 3);
});
