import { expect, test } from 'vitest';
import { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { march } from '../../grid/marching/march.ts';
import type { SplittingName } from '../../grid/marching/names.ts';
import { Stepper } from '../../grid/marching/stepper.ts';
import { createSevenPoint } from '../../grid/seven-point.ts';
import { cube, midpointSphere, REST_AT_CENTRE, UNIT_MODEL } from '../../validation/cases/model-sphere.ts';

const job = new Job({ threads: 1 });
const ROOT_AT_CENTRE = 5.344296;

test.each(REST_AT_CENTRE)('%s comes to rest at %f', async (splitting, expected) => {
  using arena = new Arena();
  const { equation, centre, root } = midpointSphere(arena, 0.5);
  const x = await root(job);
  const outcome = await march(job, equation, x, { splitting, timeStep: 1e-3, tolerance: 1e-4 });
  expect(outcome).toMatchObject({ reason: 'converged', atRest: true });
  expect(Math.abs(x[centre] - expected)).toBeLessThan(1e-4);
});

test('extrapolation removes most of the error', async () => {
  using arena = new Arena();
  const { equation, centre, root } = midpointSphere(arena, 0.5);
  const [plain, extrapolated] = [await root(job), await root(job)];
  const options = { splitting: 'lod-ie1', timeStep: 2e-3, tolerance: 1e-4 } as const;
  const { residual } = await march(job, equation, plain, options);
  await march(job, equation, extrapolated, { ...options, richardson: true });
  expect(residual).toBeGreaterThan(1e-3);
  expect(Math.abs(extrapolated[centre] - ROOT_AT_CENTRE)).toBeLessThan(
    Math.abs(plain[centre] - ROOT_AT_CENTRE) / 10,
  );
});

test.each<[SplittingName, number]>([
  ['adi2', 0.3],
  ['explicit', 0.01],
])('%s with a step of %f is reported as divergent', async (splitting, timeStep) => {
  using arena = new Arena();
  const { equation, start } = midpointSphere(arena, 0.5);
  const { reason } = await march(job, equation, start(1), {
    splitting,
    timeStep,
    tolerance: 1e-6,
    endTime: 400,
  });
  expect(['diverged', 'not-finite']).toContain(reason);
});

function reacted(model: typeof UNIT_MODEL, potential: number, time: number): number {
  using arena = new Arena();
  const system = createSevenPoint(arena, cube(1, 1));
  system.diagonal[13] = 1;
  const x = arena.f64(27).fill(potential);
  arena.own(new Stepper(job, { system, model })).react(x, time);
  return x[13];
}

test.each([
  [1, 0.1, 0.890873734120809],
  [-3, 0.5, -1.23389798021914],
  [20, 0.001, 7.60089842057735],
  [-1e5, 0.01, -5.29832569983276],
  [0.2, 0.3, 2 * Math.atanh(Math.exp(-0.3) * Math.tanh(0.1))],
])('the ions alone take %f in a time of %f to %f', (potential, time, expected) => {
  expect(reacted(UNIT_MODEL, potential, time)).toBeCloseTo(expected, 11);
});

test.each([0.01, -2, 40, -1e5])('a 2:1 salt takes an implicit step from %f', (potential) => {
  const ions = [
    { charge: 2, concentration: 1 },
    { charge: -1, concentration: 2 },
  ];
  const u = reacted(createModel({ thermalEnergy: 1, ions, nonlinear: true }), potential, 0.01);
  expect((u + (0.01 * (Math.exp(u) - Math.exp(-2 * u))) / 3) / potential).toBeCloseTo(1, 9);
});
