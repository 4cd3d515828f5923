import { expect, test } from 'vitest';
import { createModel } from '../../core/model.ts';
import { COULOMB, formatBytes, MILLIVOLTS_PER_KCAL, perKcal } from '../../core/units.ts';

test('the constants are those of CODATA', () => {
  const { kappa, thermalEnergy } = createModel();
  expect(COULOMB).toBeCloseTo(332.063713, 6);
  expect((kappa ** 2 * 80) / 0.15).toBeCloseTo(8.482714675, 8);
  expect(thermalEnergy * MILLIVOLTS_PER_KCAL).toBeCloseTo(25.6926, 4);
  expect(1 / perKcal('kt', 298.15)).toBeCloseTo(0.59248495, 8);
});

test('salt, kappa and ions are three ways to say one thing', () => {
  const { kappa } = createModel({ salt: 0.15 });
  expect(createModel({ kappa }).salt).toBeCloseTo(0.15, 12);
  const ions = [
    { charge: 2, concentration: 0.05 },
    { charge: -1, concentration: 0.1 },
  ];
  expect(createModel({ ions }).kappa).toBeCloseTo(kappa, 12);
  expect(() => createModel({ ions: ions.slice(1) })).toThrow(/must be neutral/);
  expect(createModel({ salt: 0 })).toMatchObject({ ions: [], kappa: 0 });
});

test('sizes are written as --max-memory takes them', () => {
  expect([200 * 2 ** 20, 1.5 * 2 ** 30, 12].map(formatBytes)).toEqual(['200M', '1.5G', '12']);
});
