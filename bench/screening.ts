// Many poses and many mutants, each beside the single `bind` that it saves.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RESIDUE_OF_LETTER } from '../chemistry/mutate.ts';
import { type Molecule, selectAtoms } from '../core/molecule.ts';
import { Random } from '../core/random.ts';
import { fixed } from '../core/text.ts';
import { pqrLines } from '../formats/pqr/write.ts';
import { table } from '../src/cli/text.ts';
import type { ScanResult, ScreenResult } from '../src/index.ts';
import { HAS_REFERENCES, moleculeAt, referencePath } from '../validation/references.ts';
import { NO_REFERENCES, skip } from './inputs.ts';
import { fastest, type Run, SCRATCH, timeOurs } from './process.ts';

const POSES = 100;
/** Å along each axis, either way. */
const SHIFT = 0.3;

function written(name: string, models: readonly Molecule[]): string {
  const text = models.flatMap((molecule) => [...pqrLines(molecule)]).join('');
  writeFileSync(join(SCRATCH, name), text);
  return join(SCRATCH, name);
}

function measuredMutants(): string {
  const letters = new Map(Object.entries(RESIDUE_OF_LETTER).map(([letter, name]) => [name, letter]));
  const rows = readFileSync(referencePath('complexes/barnase-barstar-alanine.csv'), 'utf8')
    .trim()
    .split('\n');
  const cells = rows.slice(1).map((row) => row.split(','));
  return cells.map(([chain, name, number]) => `${chain}:${letters.get(name)}${number}A`).join(',');
}

export async function screening(): Promise<void> {
  if (!HAS_REFERENCES) return skip('poses and mutants', NO_REFERENCES);
  const [file, barnase] = ['pqr/fkbp-dss.pqr', 'barnase-barstar.pdb'].map((name) =>
    referencePath(`complexes/${name}`),
  );
  const complex = await moleculeAt(file);
  const [receptor, ligand] = ['A', 'B'].map((chain) =>
    selectAtoms(
      complex,
      [...complex.radii.keys()].filter((atom) => complex.labels?.chains[atom] === chain),
    ),
  );
  const random = new Random(1);
  const poses = Array.from({ length: POSES }, () => {
    const shift = [0, 1, 2].map(() => random.between(-SHIFT, SHIFT));
    return { ...ligand, positions: ligand.positions.map((x, at) => x + shift[at % 3]) };
  });
  const screened = timeOurs<ScreenResult>(
    'screen',
    written('receptor.pqr', [receptor]),
    written('poses.pqr', poses),
    '--eps-in',
    '2',
  );
  const split = ['--chains', 'A,D', '--eps-in', '4'];
  const scanned = timeOurs<ScanResult>('scan', barnase, ...split, '--mutate', measuredMutants());
  const rowOf = (name: string, run: Run, one: Run): string[] => [
    name,
    ...[run.seconds, run.cpuSeconds, one.seconds, run.seconds / one.seconds].map((each) => fixed(each)),
  ];
  const rows = [
    rowOf(
      `${screened.result.ranking.length} poses in FKBP`,
      screened,
      fastest(() => timeOurs('bind', file, '--chains', 'A,B', '--eps-in', '2')),
    ),
    rowOf(
      `${scanned.result.mutations.length} mutants of barnase–barstar`,
      scanned,
      timeOurs('bind', barnase, ...split),
    ),
  ];
  console.log(table(['run', 's', 'CPU s', 'one bind: s', 'times that'], rows, 1));
}
