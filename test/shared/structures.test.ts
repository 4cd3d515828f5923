import { describe, expect, test } from 'vitest';
import { inspect, solvate } from '../../src/index.ts';
import { isOnPath } from '../support/programs.ts';
import { sharedPath } from '../support/shared.ts';

const deposited = (name: string): string => sharedPath(`proteins/deposited/${name}`);

test('an Amber topology gives the energy of its PQR twin', async () => {
  const energyOf = async (name: string) =>
    (await solvate(sharedPath(`proteins/amber/${name}`), { spacing: 0.3 })).energy;
  const [topology, twin] = [await energyOf('2ala.prmtop'), await energyOf('2ala.pqr')];
  // The twin's coordinates are rounded to 0.001 Å.
  expect(topology.polar / twin.polar).toBeCloseTo(1, 3);
  expect(topology.coulomb / twin.coulomb).toBeCloseTo(1, 3);
});

describe.skipIf(!isOnPath('pdb2pqr'))('with pdb2pqr', () => {
  test.each([
    ['1AJJ.pdb', -5, 'CA of CA A 73'],
    ['1A1P.pdb', 1, 'several models'],
    ['1FAS.cif', 4, 'OG1.B of THR A 1'],
    ['1brs.pdb', 4, 'hydrogens'],
  ])('%s gives an energy, and says what was changed', async (name, netCharge, warning) => {
    const { energy, input, warnings } = await solvate(deposited(name), { spacing: 0.8 });
    expect(input.netCharge).toBeCloseTo(netCharge, 6);
    expect(energy.polar).toBeLessThan(-100);
    expect(warnings.join()).toContain(warning);
  });

  test('every atom of 1AJJ is accounted for, and a low pH protonates its acids', async () => {
    const { atoms, changes, netCharge } = await inspect(deposited('1AJJ.pdb'), { ph: 1 });
    const count = (kind: string): number =>
      changes.filter(({ change }) => change === kind).flatMap((each) => each.atoms).length;
    expect(279 + 36 - count('dropped') + count('added')).toBe(atoms);
    expect(netCharge).toBeGreaterThan(0);
  });
});
