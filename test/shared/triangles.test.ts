import { expect, test } from 'vitest';
import { solvate } from '../../src/index.ts';
import { referencePath } from '../../validation/references.ts';

test.each([0, 0.15])(
  'the triangle solvers agree with bem on a protein with cavities, at %s M',
  async (salt) => {
    const run = (options) =>
      solvate(referencePath('proteins/benchmark/1fca.pqr'), { salt, spacing: 0.7, ...options });
    const [bem, hobi, tabi] = [
      await run({}),
      await run({ solver: 'hobi' }),
      await run({ corrections: true }),
    ];
    expect([hobi.cavities, tabi.cavities]).toEqual([2, 2]);
    expect(Math.abs(hobi.energy.polar / bem.energy.polar - 1)).toBeLessThan(0.007);
    expect(hobi.convergence.iterations).toBeLessThan(12);
    expect(Math.abs(tabi.energy.polar / bem.energy.polar - 1)).toBeLessThan(0.02);
  },
);
