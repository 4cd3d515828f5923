import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { solvate } from '../../src/index.ts';
import { exactCases, referenceEnergies } from '../../validation/references.ts';

const proteins = referenceEnergies().map((entry) => ({ ...entry, name: basename(entry.file) }));

test.each(proteins)(
  'bem at 0.5 Å gives the energy of $name, and its salt share',
  async ({ file, saltFree, salted }) => {
    const energyAt = async (salt) =>
      (await solvate(file, { solver: 'bem', spacing: 0.5, salt })).energy.polar;
    const [without, withSalt] = [await energyAt(0), await energyAt(0.15)];
    expect(Math.abs(without - saltFree)).toBeLessThan(Math.max(0.003 * -saltFree, 1.5));
    expect(Math.abs(withSalt - without - (salted - saltFree))).toBeLessThan(
      Math.max(0.15 * (saltFree - salted), 0.15),
    );
  },
);

test.each(exactCases().filter(({ depth }) => depth >= 1))(
  'bem is within 0.2% on $name',
  async ({ name, file, model, energy }) => {
    const spacing = /r6|r10|globule/.test(name) ? 0.25 : 0.125;
    const { polar } = (await solvate(file, { solver: 'bem', spacing, ...model })).energy;
    expect(Math.abs(polar / energy - 1)).toBeLessThan(0.002);
  },
);

test('the default run covers the reference energies, and no error is over twice the tolerance', async () => {
  let covered = 0;
  for (const { file, salted } of proteins) {
    const { polar, error } = (await solvate(file)).energy;
    expect(Math.abs(polar / salted - 1)).toBeLessThan(0.004);
    expect(error).toBeLessThanOrEqual(0.002 * -polar);
    if (Math.abs(polar - salted) <= error + 0.0005 * -salted) covered++;
  }
  expect(covered / proteins.length).toBeGreaterThanOrEqual(0.93);
});
