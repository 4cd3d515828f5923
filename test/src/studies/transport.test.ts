import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { vec3 } from '../../../core/geometry.ts';
import { Job } from '../../../core/job.ts';
import { moleculeOf } from '../../../core/molecule.ts';
import { potential } from '../../../src/library/potential.ts';
import { transport } from '../../../src/library/transport.ts';
import type { TransportOptions } from '../../../src/studies/transport/transport.ts';
import { ballInFlowError } from '../../../validation/cases/ball-in-flow.ts';
import { transportErrors } from '../../../validation/cases/manufactured-transport.ts';
import { scratchFolder } from '../../support/cli.ts';
import { tube } from '../../support/tube.ts';

/** mV at 298.15 K. */
const THERMAL_VOLTAGE = 25.6926;
const CHANNEL = { membrane: [-4, 4], spacing: 1, margin: 4, salt: 0.2 } as const;

/** An uncharged speck, and a pore as wide as the box. */
const speck = moleculeOf([{ position: [0, 0, 0], charge: 0, radius: 0.6 }]);
const EMPTY = { membrane: [-6, 6], poreRadius: 1000, poreDiffusion: 1, spacing: 1, margin: 8 } as const;

test('an empty box carries the closed-form current, species by species', async () => {
  const ions = [
    { charge: 2, concentration: 0.05 },
    { charge: -1, concentration: 0.1 },
  ];
  const { species, box, conductance, current } = await transport(speck, {
    ...EMPTY,
    ions,
    diffusion: [8e-6, 2e-5],
    voltage: 80,
  });
  for (const { charge, diffusion, lower, current: ours } of species) {
    const exact =
      (9.6485e5 * charge ** 2 * diffusion * lower * box.area * 80) / (THERMAL_VOLTAGE * box.length);
    expect(Math.abs(ours / exact - 1)).toBeLessThan(1e-3);
  }
  expect(conductance).toBeCloseTo((1000 * current) / 80, 6);
});

test.each([0, 1])(
  'a ball resists as Maxwell (1873) has it, to second order, with a Stern layer of %d Å',
  async (stern) => {
    const ball = moleculeOf([{ position: [0, 0, 0], charge: 0, radius: 3 - stern }]);
    const errorAt = async (spacing: number): Promise<number> => {
      const salt = { salt: 0.2, diffusion: [2e-5, 2e-5], voltage: 10 };
      const { current, box } = await transport(ball, {
        ...EMPTY,
        ...salt,
        stern,
        margin: 6 + stern,
        spacing,
      });
      const free = (9.648533e5 * 2 * 2e-5 * 0.2 * box.area * 10) / (THERMAL_VOLTAGE * box.length);
      const filled = (36 * Math.PI) / (box.area * box.length);
      return Math.abs((free / current - 1) / ((1.5 * filled) / (1 - filled)) - 1);
    };
    // Whole faces, as a staircase, would be 20% and 10% off.
    expect(await errorAt(1)).toBeLessThan(0.05);
    expect(await errorAt(0.5)).toBeLessThan(0.015);
  },
);

test("between unequal baths an empty box reverses at Planck's junction potential", async () => {
  const options = {
    ...EMPTY,
    membrane: [-20, 20],
    margin: 2,
    salt: 2,
    upperSalt: 1,
    diffusion: [1e-5, 3e-5],
    voltage: 0,
  } as const;
  const { reversalPotential } = await transport(speck, options);
  expect(Math.abs(Number(reversalPotential) / (0.5 * THERMAL_VOLTAGE * Math.LN2) - 1)).toBeLessThan(0.01);
});

test.each([0, 1])(
  'at rest the solution is the nonlinear Poisson–Boltzmann one, with a Stern layer of %d Å',
  async (stern) => {
    const folder = scratchFolder();
    const { current, profile, box } = await transport(tube(-2), {
      ...CHANNEL,
      stern,
      voltage: [60, 0],
      out: join(folder, 'a.dx'),
    });
    expect(Math.abs(current)).toBeLessThan(1e-6);
    expect(profile).toHaveLength(box.size[2]);
    const text = readFileSync(join(folder, 'a.dx'), 'utf8');
    const origin = /origin (.*)/.exec(text)?.[1].trim().split(/\s+/).map(Number) ?? [];
    const values = text.split('data follows')[1].split('attribute')[0].trim().split(/\s+/).map(Number);
    const [ny, nz] = [box.size[1] - 2, box.size[2]];
    // On the axis: beside the surface, `potential` fits the nodes and does not pass through them.
    const nodes = values
      .map((value, n) => {
        const steps = [Math.floor(n / (ny * nz)), Math.floor(n / nz) % ny, n % nz];
        return { value, position: vec3((axis) => origin[axis] + steps[axis]) };
      })
      .filter(({ position: [x, y, z] }) => Math.hypot(x - 1, y + 2) < 0.6 && Math.abs(z) < 9);
    const options = { ...CHANNEL, stern, epsIn: 2, nonlinear: true, units: 'kt' } as const;
    const { points = [] } = await potential(tube(-2), {
      ...options,
      at: nodes.map(({ position }) => position),
    });
    expect(points.length).toBeGreaterThan(10);
    for (const [index, { value }] of nodes.entries()) expect(points[index].potential).toBeCloseTo(value, 3);
  },
);

test('a negative tube passes cations, with the sign of the voltage, more in more salt, and alike in every plane', async () => {
  const folder = scratchFolder();
  const [out, report] = [join(folder, 'iv.csv'), join(folder, 'iv.html')];
  const result = await transport(tube(-2), { ...CHANNEL, salt: [0.1, 1], voltage: [-150, 150], out, report });
  const [weak, strong] = result.curves.map(({ points }) => points);
  for (const { voltage, currents, current, spread } of [...weak, ...strong]) {
    expect(current * voltage).toBeGreaterThan(0);
    expect(currents[0] / current).toBeGreaterThan(0.7);
    expect(spread).toBeLessThan(1e-4);
  }
  expect(strong[1].current).toBeGreaterThan(weak[1].current);
  const fresh = await transport(tube(-2), { ...CHANNEL, salt: 1, voltage: 150 });
  expect(result.current / fresh.current).toBeCloseTo(1, 3);
  expect(Math.min(...result.profile.flatMap(({ concentrations }) => concentrations))).toBeGreaterThan(0);
  expect(readFileSync(out, 'utf8').trim().split('\n')).toHaveLength(5);
  expect(readFileSync(report, 'utf8')).toContain('Current against salt');
});

test("the paper's relaxation and central fluxes give the same current", async () => {
  const { current } = await transport(tube(-0.5), CHANNEL);
  expect((await transport(tube(-0.5), { ...CHANNEL, coupling: 'relaxation' })).current / current).toBeCloseTo(
    1,
    3,
  );
  expect((await transport(tube(-0.5), { ...CHANNEL, flux: 'central' })).current / current).toBeCloseTo(1, 1);
});

test.each(['normal', 'full'] as const)(
  'the manufactured problem converges at second order with the %s wall',
  async (wall) => {
    const molecule = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 + 1e-6 }]);
    const problem = { molecule, wall, flux: 'central', coupling: 'gummel', scale: 1, mean: 1 } as const;
    const coarse = await transportErrors(new Job(), { ...problem, spacing: 0.4 });
    const fine = await transportErrors(new Job(), { ...problem, spacing: 0.2 });
    for (const [field, error] of fine.entries())
      expect(Math.log2(coarse[field] / error)).toBeGreaterThan(1.8);
  },
);

test('the full wall carries one current through all planes, which nears that of the closed wall', async () => {
  const gapAt = async (spacing: number): Promise<number> => {
    const options = { ...CHANNEL, threads: 1, spacing };
    const { current, spread } = await transport(tube(), { ...options, wall: 'full' });
    expect(spread).toBeLessThan(1e-4);
    return Math.abs(current / (await transport(tube(), options)).current - 1);
  };
  expect(await gapAt(0.5)).toBeLessThan(await gapAt(1));
});

test('the closed wall gives the flow past a ball to second order', async () => {
  const errorAt = (spacing: number): Promise<number> =>
    ballInFlowError(new Job({ threads: 1 }), 'closed', spacing);
  expect(Math.log2((await errorAt(0.5)) / (await errorAt(0.25)))).toBeGreaterThan(1.7);
});

test("at the largest voltage an empty box still follows Ohm's law, and a tube conserves its current", async () => {
  const [low, high] = (await transport(speck, { ...EMPTY, margin: 2, threads: 1, voltage: [50, 1000] }))
    .curves[0].points;
  expect(high.current / low.current).toBeCloseTo(20, 1);
  const { current, spread } = await transport(tube(-2), { ...CHANNEL, threads: 1, voltage: -1000 });
  expect(current).toBeLessThan(0);
  expect(spread).toBeLessThan(1e-4);
});

test('a closed pore is reported with the way out', async () => {
  const plugged = tube(0, 4.5, [{ position: [1, -2, 0], charge: 0, radius: 2.5 }]);
  await expect(transport(plugged, CHANNEL)).rejects.toThrow(/pore is closed.*--probe/);
});

test.each<[TransportOptions, RegExp]>([
  [{ membrane: undefined }, /--membrane/],
  [{ membrane: [4, -4] }, /rising/],
  [{ membrane: [0, 1] }, /too thin/],
  [{ salt: 0 }, /neither bath/],
  [{ diffusion: [1e-5] }, /each of the 2 species/],
  [{ upperIons: [{ charge: 1, concentration: 1 }] }, /same species/],
  [{ map: ['species:3'], out: join(tmpdir(), 'never-written.dx') }, /species:2/],
  [{ stern: 1, wall: 'full' }, /--stern/],
  [{ spacing: 0.01 }, /memory/],
])('%j is refused', async (options, message) => {
  const refusal = transport(tube(), { ...CHANNEL, ...options });
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(InputError);
});
