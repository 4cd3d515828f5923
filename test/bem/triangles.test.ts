import { describe, expect, test } from 'vitest';
import { curvedElements } from '../../bem/triangles/elements.ts';
import { planHobi } from '../../bem/triangles/hobi.ts';
import { triangulationOf } from '../../bem/triangles/mesh.ts';
import { planTabi } from '../../bem/triangles/tabi.ts';
import { fittedOrder } from '../../core/convergence.ts';
import { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { solvate, symmetry } from '../../src/index.ts';
import { kirkwoodPotential } from '../../validation/kirkwood.ts';
import { solved } from '../../validation/sharp/solve.ts';
import { chargedSphere, exactEnergy, RADIUS } from '../../validation/sharp/sphere.ts';
import { EXAMPLE } from '../support/cli.ts';

const job = new Job();
const SOURCE = [0.6, 0.8, 0];
const sphere = chargedSphere([SOURCE]);
const relativeError = (found, exact) => Math.abs(found / exact - 1);

describe.each([{ salt: 0 }, { salt: 1, epsIn: 4 }])(
  'a charge off the centre of a sphere, with %o',
  (options) => {
    const model = createModel(options);

    test.each([
      ['tabi', { planner: planTabi }, 0.9, 0.02, 0.05],
      ['tabi with corrections', { planner: planTabi, corrections: true }, 1.6, 4e-3, 0.02],
      ['hobi', { planner: planHobi }, 2, 2e-4, 6e-3],
    ])(
      "%s converges to Kirkwood's energy and potentials, and leaks nothing",
      async (_, run, order, inEnergy, inPotential) => {
        const used = sharedMemory().used;
        const [spacings, errors] = [[0.8, 0.4, 0.2], []];
        const points = [0.4, 1.9, 2.1, 5].map((r) => [0.8 * r, 0, -0.6 * r]);
        for (const spacing of spacings) {
          using result = await solved(sphere, model, { job, spacing, precision: 4e-5, ...run });
          errors.push(relativeError(result.solution.energy, exactEnergy([SOURCE], model)));
          if (spacing > 0.2) continue;
          const { potentials } = await result.solution.sample(Float64Array.from(points.flat()));
          for (const [index, point] of points.entries()) {
            expect(
              relativeError(potentials[index], kirkwoodPotential(RADIUS, model, SOURCE, point)),
            ).toBeLessThan(inPotential);
          }
        }
        expect(fittedOrder(spacings, errors), `${errors}`).toBeGreaterThan(order);
        expect(errors[2]).toBeLessThan(inEnergy);
        expect(sharedMemory().used).toBe(used);
      },
    );

    test.each([false, true])(
      'one leaf block is the whole inverse, with corrections %s',
      async (corrections) => {
        const run = { job, spacing: 0.8, planner: planTabi, leafSize: 500, corrections };
        using result = await solved(sphere, model, run);
        expect(result.solution.convergence.iterations).toBeLessThanOrEqual(model.kappa > 0 ? 2 : 1);
      },
    );
  },
);

test('curved elements have the area of a sphere, and interpolate with less bias than flat blending', async () => {
  using arena = new Arena();
  const { surface } = arena.own(
    await solved(sphere, createModel({ salt: 0 }), { job, spacing: 0.4, planner: planHobi }),
  );
  const mesh = await triangulationOf(surface);
  const { nodes, collocation } = await curvedElements(job, arena, mesh, surface);
  const integral = (of) => nodes.weights.reduce((sum, weight, node) => sum + weight * of(node), 0);
  expect(
    relativeError(
      integral(() => 1),
      4 * Math.PI * RADIUS ** 2,
    ),
  ).toBeLessThan(1e-4);

  const wave = ({ positions }, at) => Math.sin(positions[3 * at] + 0.5 * positions[3 * at + 1]);
  const values = Float64Array.from({ length: collocation.count }, (_, at) => wave(collocation, at));
  const between = arena.f64(nodes.count);
  collocation.interpolate(arena.copy(values), between);
  const around = (node, step) => values[mesh.triangles[node - (node % 3) + ((node + step) % 3)]];
  const linear = (node) => (4 * around(node, 0) + around(node, 1) + around(node, 2)) / 6;
  const biasOf = (at) => Math.abs(integral((node) => (at(node) - wave(nodes, node)) * wave(nodes, node)));
  expect(biasOf((node) => between[node])).toBeLessThan(biasOf(linear) / 3);
});

test('hobi on 20,000 triangles is within 0.03 of the exact potential both ways (Ullah et al. 2024, Table 5)', async () => {
  const at = [
    [1, 0, 0],
    [1, 1, 0],
  ];
  const [{ forward, backward }] = (await symmetry(sphere, { solvers: ['hobi'], at, salt: 0, spacing: 0.087 }))
    .results;
  const exact = kirkwoodPotential(RADIUS, createModel({ salt: 0 }), ...at);
  expect(Math.abs(forward - exact)).toBeLessThan(0.03);
  expect(Math.abs(backward - exact)).toBeLessThan(0.03);
});

test("on 1AJJ at 1 Å tabi has the energy of that paper's Table 3, and hobi a quarter of its error", async () => {
  const run = (options) => solvate(EXAMPLE, { salt: 0, spacing: 1, ...options });
  const [tabi, hobi] = [await run({ solver: 'tabi', threads: 1 }), await run({ solver: 'hobi' })];
  expect(relativeError(tabi.energy.polar, -1208.98)).toBeLessThan(0.015);
  expect(hobi.details.triangles).toBe(tabi.details.triangles);
  expect(relativeError(hobi.energy.polar, -1135)).toBeLessThan(relativeError(tabi.energy.polar, -1135) / 4);
  expect((await run({ solver: 'tabi', threads: 3 })).energy.polar).toBe(tabi.energy.polar);

  const treecode = { openingAngle: 0.8, order: 3, leafSize: 100 };
  const papers = await run({ openingAngle: 0.8, expansionOrder: 3, leafSize: 100 });
  expect(papers).toMatchObject({ solver: 'tabi', details: { treecode } });
  expect(relativeError(papers.energy.polar, tabi.energy.polar)).toBeLessThan(2e-3);

  const improved = await run({ improve: true });
  expect(improved.details.triangles).toBeLessThan(0.9 * tabi.details.triangles);
  expect(relativeError(improved.energy.polar, tabi.energy.polar)).toBeLessThan(0.01);
});

test("tabi is within 1% both ways on the sphere of that paper's Table 4", async () => {
  const at = [
    [1, 0, 0],
    [1, 1, 0],
  ];
  const [row] = (await symmetry(sphere, { solvers: ['tabi'], at, salt: 0, spacing: 0.125 })).results;
  for (const found of [row.forward, row.backward]) expect(relativeError(found, -207.12)).toBeLessThan(0.01);
});
