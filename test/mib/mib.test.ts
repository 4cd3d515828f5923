import { describe, expect, test } from 'vitest';
import { fittedOrder } from '../../core/convergence.ts';
import { InputError } from '../../core/errors.ts';
import { distance, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { Random } from '../../core/random.ts';
import { solved } from '../../validation/sharp/solve.ts';
import {
  chargedSphere,
  exactEnergy,
  exactField,
  RADIUS,
  solveSphere,
} from '../../validation/sharp/sphere.ts';
import { surfaceErrors } from '../../validation/sharp/surface-errors.ts';

const SOURCES: Vec3[] = [[0.5, -0.3, 0.6]];
const SALTED = createModel({ salt: 0.15 });
const DUMBBELL = moleculeOf([
  { position: [-1.5, 0, 0], charge: 1, radius: 2 },
  { position: [1.6, 0.4, 0.2], charge: -0.4, radius: 1.6 },
]);

describe('the MIB solver', () => {
  test('converges at second order on a Kirkwood sphere with salt', async () => {
    const spacings = [0.6, 0.3, 0.15];
    const rows = [];
    for (const spacing of spacings)
      rows.push(await solveSphere(SOURCES, { spacing, margin: 2, precision: 1e-5 }, SALTED));
    const errors = rows.map(({ error }) => error);
    expect(fittedOrder(spacings, errors), String(errors)).toBeGreaterThan(1.7);
    expect(Math.abs(rows[2].energy / exactEnergy(SOURCES, SALTED) - 1)).toBeLessThan(1e-3);
  });

  test.each([
    { epsIn: 4, epsOut: 4, salt: 1 },
    { epsIn: 80, epsOut: 2, salt: 0 },
  ])('holds for permittivities of $epsIn and $epsOut', async (options) => {
    const model = createModel(options);
    const { energy } = await solveSphere(SOURCES, { spacing: 0.25, precision: 1e-4 }, model);
    expect(Math.abs(energy / exactEnergy(SOURCES, model) - 1)).toBeLessThan(0.01);
  });

  test("gives a Stern layer's share of the Born energy", async () => {
    const ion = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]);
    const model = createModel({ salt: 1, stern: 1.5 });
    using salted = await solved(ion, model, { spacing: 0.4 });
    using bare = await solved(ion, createModel({ salt: 0 }), { spacing: 0.4 });
    const exact = (-model.coulombConstant * model.kappa) / (2 * 80 * (1 + 3.5 * model.kappa));
    expect((salted.solution.energy - bare.solution.energy) / exact).toBeCloseTo(1, 1);
  });

  test.each([0, 0.15])('gives the energy of a far larger box at %s M, within the precision', async (salt) => {
    const model = createModel({ salt, epsIn: 10 });
    using near = await solved(DUMBBELL, model, { spacing: 0.7 });
    using far = await solved(DUMBBELL, model, { spacing: 0.7, margin: 15, precision: 1e-6 });
    using fixed = await solved(DUMBBELL, model, { spacing: 0.7, fixedWalls: true });
    const errorOf = ({ solution }: typeof near): number =>
      Math.abs(solution.energy / far.solution.energy - 1);
    expect(errorOf(near)).toBeLessThan(1e-4);
    expect(errorOf(fixed)).toBeGreaterThan(3 * errorOf(near));
  });

  test('refines its walls with the precision, where they hold much of the energy', async () => {
    const model = createModel({ salt: 0, epsIn: 20 });
    using near = await solved(DUMBBELL, model, { spacing: 0.25, precision: 1e-6 });
    using far = await solved(DUMBBELL, model, { spacing: 0.25, precision: 1e-6, margin: 8 });
    expect(Math.abs(near.solution.energy / far.solution.energy - 1)).toBeLessThan(2e-5);
  });

  test('solves other charges on one plan, reciprocally', async () => {
    using result = await solved(chargedSphere([]), createModel({ salt: 0 }), { spacing: 0.25 });
    expect(result.solution.energy).toBe(0);
    const positions = Float64Array.of(1, 0, 0, 1, 1, 0);
    for (const source of [0, 1]) {
      const charges = Float64Array.of(1 - source, source);
      using solution = await result.plan.solve({ charges: { positions, charges } });
      expect(Math.abs(solution.reactionPotentials[1 - source] / -207.12 - 1)).toBeLessThan(5e-3);
    }
  });

  test('starts from a coarser solution in fewer iterations, to the same energy', async () => {
    using coarse = await solved(DUMBBELL, SALTED, { spacing: 0.5 });
    using fine = await solved(DUMBBELL, SALTED, { spacing: 0.35 });
    using warm = await fine.plan.solve({ guess: coarse.solution });
    expect(warm.convergence.iterations).toBeLessThan(fine.solution.convergence.iterations);
    expect(Math.abs(warm.energy / fine.solution.energy - 1)).toBeLessThan(1e-4);
  });

  test('gives one energy on any number of threads, and leaves no memory behind', async () => {
    const before = sharedMemory().used;
    const energies = [];
    for (const threads of [1, 3]) {
      using result = await solved(DUMBBELL, SALTED, { spacing: 0.4, job: new Job({ threads }) });
      energies.push(result.solution.energy);
    }
    expect(Math.abs(energies[0] / energies[1] - 1)).toBeLessThan(1e-9);
    expect(sharedMemory().used).toBe(before);
  });

  test('names an atom that the grid does not see', async () => {
    const molecule = moleculeOf([
      { position: [0, 0, 0], charge: 0, radius: 2 },
      { position: [8.5, 0.5, 0.5], charge: 1, radius: 0.3 },
    ]);
    const attempt = solved(molecule, SALTED, { spacing: 1, origin: [0, 0, 0] });
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(/atom 2 falls between the nodes/);
  });
});

describe('a MIB solution', () => {
  test('is right on both sides of the surface, between the nodes and beyond the box', async () => {
    using result = await solved(chargedSphere(SOURCES), SALTED, { spacing: 0.2 });
    const random = new Random(3);
    const radii = [0.3, 1.5, 1.9, RADIUS - 1e-3, RADIUS + 1e-3, 2.1, 2.5, 4, 5.2, 9, 30];
    const points = radii.flatMap((radius) =>
      Array.from({ length: 10 }, () => {
        const direction = vec3(() => random.normal());
        return vec3((axis) => (radius * direction[axis]) / Math.hypot(...direction));
      }),
    );
    const samples = await result.solution.sample(Float64Array.from(points.flat()), { gradients: true });
    const exact = exactField(SOURCES, SALTED);
    for (const [index, point] of points.entries()) {
      const where = `at r = ${Math.hypot(...point)}`;
      const beside = (axis: number, step: number) =>
        exact(vec3((each) => point[each] + (each === axis ? step : 0)));
      const gradient = vec3((axis) => (beside(axis, 1e-5) - beside(axis, -1e-5)) / 2e-5);
      expect(samples.isReaction[index], where).toBe(Number(Math.hypot(...point) < RADIUS));
      expect(Math.abs(samples.potentials[index] / exact(point) - 1), where).toBeLessThan(0.01);
      expect(
        distance(pointAt(samples.gradients, index), gradient) / Math.hypot(...gradient),
        where,
      ).toBeLessThan(0.06);
    }
  });

  test('has the potential and its gradient on the surface', async () => {
    const errors = await surfaceErrors(SOURCES, { spacing: 0.25, precision: 1e-4 }, SALTED);
    expect(errors.potentials).toBeLessThan(0.01);
    expect(errors.gradients).toBeLessThan(0.03);
  });
});
