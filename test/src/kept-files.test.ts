import { spawn } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, EXAMPLE, outcomeOf, scratchFolder } from '../support/cli.ts';

const KEEPS_MACHINE_CODE = Number.parseInt(process.versions.v8, 10) <= 13;

test('the energy is the same as machine code is made, reused, cut short or of other kernels', async () => {
  const dist = join(scratchFolder(), 'dist');
  for (const name of ['bin', 'command.cjs'])
    cpSync(join(dirname(COMMAND), '..', name), join(dist, name), { recursive: true });
  const energy = async () => {
    const words = [join(dist, 'bin/bjerrum.js'), 'solvate', EXAMPLE, '--spacing', '1.2', '--json'];
    const { stdout, stderr } = await outcomeOf(spawn(process.execPath, words));
    expect(stderr).not.toMatch(/error/i);
    return JSON.parse(stdout).energy.polar;
  };
  const first = await energy();
  expect(await energy()).toBe(first);

  const kept = readdirSync(dist).filter((name) => name.endsWith('.machine-code'));
  expect(kept).toHaveLength(KEEPS_MACHINE_CODE ? 1 : 0);
  for (const path of kept.map((name) => join(dist, name))) {
    const whole = readFileSync(path);
    const ofOthers = Buffer.from(whole);
    ofOthers[whole.indexOf('\0asm') + 20] ^= 1;
    for (const content of [whole.subarray(0, whole.length >> 1), ofOthers]) {
      writeFileSync(path, content);
      expect(await energy()).toBeCloseTo(first, 8);
    }
  }
});
