// MM-PBSA beside Amber's MMPBSA.py on one core, and its memory over a long trajectory.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fixed } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import type { MmpbsaResult } from '../src/index.ts';
import { isOnPath } from '../validation/programs.ts';
import { HAS_REFERENCES, referencePath } from '../validation/references.ts';
import { memoryCell } from './cells.ts';
import { NO_REFERENCES, skip } from './inputs.ts';
import { type Run, SCRATCH, timeOurs, timeProcess } from './process.ts';

const file = (name: string): string => referencePath(`complexes/md/amber/${name}`);

/** Splitting the topology, which we do not need, is not timed. */
function timeAmber(): Run & { total: number } {
  const [complex, receptor, ligand] = [file('complex.prmtop'), 'receptor.prmtop', 'ligand.prmtop'];
  timeProcess('ante-MMPBSA.py', ['-p', complex, '-r', receptor, '-l', ligand, '-n', ':36X']);
  const topologies = ['-cp', complex, '-rp', receptor, '-lp', ligand];
  const run = timeProcess('MMPBSA.py', [
    '-O',
    '-i',
    file('mmpbsa.in'),
    ...topologies,
    '-y',
    file('frames.nc'),
    '-o',
    'amber.dat',
  ]);
  return {
    ...run,
    total: Number(/^DELTA TOTAL +(\S+)/m.exec(readFileSync(join(SCRATCH, 'amber.dat'), 'utf8'))?.[1]),
  };
}

export async function mmpbsa(): Promise<void> {
  if (!HAS_REFERENCES) return skip('MM-PBSA', NO_REFERENCES);
  const flags = ['--coordinates', file('frames.nc'), '--ligand', '36X', '--threads', '1'];
  const ours = timeOurs<MmpbsaResult>('mmpbsa', file('complex.prmtop'), ...flags);
  const runs: [string, Run, number][] = [['bjerrum', ours, ours.result.binding.total]];
  if (isOnPath('MMPBSA.py')) {
    const theirs = timeAmber();
    runs.push(['MMPBSA.py', theirs, theirs.total]);
  } else skip('MMPBSA.py', 'it is not on the PATH');
  const rows = runs.map(([name, run, total]) => [name, fixed(run.cpuSeconds, 1), fixed(total)]);
  console.log(table([`${ours.result.frames.length} frames`, 'CPU s', 'kcal/mol'], rows, 1));
}

/** An XTC file is nothing but its frames, so copies of one make a longer one. */
export async function mmpbsaMemory(): Promise<void> {
  const tenFrames = readFileSync(resolve('examples/peptides.xtc'));
  const rows = [100, 1000].map((frames) => {
    const path = join(SCRATCH, 'long.xtc');
    writeFileSync(path, Buffer.concat(new Array(frames / 10).fill(tenFrames)));
    const flags = [
      '--coordinates',
      path,
      '--chains',
      'A,B',
      '--by-residue',
      '--spacing',
      '1.5',
      '--threads',
      '1',
    ];
    const { peakMemory, cpuSeconds } = timeOurs('mmpbsa', 'examples/peptides.tpr', ...flags);
    return [String(frames), memoryCell(peakMemory), fixed(cpuSeconds, 1)];
  });
  console.log(table(['frames', 'peak memory', 'CPU s'], rows));
}
