import { expect, test } from 'vitest';
import { COULOMB } from '../../core/units.ts';
import { interactions, moleculeOf, symmetry } from '../../src/index.ts';
import { PAPER_COULOMB } from '../../validation/sheet.ts';
import { EXAMPLE } from '../support/cli.ts';

const sphere = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]);

// Tables 4 and 7 of Ullah et al. (2024).
test.each([
  {
    name: 'the sphere',
    source: sphere,
    a: [1, 0, 0],
    b: [1, 1, 0],
    spacing: 0.125,
    truth: -207.1242,
    within: 0.002,
  },
  {
    name: '1AJJ',
    source: EXAMPLE,
    a: [-0.169, 7.698, 13.415],
    b: [4.942, 6.666, 12.698],
    spacing: 0.25,
    truth: -59.99,
    within: 0.005,
  },
] as const)(
  'both solvers give $truth both ways on $name',
  async ({ source, a, b, spacing, truth, within }) => {
    const { results, failures } = await symmetry(source, { at: [a, b], spacing, salt: 0 });
    const potentials = results.flatMap(({ forward, backward }) => [forward, backward]);
    expect(potentials).toHaveLength(4);
    for (const potential of potentials) {
      expect(Math.abs((potential * PAPER_COULOMB) / COULOMB / truth - 1)).toBeLessThan(within);
    }
    expect(failures).toEqual([]);
  },
);

test("the asymmetry of 1AJJ's interactions falls as the grid is refined", async () => {
  const gaps: number[] = [];
  for (const spacing of [1, 0.7, 0.4])
    gaps.push((await interactions(EXAMPLE, { sites: 20, spacing })).asymmetry.rms);
  expect(gaps[1]).toBeLessThan(gaps[0]);
  expect(gaps[2]).toBeLessThan(gaps[1]);
});
