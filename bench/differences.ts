// Binding energies and pKa shifts, beside the commit that `--against` names and beside Amber's pbsa.
import { Random } from '../core/random.ts';
import { fixed } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import { type BindResult, bind } from '../src/index.ts';
import { referenceComplexes } from '../validation/complexes.ts';
import { HAS_REFERENCES, moleculeAt, referencePath, turned } from '../validation/references.ts';
import { otherCommit, timeOther } from './against.ts';
import { memoryCell } from './cells.ts';
import { NO_REFERENCES, nameOf, skip } from './inputs.ts';
import { timePbsa } from './pbsa.ts';
import { geometricMean, type Run, timeOurs } from './process.ts';

const TIMES = ['before: s', 'CPU s', 'now: s', 'CPU s', 'times as fast'];

/** One command now and, if there is another commit, before. */
function timeBoth<Result>(command: string, file: string, ...flags: string[]) {
  const before = otherCommit() ? timeOther(command, file, ...flags) : undefined;
  const now = timeOurs<Result>(command, file, ...flags);
  const speed = before && before.seconds / now.seconds;
  const times = (run: Run | undefined): string[] => [fixed(run?.seconds), fixed(run?.cpuSeconds)];
  return { before, now, speed, cells: [...times(before), ...times(now), fixed(speed)] };
}

/** The default `bind --eps-in 2` of six complexes, beside pbsa's three default runs. */
export async function binding(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the binding energies', NO_REFERENCES);
  const rows: string[][] = [];
  const speeds: number[] = [];
  for (const { file, total, hasLigand } of referenceComplexes()) {
    const { before, now, speed, cells } = timeBoth<BindResult>(
      'bind',
      file,
      '--chains',
      'A,B',
      '--eps-in',
      '2',
    );
    const { binding } = now.result;
    const memories = [before, now].map((run) => memoryCell(run?.peakMemory));
    const pbsa = timePbsa(await moleculeAt(file), ['A', 'B']);
    rows.push([
      nameOf(file),
      fixed(binding.total - total),
      fixed(binding.error),
      ...cells,
      ...memories,
      fixed(pbsa),
    ]);
    if (speed && hasLigand) speeds.push(speed);
  }
  console.log(table(['complex', 'off by', 'bar', ...TIMES, 'memory before', 'now', 'pbsa: CPU s'], rows, 1));
  if (speeds.length > 0) console.log(`\nWith a ligand: ${fixed(geometricMean(speeds))} times as fast.`);
}

/** The same with a Stern layer, which only a grid can hold. */
export async function stern(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the binding energies', NO_REFERENCES);
  const rows = referenceComplexes().map(({ file }) => [
    nameOf(file),
    ...timeBoth('bind', file, ...'--chains A,B --eps-in 2 --stern 2'.split(' ')).cells,
  ]);
  console.log(table(['complex', ...TIMES], rows, 1));
}

/** Lysozyme's Asp66, and the mean over a trajectory. `mmpbsa` has MMPBSA.py's time for the same frames. */
export async function differences(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the pKa shift and the frames', NO_REFERENCES);
  const [acid, base] = ['ASH', 'ASP'].map((state) => referencePath(`proteins/pka/2LZT-${state}66.pqr`));
  const [topology, trajectory] = ['complex.prmtop', 'frames.nc'].map((name) =>
    referencePath(`complexes/md/amber/${name}`),
  );
  const frames = ['--coordinates', trajectory, '--ligand', '36X', '--frames', 'all'];
  const rows = [
    ...['1', '4', '20'].map((eps) => [
      `pka --eps-in ${eps}`,
      ...timeBoth('pka', acid, base, '--eps-in', eps).cells,
    ]),
    ['bind --frames all', ...timeBoth('bind', topology, ...frames).cells],
  ];
  console.log(table(['run', ...TIMES], rows, 1));
}

/** Each complex in five orientations: how often the default bar covers the reference, allowing for its doubt. */
export async function bindingBars(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the bars of binding energies', NO_REFERENCES);
  const rows: string[][] = [];
  for (const { file, total, doubt } of referenceComplexes()) {
    const complex = await moleculeAt(file);
    const runs: { off: number; bar: number }[] = [];
    for (const seed of [1, 2, 3, 4, 5]) {
      const { binding } = await bind(turned(complex, new Random(seed)), { chains: ['A', 'B'], epsIn: 2 });
      runs.push({ off: binding.total - total, bar: Number(binding.error) });
    }
    const covered = runs.filter(({ off, bar }) => Math.abs(off) <= bar + doubt).length;
    rows.push([
      nameOf(file),
      `${covered} of ${runs.length}`,
      ...runs.map(({ off, bar }) => `${fixed(off)} (${fixed(bar)})`),
    ]);
  }
  console.log(table(['complex', 'covered', 'off by (bar)', '', '', '', ''], rows, 1));
}
