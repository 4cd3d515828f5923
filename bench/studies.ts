// What the other models and commands cost, beside the plain solve that each is built on.

import { fixed } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import type { DynamicsResult } from '../src/index.ts';
import { HAS_REFERENCES, referencePath } from '../validation/references.ts';
import { timeCell } from './cells.ts';
import { NO_REFERENCES, skip } from './inputs.ts';
import { fastest, timeOurs } from './process.ts';

const PROTEIN = 'examples/1ajj.pqr';
const MIB = 'solvate --solver mib';
const CHANNEL = '--membrane -14,7 --salt 0.2';

/** A run, and the one that it is held against. */
const PAIRS = [
  ['solvate --dielectric diffuse', MIB],
  ['solvate --dielectric gaussian', MIB],
  ['solvate --dielectric geometric-flow', MIB],
  ['solvate --dielectric field-dependent --salt 0', `${MIB} --salt 0`],
  ['forces', 'solvate'],
  ['forces --salt 0', 'solvate --salt 0'],
  ['forces --solver mib', MIB],
];

function rowOf(file: string, lines: readonly string[]): string[] {
  const [run, plain] = lines.map((line) => {
    const [command, ...flags] = line.split(' ');
    return fastest(() => timeOurs(command, file, ...flags, '--spacing', '0.5'));
  });
  return [...lines, timeCell(run), timeCell(plain), fixed(run.seconds / plain.seconds)];
}

/** At 0.5 Å, on 1AJJ and for the current on gramicidin A. */
export async function studies(): Promise<void> {
  const rows = PAIRS.map((lines) => rowOf(PROTEIN, lines));
  if (HAS_REFERENCES) {
    const lines = [`transport ${CHANNEL} --voltage 100`, `solvate ${CHANNEL} --eps-in 2 --margin 12`];
    rows.push(rowOf(referencePath('proteins/channel/1mag.pqr'), lines));
  } else skip('gramicidin A', NO_REFERENCES);
  console.log(table(['run', 'against', 's', 's', 'ratio'], rows, 2));
}

/** A picosecond of alanine dipeptide at 0.3 Å. */
export async function dynamics(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the dipeptide', NO_REFERENCES);
  const [topology, start] = ['prmtop', 'prmcrd'].map((ending) =>
    referencePath(`proteins/amber/2ala.${ending}`),
  );
  const relaxed = timeOurs('relax', topology, '--coordinates', start, '--out', 'relaxed.pqr');
  const flags = '--coordinates relaxed.pqr --spacing 0.3 --steps 1000'.split(' ');
  const run = timeOurs<DynamicsResult>('dynamics', topology, ...flags);
  const { drift, fluctuation } = run.result;
  const row = [timeCell(relaxed), timeCell(run), fixed(drift), fixed(fluctuation)];
  console.log(table(['relax: s', '1,000 steps: s', 'drift, kcal/mol per ps', 'scatter'], [row]));
}
