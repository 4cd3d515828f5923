import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { moleculeAt } from '../../validation/references.ts';
import { scratchFolder } from './cli.ts';

export const MSMS = spawnSync('msms', ['-h']).error ? undefined : 'msms';

/** The path of MSMS's mesh of a structure, at `density` vertices an Å². It lasts as long as the running test. */
export async function msmsMesh(file: string, density: number): Promise<string> {
  const cwd = scratchFolder();
  const { positions, radii } = await moleculeAt(file);
  const lines = Array.from(
    radii,
    (radius, at) => `${positions.subarray(3 * at, 3 * at + 3).join(' ')} ${radius}\n`,
  );
  writeFileSync(join(cwd, 'a.xyzr'), lines.join(''));
  execFileSync(MSMS ?? '', `-if a.xyzr -of a -density ${density} -probe_radius 1.4`.split(' '), { cwd });
  return join(cwd, 'a.vert');
}
