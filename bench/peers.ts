import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boundsOf } from '../core/geometry.ts';
import type { Molecule } from '../core/molecule.ts';
import { KJ_PER_KCAL } from '../core/units.ts';
import { type Run, SCRATCH, timeProcess } from './process.ts';

/** Å between the outermost atoms and the edge of APBS's grid. */
const APBS_MARGIN = 8;

function atomLines(
  { atomCount, positions }: Molecule,
  line: (atom: number, position: string) => string,
): string {
  const lines = Array.from({ length: atomCount }, (_, atom) =>
    line(atom, Array.from(positions.subarray(3 * atom, 3 * atom + 3), (x) => x.toFixed(5)).join(' ')),
  );
  return `${lines.join('\n')}\n`;
}

/** A PQR file of bare atoms, which every program reads alike. Returns its path. */
export function writePlainPqr(molecule: Molecule, name = 'molecule.pqr'): string {
  const { charges, radii } = molecule;
  const text = atomLines(
    molecule,
    (atom, position) => `ATOM ${atom + 1} X MOL 1 ${position} ${charges[atom]} ${radii[atom]}`,
  );
  writeFileSync(join(SCRATCH, name), text);
  return join(SCRATCH, name);
}

/** One grid around the molecule, with the `settings` that differ between solves. */
function apbsBlock({ positions }: Molecule, spacing: number, settings: string): string {
  const { min, max } = boundsOf(positions);
  const size = min.map((low, axis) => 16 * Math.ceil((max[axis] - low + 2 * APBS_MARGIN) / spacing / 16) + 1);
  return `elec mg-manual dime ${size.join(' ')} grid ${spacing} ${spacing} ${spacing} gcent mol 1 mol 1 bcfl sdh ${settings}
     pdie 1 chgm spl0 srfm smol srad 1.4 swin 0.3 sdens 10 temp 298.15 calcenergy total calcforce no end`;
}

function apbsSolvent(salt: number): string {
  const ions = salt > 0 ? [1, -1].map((charge) => `ion charge ${charge} conc ${salt} radius 0.5`) : [];
  return [...ions, 'sdie 80'].join(' ');
}

function runApbs(molecule: Molecule, statements: readonly string[]): Run {
  writePlainPqr(molecule);
  writeFileSync(
    join(SCRATCH, 'apbs.in'),
    ['read mol pqr molecule.pqr end', ...statements, 'quit\n'].join('\n'),
  );
  return timeProcess('apbs', ['apbs.in']);
}

/** One solve, and its potential written as a map. */
export function timeApbsMap(molecule: Molecule, spacing: number, salt: number): Run {
  return runApbs(molecule, [apbsBlock(molecule, spacing, `lpbe ${apbsSolvent(salt)} write pot dx apbs-map`)]);
}

/** APBS's fastest fair setting: one grid, and a second run without solvent. Its energy is in kcal/mol. */
export function timeApbs(
  molecule: Molecule,
  spacing: number,
  salt: number,
  equation: 'lpbe' | 'npbe' = 'lpbe',
): Run & { energy: number } {
  const run = runApbs(molecule, [
    apbsBlock(molecule, spacing, `${equation} ${apbsSolvent(salt)}`),
    apbsBlock(molecule, spacing, 'lpbe sdie 1'),
    'print elecEnergy 1 - 2 end',
  ]);
  return { ...run, energy: Number(/Global net ELEC energy = (\S+)/.exec(run.stdout)?.[1]) / KJ_PER_KCAL };
}

/** MSMS on the outer surface, at `density` vertices an Å², writing no files. */
export function timeMsms(molecule: Molecule, density: number): Run & { vertices: number } {
  writeFileSync(
    join(SCRATCH, 'molecule.xyzr'),
    atomLines(molecule, (atom, position) => `${position} ${molecule.radii[atom]}`),
  );
  const run = timeProcess('msms', ['-if', 'molecule.xyzr', '-probe_radius', '1.4', '-density', `${density}`]);
  return {
    ...run,
    vertices: Number(/genus, density\s+\d+\s+(\d+)/.exec(run.stdout)?.[1]),
  };
}
