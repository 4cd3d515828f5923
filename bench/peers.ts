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

/** APBS's fastest fair setting: one grid, and a second run without solvent. Its energy is in kcal/mol. */
export function timeApbs(
  molecule: Molecule,
  spacing: number,
  salt: number,
  equation: 'lpbe' | 'npbe' = 'lpbe',
): Run & { energy: number } {
  const { min, max } = boundsOf(molecule.positions);
  const size = min.map((low, axis) => 16 * Math.ceil((max[axis] - low + 2 * APBS_MARGIN) / spacing / 16) + 1);
  const ions =
    salt > 0 ? [1, -1].map((charge) => `ion charge ${charge} conc ${salt} radius 0.5`).join(' ') : '';
  const solve = (medium: string): string =>
    `elec mg-manual dime ${size.join(' ')} grid ${spacing} ${spacing} ${spacing} gcent mol 1 mol 1 bcfl sdh ${medium}
     pdie 1 chgm spl0 srfm smol srad 1.4 swin 0.3 sdens 10 temp 298.15 calcenergy total calcforce no end`;
  writePlainPqr(molecule);
  const deck = [
    'read mol pqr molecule.pqr end',
    solve(`${equation} ${ions} sdie 80`),
    solve('lpbe sdie 1'),
    'print elecEnergy 1 - 2 end',
    'quit\n',
  ];
  writeFileSync(join(SCRATCH, 'apbs.in'), deck.join('\n'));
  const run = timeProcess('apbs', ['apbs.in']);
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
