// Preparing structures: how long it takes, how it compares with pdb2pqr, and what our ligand charges are worth.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meanOf } from '../core/arrays.ts';
import { Job } from '../core/job.ts';
import { netCharge } from '../core/molecule.ts';
import { fixed, formatCount } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import { solvate } from '../src/index.ts';
import { readStructure, type StructureOptions } from '../src/structure/structure.ts';
import { differencesOf, freeSolv, titrationProteins } from '../validation/preparation.ts';
import { isOnPath } from '../validation/programs.ts';
import { HAS_REFERENCES, referencePath } from '../validation/references.ts';
import { median } from '../validation/tolerances.ts';
import { NO_REFERENCES, skip } from './inputs.ts';
import { fastest, SCRATCH, timeOurs, timeProcess } from './process.ts';

const prepared = async (file: string, options: StructureOptions) =>
  (await readStructure(new Job(), file, options)).molecule;

/** Lysozyme on a cubic lattice of 8 × 8 × 8 places, 50 Å apart. */
function writeLattice(lysozyme: string): string {
  const rows = Array.from({ length: 512 }, (_, copy) =>
    [0, 1, 2].map((axis) => {
      const values = [...[0, 1, 2].map((column) => Number(column === axis)), 50 * ((copy >> (3 * axis)) % 8)];
      return `REMARK 350   BIOMT${axis + 1} ${copy + 1} ${values.map((value) => value.toFixed(5)).join(' ')}\n`;
    }),
  );
  const path = join(SCRATCH, 'lattice.pdb');
  writeFileSync(
    path,
    `REMARK 350 APPLY THE FOLLOWING TO CHAINS: A\n${rows.flat().join('')}${readFileSync(lysozyme, 'utf8')}`,
  );
  return path;
}

export async function preparation(): Promise<void> {
  if (!HAS_REFERENCES) return skip('preparation', NO_REFERENCES);
  const [lysozyme, pqr] = [referencePath('titration/2LZT.pdb'), join(SCRATCH, 'lysozyme.pqr')];
  timeOurs('inspect', lysozyme, '--out', pqr);
  const [before, after] = [pqr, lysozyme].map((file) => fastest(() => timeOurs('inspect', file)));
  const rows = [['what preparing lysozyme adds to a run', fixed(after.seconds - before.seconds)]];
  if (isOnPath('pdb2pqr'))
    rows.push([
      'pdb2pqr on lysozyme',
      fixed(fastest(() => timeProcess('pdb2pqr', ['--ff=PARSE', lysozyme, pqr])).seconds),
    ]);
  const lattice = writeLattice(lysozyme);
  const started = performance.now();
  const { atomCount } = await prepared(lattice, { assembly: '1' });
  rows.push([`an assembly of ${formatCount(atomCount)} atoms`, fixed((performance.now() - started) / 1000)]);
  console.log(table(['', 's'], rows, 1));
}

export async function besidePdb2pqr(): Promise<void> {
  if (!HAS_REFERENCES || !isOnPath('pdb2pqr'))
    return skip('the comparison with pdb2pqr', `${NO_REFERENCES}, or no pdb2pqr`);
  const rows: string[][] = [];
  for (const forceField of ['parse', 'amber', 'charmm'] as const) {
    const gaps: number[] = [];
    let [sizes, tautomers, others] = [0, 0, 0];
    for (const file of titrationProteins()) {
      const [ours, theirs] = [
        await prepared(file, { forceField }),
        await prepared(file, { forceField, prepare: 'pdb2pqr' }),
      ];
      const differences = differencesOf(ours, theirs);
      sizes += Number(
        ours.atomCount !== theirs.atomCount || Math.abs(netCharge(ours) - netCharge(theirs)) > 0.01,
      );
      tautomers += differences.tautomers.length;
      others += differences.others.length;
      const [mine, other] = [await solvate(ours, { spacing: 0.8 }), await solvate(theirs, { spacing: 0.8 })];
      gaps.push(100 * Math.abs(mine.energy.polar / other.energy.polar - 1));
    }
    gaps.sort((one, other) => one - other);
    rows.push([
      forceField,
      ...[sizes, tautomers, others].map(String),
      fixed(median(gaps), 1),
      fixed(gaps.at(-1), 1),
    ]);
  }
  console.log(
    table(
      [
        'force field',
        'other count or charge',
        'other His tautomer',
        'other atoms',
        'energy: median %',
        'worst %',
      ],
      rows,
      1,
    ),
  );
}

export async function hydration(): Promise<void> {
  if (!HAS_REFERENCES) return skip('FreeSolv', NO_REFERENCES);
  const rows: string[][] = [];
  for (const charges of ['file', 'compute'] as const) {
    const errors: number[] = [];
    for (const { name, content, measured } of freeSolv()) {
      const { energy } = await solvate(
        { name: `${name}.mol2`, content },
        { charges, salt: 0, spacing: 0.5, nonpolarModel: 'sasa', threads: 1 },
      );
      errors.push(energy.polar + (energy.nonpolar ?? NaN) - measured);
    }
    rows.push([
      charges,
      String(errors.length),
      fixed(Math.sqrt(meanOf(errors.map((error) => error ** 2)))),
      fixed(meanOf(errors)),
    ]);
  }
  console.log(table(['--charges', 'molecules', 'RMSD, kcal/mol', 'mean error'], rows, 1));
}
