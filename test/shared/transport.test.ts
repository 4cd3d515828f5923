import { expect, test } from 'vitest';
import { transport } from '../../src/index.ts';
import { referencePath } from '../../validation/references.ts';

const GRAMICIDIN = referencePath('proteins/channel/1mag.pqr');

test('gramicidin A carries a few pA of cations at 0.2 M and 100 mV', async () => {
  const { current, species, spread, pore, failures } = await transport(GRAMICIDIN, {
    membrane: [-14, 7],
    salt: 0.2,
  });
  expect(current).toBeGreaterThan(0.1);
  expect(current).toBeLessThan(30);
  expect(species[0].current / current).toBeGreaterThan(0.9);
  expect(spread).toBeLessThan(1e-3);
  expect(Math.hypot(...(pore?.axis ?? [9, 9]))).toBeLessThan(0.5);
  expect(failures).toEqual([]);
});

test('the corners of a sweep converge, and the current follows the voltage and the salt', async () => {
  const options = { membrane: [-14, 7], salt: [0.05, 2], voltage: [-200, 200], spacing: 0.9 } as const;
  const [weak, strong] = (await transport(GRAMICIDIN, options)).curves.map(({ points }) => points);
  for (const [at, { current, voltage }] of weak.entries()) {
    expect(current * voltage).toBeGreaterThan(0);
    expect(strong[at].current / current).toBeGreaterThan(1);
  }
});
