// The default energy and map, beside those of the commit that `--against` names.
import { fixed } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import { isOnPath } from '../validation/programs.ts';
import { HAS_REFERENCES, moleculeAt, referencePath } from '../validation/references.ts';
import { otherCommit, timeOther } from './against.ts';
import { benchmarkProteins, largeProteins, nameOf, skip } from './inputs.ts';
import { timeApbsMap } from './peers.ts';
import { fastest, geometricMean, type Run, timeOurs } from './process.ts';

interface Pair {
  readonly name: string;
  readonly now: Run;
  readonly before: Run;
}

function pairOf(repeat: (run: () => Run) => Run, command: string, file: string, ...flags: string[]): Pair {
  return {
    name: `${command} ${nameOf(file)}`,
    before: repeat(() => timeOther(command, file, ...flags)),
    now: repeat(() => timeOurs(command, file, ...flags)),
  };
}

const speedOf = ({ now, before }: Pair): number => before.seconds / now.seconds;

export async function defaultRun(): Promise<void> {
  const commit = otherCommit();
  if (!commit) return skip('the default run beside another commit', '--against names none');
  const once = (run: () => Run): Run => run();
  const small = benchmarkProteins().map(({ file }) => pairOf(fastest, 'solvate', file));
  const large = largeProteins().map((file) => pairOf(once, 'solvate', file));
  const mapped = HAS_REFERENCES ? referencePath('proteins/pka/2LZT-ASP66.pqr') : 'examples/1ajj.pqr';
  const rows = [...small, ...large, pairOf(once, 'potential', mapped, '--out', 'map.dx')].map((pair) => [
    pair.name,
    ...[pair.before, pair.now].flatMap(({ seconds, cpuSeconds }) => [fixed(seconds), fixed(cpuSeconds)]),
    fixed(speedOf(pair)),
  ]);
  console.log(table(['run', `${commit}: s`, 'CPU s', 'now: s', 'CPU s', 'times as fast'], rows, 1));
  console.log(`\nOn the benchmark proteins: ${fixed(geometricMean(small.map(speedOf)))} times as fast.`);
  if (!isOnPath('apbs')) return skip("APBS's map", 'apbs is not on the PATH');
  console.log(`APBS's map at 0.5 Å: ${fixed(timeApbsMap(await moleculeAt(mapped), 0.5, 0.15).seconds)} s.`);
}
