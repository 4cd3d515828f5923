import { expect, test } from 'vitest';
import { moleculeOf, solvate } from '../../../src/index.ts';

const ball = moleculeOf([
  { position: [0, 0, 0], charge: 0, radius: 2 },
  { position: [1, 0, 0], charge: 1, radius: 0 },
]);
/** Kirkwood's series, kcal/mol. */
const EXACT = -109.118487;

test('fourth order is ten times nearer to an off-centre charge in a sphere', async () => {
  const errorAt = async (order: 2 | 4): Promise<number> =>
    Math.abs((await solvate(ball, { solver: 'mib', order, salt: 0, spacing: 0.25 })).energy.polar - EXACT);
  expect(await errorAt(4)).toBeLessThan((await errorAt(2)) / 10);
});

test('fourth order solves the nonlinear equation too', async () => {
  const options = { solver: 'mib', nonlinear: true, salt: 1, spacing: 0.4, margin: 4 } as const;
  const [second, fourth] = [await solvate(ball, options), await solvate(ball, { ...options, order: 4 })];
  expect(fourth.energy.polar / second.energy.polar).toBeCloseTo(1, 2);
});

test('fourth order refuses the other treatments of the charges', async () => {
  const options = { solver: 'mib', order: 4, regularization: 'trilinear', spacing: 0.5 } as const;
  await expect(solvate(ball, options)).rejects.toThrow(/--order 4 only with/);
});
