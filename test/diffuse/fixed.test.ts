import { describe, expect, test } from 'vitest';
import { fittedOrder } from '../../core/convergence.ts';
import { nodeCount } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { moleculeOf, selectAtoms } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { planDiffuse } from '../../diffuse/diffuse.ts';
import { convolutionProfile } from '../../diffuse/fixed/convolution.ts';
import { superGaussianInterior } from '../../diffuse/fixed/super-gaussian.ts';
import { bind, solvate } from '../../src/index.ts';
import { cube, forNodes } from '../../validation/cases/model-sphere.ts';
import {
  blurredBall,
  ION,
  paperModel,
  polynomial,
  radialEnergy,
  radialProfile,
  solveSphere,
  withSuperGaussian,
} from '../../validation/cases/smooth-spheres.ts';
import { cluster, WATER } from './molecules.ts';

const job = new Job({ threads: 1 });
const FIXED = { sampling: 'fixed', kernelWidth: 0.47, precision: 1e-4 } as const;

describe('an analytic profile', () => {
  test('gives the printed trilinear energy, and each printed term of the nonlinear one', async () => {
    const run = { spacing: 1, halfWidth: 10, chargeSource: 'trilinear' } as const;
    const profile = radialProfile(polynomial, 'mean');
    expect((await solveSphere(job, profile, run)).energy).toBeCloseTo(-78.81651, 3);
    const { energy, terms } = await solveSphere(job, profile, { ...run, model: paperModel(true) });
    expect(terms?.fixedCharge).toBeCloseTo(-78.97423, 3);
    expect(terms?.osmotic).toBeCloseTo(-0.08783, 2);
    expect(terms?.mobileCharge).toBeCloseTo(0.19808, 2);
    expect(energy).toBeCloseTo(-78.864, 3);
  });

  test("gives the printed regularised energy with the authors' source", async () => {
    const run = { spacing: 0.8, halfWidth: 10, chargeSource: 'gradient' } as const;
    expect((await solveSphere(job, radialProfile(polynomial, 'mean'), run)).energy).toBeCloseTo(-74.22269, 3);
  });

  test('converges to the radial value at second order', async () => {
    const spacings = [0.8, 0.4];
    const errors: number[] = [];
    for (const spacing of spacings)
      errors.push(
        (await solveSphere(job, radialProfile(polynomial, 'midpoint'), { spacing })).energy + 68.88449,
      );
    expect(fittedOrder(spacings, errors)).toBeGreaterThan(1.7);
    expect(Math.abs(errors[1])).toBeLessThan(0.1);
  });

  test('around a super-Gaussian atom gives the radial value, measured from its own vacuum', async () => {
    const profile = withSuperGaussian(job, radialProfile(polynomial, 'midpoint'));
    const { energy } = await solveSphere(job, profile, { spacing: 0.5, shift: 0.3 });
    expect(Math.abs(energy / -42.81799 - 1)).toBeLessThan(0.002);
  });
});

describe('the maps', () => {
  test('the convolution surface of one atom is the blurred ball', async () => {
    using arena = new Arena();
    const grid = cube(6, 0.4);
    const solute = arena.f32(nodeCount(grid));
    await convolutionProfile(job, ION, 1.5, FIXED).solute(grid, solute);
    const exact = blurredBall(3.5, 0.47);
    for (let steps = 6; steps <= 12; steps++)
      expect(Math.abs(solute[(solute.length - 1) / 2 + steps] - exact(0.4 * steps))).toBeLessThan(0.01);
    expect(solute.every((share) => share >= 0 && share <= 1)).toBe(true);
  });

  test.each([2, 3])(
    'the super-Gaussian interior of order %i is its formula, up to the walls',
    async (gaussianOrder) => {
      using arena = new Arena();
      const [molecule, grid] = [cluster(6, 3), cube(3, 0.6)];
      const interior = arena.f32(nodeCount(grid));
      await superGaussianInterior(job, molecule, 2, { epsGap: 8, gaussianOrder })(grid, interior);
      let largest = 0;
      forNodes(grid, (node, position) => {
        const gap = molecule.radii.reduce((product, radius, atom) => {
          const distance = Math.hypot(
            ...position.map((along, axis) => along - molecule.positions[3 * atom + axis]),
          );
          return product * (1 - Math.exp(-((distance / radius) ** (2 * gaussianOrder))));
        }, 1);
        largest = Math.max(largest, Math.abs(interior[node] - 2 - 6 * gap));
      });
      expect(largest).toBeLessThan(1e-4);
    },
  );
});

describe('the diffuse model', () => {
  test("gives Gauss's potential and field inside, outside and beyond its box", async () => {
    const model = createModel({ salt: 0, probe: 1.5 });
    const lattice = { origin: [0.1, 0.2, 0.15], spacing: 0.5 } as const;
    using plan = await planDiffuse(job, { molecule: ION, model, lattice }, FIXED);
    using solution = await plan.solve();
    const exact = radialEnergy(model, blurredBall(3.5, 0.47), 2, 5);
    expect(Math.abs(solution.energy / exact - 1)).toBeLessThan(0.01);
    const points = Float64Array.of(0.5, 0.3, 0, 0, 6, 0, 0, 0, 40);
    const { isReaction, potentials, gradients } = await solution.sample(points, { gradients: true });
    const bulk = model.coulombConstant / 80;
    expect([...isReaction]).toEqual([1, 0, 0]);
    for (const [point, expected] of [2 * exact, bulk / 6, bulk / 40].entries())
      expect(Math.abs(potentials[point] / expected - 1)).toBeLessThan(0.01);
    expect(Math.abs(gradients[4] / (-bulk / 36) - 1)).toBeLessThan(0.02);
    expect(Math.abs(gradients[8] / (-bulk / 1600) - 1)).toBeLessThan(0.01);
  });

  test('has an error bar that holds the radial value', async () => {
    const { energy, model } = await solvate(ION, {
      dielectric: 'diffuse',
      salt: 0,
      tolerance: 0.01,
      threads: 1,
    });
    expect(model.probe).toBe(1.5);
    const exact = radialEnergy(createModel(), blurredBall(3.5, 0.47), 2, 5);
    expect(Math.abs(energy.polar - exact)).toBeLessThan(Number(energy.error));
  });

  test('keeps the ions out of a Stern layer', async () => {
    const options = { dielectric: 'diffuse', spacing: 0.7, threads: 1 } as const;
    const [dry, salty] = [
      await solvate(ION, { ...options, salt: 0 }),
      await solvate(ION, { ...options, kappa: 0.3, stern: 4 }),
    ];
    const expected = -(332.0637 * 0.3) / (2 * 80 * (1 + 0.3 * 6));
    expect(Math.abs((salty.energy.polar - dry.energy.polar) / expected - 1)).toBeLessThan(0.02);
  });

  test.each(['diffuse', 'gaussian'])('%s does not feel its box', async (dielectric) => {
    const options = { dielectric, spacing: 0.8, threads: 1 };
    const [near, far] = [await solvate(WATER, options), await solvate(WATER, { ...options, margin: 14 })];
    expect(Math.abs(near.energy.polar / far.energy.polar - 1)).toBeLessThan(1e-3);
  });
});

test("the gaussian model closes a binding cycle in its own vacuum, which screens a pair's charges", async () => {
  const pair = moleculeOf([-2, 2].map((x) => ({ position: [x, 0, 0], charge: x / 2, radius: 2 })));
  const parts = [selectAtoms(pair, [0]), selectAtoms(pair, [1])];
  const options = { dielectric: 'gaussian', salt: 0, spacing: 1.2, threads: 1 };
  const [wet, dry] = [await bind(pair, parts, options), await bind(pair, parts, { ...options, epsOut: 1 })];
  expect(wet.binding.polar).toBeCloseTo(wet.complex.polar - wet.parts[0].polar - wet.parts[1].polar, 6);
  expect(dry.binding.polar).toBeCloseTo(0, 6);
  expect(wet.binding.coulomb).toBeCloseTo(dry.binding.total, 6);
  expect(Math.abs(wet.binding.coulomb + 332.0637 / 4)).toBeGreaterThan(5);
});

test("the authors' own scheme gives their printed energy of an ion", async () => {
  const profile = convolutionProfile(job, ION, 1.5, { sampling: 'paper', kernelWidth: 0.47 });
  const { energy } = await solveSphere(job, profile, { spacing: 0.4, halfWidth: 10, expanded: true });
  expect(Math.abs(energy / -67.3895 - 1)).toBeLessThan(1e-3);
});

describe('refusals', () => {
  const bare = moleculeOf([
    { position: [0, 0, 0], charge: 0, radius: 1.5 },
    { position: [2, 0, 0], charge: 1, radius: 0 },
  ]);

  test.each([
    [ION, { dielectric: 'diffuse', sampling: 'paper', spacing: 2 }, /above the probe radius of 1.5 Å/],
    [ION, { dielectric: 'diffuse', sampling: 'paper', tolerance: 0.01 }, /no error bar/],
    [ION, { dielectric: 'gaussian', cavities: 'fill' }, /--cavities/],
    [ION, { dielectric: 'diffuse', epsGap: 4 }, /would ignore --eps-gap/],
    [ION, { dielectric: 'diffuse', operator: 'expanded', nonlinear: true }, /only with --operator flux/],
    [bare, { dielectric: 'gaussian', spacing: 1 }, /atom 2 has radius 0.*--min-radius/],
  ] as const)('case %#', async (molecule, options, message) => {
    await expect(solvate(molecule, options)).rejects.toThrow(message);
  });
});
