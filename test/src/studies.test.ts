import { expect, test } from 'vitest';
import { createModel } from '../../core/model.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { COULOMB } from '../../core/units.ts';
import { InputError, inspect, MemoryError, moleculeOf, solvate } from '../../src/index.ts';
import { chooseMethods } from '../../src/solvers/choose.ts';
import { EXAMPLE } from '../support/cli.ts';

const ball = { position: [0, 0, 0], charge: 1, radius: 2 };
const ion = moleculeOf([ball]);

test("an ion has Born's energy in each unit, and a run frees what it took", async () => {
  const born = (-COULOMB / 4) * (1 - 1 / 80);
  const before = sharedMemory().used;
  for (const [units, perKcal] of [
    ['kcal', 1],
    ['kj', 4.184],
    ['kt', 1 / 0.59248],
  ] as const) {
    const { energy } = await solvate(ion, { spacing: 0.25, salt: 0, units });
    expect(energy.polar / (born * perKcal)).toBeCloseTo(1, 2);
  }
  expect(sharedMemory().used).toBe(before);
});

test('a charge in the solvent is refused by name, and --min-radius is the way out', async () => {
  const molecule = moleculeOf([ball, { position: [2.5, 0, 0], charge: 1, radius: 0 }]);
  await expect(solvate(molecule, { spacing: 0.5 })).rejects.toThrow(/in the solvent: atom 2; .*--min-radius/);
  expect((await solvate(molecule, { spacing: 0.5, minRadius: 1.2 })).energy.polar).toBeLessThan(0);
});

test.each([
  [moleculeOf([]), /no atoms/],
  [moleculeOf([ball, { ...ball, position: [0, Number.NaN, 0] }]), /atom 2: the y coordinate is not a number/],
  [moleculeOf([{ ...ball, radius: -1 }]), /atom 1: the radius is negative/],
  [{ ...ion, atomCount: 2 }, /moleculeOf/],
  [undefined as never, /path of a file/],
])('an unsound molecule is refused (%#)', async (molecule, message) => {
  const error = await inspect(molecule).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a run that does not fit is refused with the finest spacing that does', async () => {
  const error = await solvate(EXAMPLE, { spacing: 0.02, solver: 'bem', maxMemory: '200M' }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(MemoryError);
  const spacing = Number(/--spacing ([\d.]+) would fit/.exec(error.message)?.[1]);
  const predicted = async (at: number) =>
    (await inspect(EXAMPLE, { spacing: at })).memory.bytes.bem / 2 ** 20;
  expect(await predicted(spacing)).toBeLessThanOrEqual(200);
  expect(await predicted(0.88 * spacing)).toBeGreaterThan(200);
});

test('the default solver is the first that fits the model and takes the options', () => {
  const chosen = (model: object, request: object, count = 1) =>
    chooseMethods(createModel(model), request, count).map(({ solver }) => solver.name);
  expect(chosen({}, {})).toEqual(['bem']);
  expect(chosen({}, {}, 2)).toEqual(['bem', 'mib']);
  expect(chosen({}, { margin: 5 })).toEqual(['mib']);
  expect(chosen({}, { margin: 5 }, 2)).toEqual(['bem', 'mib']);
  expect(chosen({ nonlinear: true }, {})).toEqual(['mib']);
  expect(() => chosen({ nonlinear: true }, { solver: 'bem' })).toThrow(/bem .*--nonlinear; use mib/);
  expect(() => chosen({}, { solver: 'bem', margin: 5 })).toThrow(/bem would ignore --margin/);
});

test('an aborted signal stops a run with its reason', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(solvate(EXAMPLE, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
});
