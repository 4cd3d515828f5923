import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { outcomeOf, scratchFolder } from '../../support/cli.ts';

/** Runs an example against the built package, in an empty folder. */
async function run(name: string) {
  const cwd = scratchFolder();
  const script = fileURLToPath(new URL(`../../../examples/interface/${name}.js`, import.meta.url));
  const { status, stdout, stderr } = await outcomeOf(spawn(process.execPath, [script], { cwd }));
  expect([status, stderr]).toEqual([0, '']);
  const numbers = (pattern: RegExp): number[] =>
    [...stdout.matchAll(pattern)].map((match) => Number(match[1]));
  return { numbers, file: (file: string): string => readFileSync(join(cwd, file), 'utf8') };
}

test('the wave in a sphere converges at orders 2 and 4', async () => {
  const { numbers, file } = await run('high-order');
  const [second, fourth] = numbers(/fitted order (\S+)/g);
  expect(second).toBeGreaterThan(1.7);
  expect(fourth).toBeGreaterThan(3.5);
  expect(file('sphere.vti')).toContain('WholeExtent="0 26 0 26 0 26"');
  expect(file('sphere.svg')).toContain('u at y = 0');
});

test('the plate of three materials is warm, and is drawn', async () => {
  const { numbers, file } = await run('three-materials');
  expect(numbers(/tip: (\S+)/g)[0]).toBeGreaterThan(0.5);
  expect(file('plate.svg')).toMatch(/^<svg.*data:image\/png.*temperature/s);
});

test('the stiff fibre has the stress of the closed form', async () => {
  const { numbers, file } = await run('elasticity');
  const [ours, exact] = numbers(/(0\.\d{5})/g);
  expect(Math.abs(ours / exact - 1)).toBeLessThan(0.005);
  expect(file('fibre.vtu')).toContain('Name="outer_stress_xy"');
});
