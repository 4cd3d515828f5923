import { expect, test } from 'vitest';
import type { Vec3 } from '../../../core/geometry.ts';
import { createModel } from '../../../core/model.ts';
import { type Molecule, moleculeOf } from '../../../core/molecule.ts';
import { pka } from '../../../src/index.ts';
import { kirkwoodPotential } from '../../../validation/kirkwood.ts';

const MEDIUM = { epsIn: 10, salt: 0.1 };
const MODEL = createModel(MEDIUM);
const [RADIUS, SITE_RADIUS] = [5, 1.5];
const SITE: Vec3 = [2, 0, 1];

/** Tanford and Kirkwood's protein: a ball that holds a site and one more charge. */
function protein(siteCharge: number, other: Vec3 = [-1, 1, 0], otherCharge = 1): Molecule {
  const atoms = moleculeOf([
    { position: [0, 0, 0], charge: 0, radius: RADIUS },
    { position: SITE, charge: siteCharge, radius: SITE_RADIUS },
    { position: other, charge: otherCharge, radius: 1 },
  ]);
  const labels = {
    names: ['S', 'O', 'N'],
    residueNames: ['SPH', siteCharge < 0 ? 'ASP' : 'ASH', 'LYS'],
    residueNumbers: ['1', '2', '3'],
    chains: ['', '', ''],
  };
  return { ...atoms, labels };
}

const reaction = (source: Vec3, point: Vec3): number => kirkwoodPotential(RADIUS, MODEL, source, point);
const inPk = (kcal: number): number => kcal / (MODEL.thermalEnergy * Math.LN10);

/** Of an acid beside a charge of +1 at `other`. */
function exactShift(other: Vec3): number {
  const alone = kirkwoodPotential(SITE_RADIUS, MODEL, [0, 0, 0], [0, 0, 0]);
  const direct =
    MODEL.coulombConstant / (MODEL.epsIn * Math.hypot(...other.map((x, axis) => x - SITE[axis])));
  return inPk((reaction(SITE, SITE) - alone) / 2 - reaction(other, SITE) - direct);
}

test('the exact shift in a sphere is within the bar', async () => {
  const { pka: found, site } = await pka([protein(0), protein(-1)], { ...MEDIUM, modelPka: 4 });
  expect(site).toBe('ASH 2');
  expect(found.error).toBeLessThanOrEqual(0.05);
  expect(Math.abs(found.shift - exactShift([-1, 1, 0]))).toBeLessThan(Number(found.error));
  expect(found.value).toBe(4 + found.shift);
});

test('the states may come in either order, and the model compound as structures', async () => {
  const alone = (charge: number): Molecule =>
    moleculeOf([{ position: [9, 9, 9], charge, radius: SITE_RADIUS }]);
  const sources = [protein(-1), protein(0), alone(0), alone(-1)];
  const { pka: found, ionisation } = await pka(sources, {
    ...MEDIUM,
    solver: 'mib',
    spacing: 0.5,
    units: 'kt',
  });
  expect(found).toEqual({ shift: expect.closeTo(exactShift([-1, 1, 0]), 1), error: null });
  expect(ionisation.difference.total).toBeCloseTo(found.shift * Math.LN10, 9);
  expect(ionisation.protein.total - ionisation.model.total).toBeCloseTo(ionisation.difference.total, 9);
});

test('a charge that moves with the proton counts in full, unless only the site is asked for', async () => {
  const [before, after]: Vec3[] = [
    [0, 0, 0],
    [-3, 0, 0],
  ];
  const sources = [protein(0, before), protein(-1, after)];
  const whole = await pka(sources, { ...MEDIUM, spacing: 0.5 });
  const siteOnly = await pka(sources, { ...MEDIUM, spacing: 0.5, siteOnly: true });
  const moving = inPk((reaction(after, after) - reaction(before, before)) / 2);
  expect(whole.warnings).toContainEqual(expect.stringContaining('outside the site, in LYS 3'));
  expect(siteOnly.pka.shift).toBeCloseTo(exactShift(after), 1);
  expect(whole.pka.shift - siteOnly.pka.shift).toBeCloseTo(moving, 1);
});

test.each([
  ['one state twice', [protein(0), protein(0)], {}, /differ by 0.00 e, not by one proton's/],
  ['three structures', [protein(0), protein(-1), protein(0)], {}, /give two structures/],
  ['a proton over two residues', [protein(0), protein(-0.5, undefined, 0.5)], {}, /differ in ASH 2, LYS 3/],
  ['a wrong site', [protein(0), protein(-1)], { site: ['3'] }, /--site 3 does not gain the proton/],
])('%s is refused', async (_, sources, options, message) => {
  await expect(pka(sources, options)).rejects.toThrow(message);
});
