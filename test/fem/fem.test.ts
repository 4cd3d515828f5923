import { expect, test } from 'vitest';
import { pointAt, type Vec3 } from '../../core/geometry.ts';
import { createModel } from '../../core/model.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { elementDomain, solvedByElements } from '../../validation/cases/elements.ts';
import { chargedSphere, exactEnergy, exactField } from '../../validation/sharp/sphere.ts';
import { expectSoundMesh, job } from './support.ts';

const SOURCES: Vec3[] = [[0.5, 0.2, -0.3]];
const RUN = { job, spacing: 0.5, margin: 2 };
const model = createModel();
const errorOf = (ours: number, truth: number): number => Math.abs(ours / truth - 1);

test('tetrahedra conform and fill the box, with nodes on the surface too', async () => {
  const pair = moleculeOf([
    { position: [0, 0, 0], charge: 0, radius: 1.5 },
    { position: [2.1, 0.7, 0.3], charge: 0, radius: 1.2 },
  ]);
  using domain = await elementDomain(job, pair, model, RUN);
  expect(errorOf(await expectSoundMesh(domain.mesh), domain.surface.volume)).toBeLessThan(0.05);
});

test("a sphere's energy, potentials and surface field are Kirkwood's", async () => {
  using result = await solvedByElements(chargedSphere(SOURCES), model, RUN);
  const { solution, surface } = result;
  const exact = exactField(SOURCES, model);
  expect(errorOf(solution.energy, exactEnergy(SOURCES, model))).toBeLessThan(0.003);

  const points = Float64Array.of(0.3, -1, 0.2, 0, 1.99, 0, 0, 2.01, 0, 2, 1, 2, 9, -3, 1);
  const { isReaction, potentials } = await solution.sample(points);
  expect([...isReaction]).toEqual([1, 1, 0, 0, 0]);
  for (const [at, potential] of potentials.entries())
    expect(errorOf(potential, exact(pointAt(points, at)))).toBeLessThan(0.03);

  const values = await solution.surfaceValues?.();
  const { count, normals, positions, weights } = surface.crossings;
  let flux = 0;
  for (let at = 0; at < 3 * count; at++)
    flux += weights[Math.floor(at / 3)] * normals[at] * (values?.gradients[at] ?? Number.NaN);
  expect(errorOf(-model.epsOut * flux, 4 * Math.PI * model.coulombConstant)).toBeLessThan(0.03);
  const outside = pointAt(
    positions.map((x) => 1.000001 * x),
    7,
  );
  expect(errorOf(values?.potentials[7] ?? Number.NaN, exact(outside))).toBeLessThan(0.03);
});

test.each([{ plain: true }, { pseudoTime: true, timeStep: 0.3 }])('%o gives the same energy', async (own) => {
  using result = await solvedByElements(chargedSphere(SOURCES), model, RUN, own);
  expect(errorOf(result.solution.energy, exactEnergy(SOURCES, model))).toBeLessThan(0.02);
});

test.each([{ timeStep: 1e-9 }, { timeStep: 1e-4, endTime: 1000 }])(
  'a march of %o is refused',
  async (own) => {
    const attempt = solvedByElements(chargedSphere(SOURCES), model, RUN, { pseudoTime: true, ...own });
    await expect(attempt).rejects.toThrow(/larger --time-step/);
  },
);

test("an ion's nonlinear energy and its terms are those of a radial solve", async () => {
  const ion = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]);
  using result = await solvedByElements(ion, createModel({ nonlinear: true }), { ...RUN, margin: 3 });
  const { energy, energyTerms } = result.solution;
  expect(errorOf(energy, -82.19891)).toBeLessThan(1e-3);
  expect(errorOf(energyTerms?.mobileCharge ?? Number.NaN, 0.09927)).toBeLessThan(0.05);
  expect(errorOf(energyTerms?.osmotic ?? Number.NaN, -0.08706)).toBeLessThan(0.05);
});

test('the nonlinear part of a 5 e ion converges, though its layer of ions is thinner than an element', async () => {
  const ion = moleculeOf([{ position: [0, 0, 0], charge: 5, radius: 2 }]);
  const errorAt = async (spacing: number): Promise<number> => {
    using linear = await solvedByElements(ion, model, { ...RUN, spacing });
    using full = await solvedByElements(ion, createModel({ nonlinear: true }), { ...RUN, spacing });
    return errorOf(full.solution.energy - linear.solution.energy, -2060.428 + 2054.6812);
  };
  expect(await errorAt(0.5)).toBeLessThan(0.07);
  expect(await errorAt(0.25)).toBeLessThan(0.03);
});

test('a charge that the elements miss is refused', async () => {
  const molecule = moleculeOf([
    { position: [0, 0, 0], charge: 0, radius: 1.5 },
    { position: [6.25, 0.25, 0.25], charge: 1, radius: 0.1 },
  ]);
  await expect(solvedByElements(molecule, model, { ...RUN, origin: [0, 0, 0] })).rejects.toThrow(
    /outside the solute's elements/,
  );
});
