import { describe, expect, test } from 'vitest';
import { planBem } from '../../bem/bem.ts';
import { vertexWeights } from '../../bem/weights.ts';
import { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { Random } from '../../core/random.ts';
import { buildShape } from '../../eses/shape.ts';
import { solvate } from '../../src/index.ts';
import { kirkwoodPotential } from '../../validation/kirkwood.ts';
import { moleculeAt, turned } from '../../validation/references.ts';

const job = new Job();
const ball = (position, radius, charge = 0) => ({ position, radius, charge });

async function solved(arena, atoms, options, spacing) {
  const [molecule, model] = [moleculeOf(atoms), createModel(options)];
  const shape = arena.own(await buildShape(job, molecule, model.probe));
  const surface = arena.own(await shape.sample({ origin: [0.013, 0.047, 0.081], spacing }, model));
  const plan = arena.own(await planBem(job, { molecule, surface, model }, { precision: 4e-5 }));
  return { model, surface, plan, solution: arena.own(await plan.solve()) };
}

function expectWithin(found, exact, tolerance) {
  expect(Math.abs(found / exact - 1), `${found} against ${exact}`).toBeLessThan(tolerance);
}

describe.each([{ salt: 0 }, { salt: 0.15 }, { salt: 1, epsIn: 20 }])(
  'a charge off the centre of a sphere, with %o',
  (options) => {
    const source = [0.6, 0.8, 0];
    const atoms = [ball([0, 0, 0], 2), ball(source, 0, 1)];

    test("has Kirkwood's energy, and his potential inside, at the surface and outside", async () => {
      using arena = new Arena();
      const { model, solution } = await solved(arena, atoms, options, 0.16);
      expectWithin(solution.energy, kirkwoodPotential(2, model, source, source) / 2, 3e-4);
      const points = [0.4, 1.7, 1.99, 2.01, 2.3, 5].map((r) => [0.8 * r, 0, -0.6 * r]);
      const { potentials, isReaction } = await solution.sample(Float64Array.from(points.flat()));
      expect([...isReaction]).toEqual([1, 1, 1, 0, 0, 0]);
      for (const [index, point] of points.entries()) {
        expectWithin(potentials[index], kirkwoodPotential(2, model, source, point), 6e-3);
      }
    });
  },
);

test('just under the surface the total, a small difference of large parts, is right on a coarse grid', async () => {
  using arena = new Arena();
  const source = [0.6, 0.8, 0];
  const { model, solution } = await solved(arena, [ball([0, 0, 0], 2), ball(source, 0, 1)], {}, 0.5);
  for (const r of [1.8, 1.98, -1.8]) {
    const point = [0.8 * r, 0, -0.6 * r];
    const coulomb = model.coulombConstant / Math.hypot(...point.map((x, axis) => x - source[axis]));
    const { potentials } = await solution.sample(Float64Array.from(point));
    expectWithin(potentials[0] + coulomb, kirkwoodPotential(2, model, source, point) + coulomb, 0.03);
  }
});

test('the weights of a sphere add up to its area', async () => {
  using arena = new Arena();
  const { surface } = await solved(arena, [ball([0, 0, 0], 1.7, 1)], { salt: 0 }, 0.5);
  expectWithin(
    (await vertexWeights(job, surface)).reduce((sum, weight) => sum + weight),
    4 * Math.PI * 1.7 ** 2,
    3e-4,
  );
});

test('ions 9,000 Å apart are solved as two spheres that barely feel each other', async () => {
  using arena = new Arena();
  const { model, solution } = await solved(
    arena,
    [ball([0, 0, 0], 2, 1), ball([9000, 0, 0], 2, 1)],
    { salt: 0 },
    0.5,
  );
  expectWithin(solution.energy, model.coulombConstant * (1 / 80 - 1) * (1 / 2 + 1 / 9000), 2e-5);
});

describe('an ion afloat in the cavity of a shell', () => {
  // So many atoms on a sphere make a smooth shell from 4 to 8 Å.
  const shell = Array.from({ length: 700 }, (_, index) => {
    const [z, turn] = [1 - (2 * index + 1) / 700, 2.399963229728653 * index];
    return ball(
      [6 * Math.sqrt(1 - z * z) * Math.cos(turn), 6 * Math.sqrt(1 - z * z) * Math.sin(turn), 6 * z],
      2,
    );
  });

  test('has the energy of concentric spheres', async () => {
    using arena = new Arena();
    const { model, surface, solution } = await solved(
      arena,
      [ball([0, 0, 0], 1, 1), ...shell],
      { salt: 0, probe: 1.2 },
      0.45,
    );
    expect(surface.components.map(({ cavity }) => cavity).sort()).toEqual([false, false, true]);
    const [inner, outer] = surface.components
      .map(({ volume }) => Math.cbrt((3 * volume) / (4 * Math.PI)))
      .sort()
      .slice(1);
    expectWithin(
      solution.energy,
      (model.coulombConstant / 2) * (1 / 80 - 1) * (1 - 1 / inner + 1 / outer),
      1e-3,
    );
    expect(solution.convergence.iterations).toBeLessThan(14);
  });
});

test('the energy is quadratic in the charges, on one plan, and nothing leaks', async () => {
  const before = sharedMemory().used;
  {
    using arena = new Arena();
    const atoms = [ball([0, 0, 0], 1.8, 0.5), ball([2, 0.5, 0], 1.5, -0.8)];
    const { plan, solution } = await solved(arena, atoms, {}, 0.4);
    const { positions, charges } = moleculeOf(atoms);
    const tripled = arena.own(
      await plan.solve({ charges: { positions, charges: charges.map((charge) => 3 * charge) } }),
    );
    expectWithin(tripled.energy, 9 * solution.energy, 1e-6);
    const again = arena.own(await plan.solve({ guess: solution }));
    expect(again.convergence.iterations).toBeLessThan(2);
  }
  expect(sharedMemory().used).toBe(before);
});

describe.each(['bem', 'mib'])('%s on 1AJJ', (solver) => {
  const energyOf = async (molecule, options) =>
    (await solvate(molecule, { solver, salt: 0, spacing: 0.7, ...options })).energy.polar;

  test('changes by no more than noise when it is turned or moved, and not at all with the threads', async () => {
    const molecule = await moleculeAt('examples/1ajj.pqr');
    const energy = await energyOf(molecule, { threads: 1 });
    expectWithin(energy, -1135, 5e-3);
    expectWithin(await energyOf(molecule, { threads: 3 }), energy, 1e-9);
    expectWithin(
      await energyOf({ ...molecule, positions: molecule.positions.map((x) => x + 1234.5678) }),
      energy,
      1e-4,
    );
    expectWithin(await energyOf(turned(molecule, new Random(1))), energy, 3e-3);
  });
});
