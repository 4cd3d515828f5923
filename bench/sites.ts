// Many sites at once: the site matrix beside the commit that `--against` names, and titrate beside one solvate.
import { fixed, rounded } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import type { InteractionsResult, TitrateResult } from '../src/index.ts';
import { HAS_REFERENCES, referencePath } from '../validation/references.ts';
import { otherCommit, timeOther } from './against.ts';
import { NO_REFERENCES, nameOf, skip } from './inputs.ts';
import { fastest, type Run, timeOurs } from './process.ts';

const timesOf = ({ seconds, cpuSeconds }: Run): string[] => [fixed(seconds), fixed(cpuSeconds)];

export async function sites(): Promise<void> {
  if (!HAS_REFERENCES) return skip('lysozyme', NO_REFERENCES);
  const [commit, lysozyme] = [otherCommit(), referencePath('proteins/pka/2LZT-ASP66.pqr')];
  const rowOf = (name: string, run: Run & { result: InteractionsResult }): string[] => [
    name,
    ...timesOf(run),
    rounded(run.result.asymmetry.rms),
  ];
  const matrices = [rowOf('now', timeOurs('interactions', lysozyme, '--residues', 'charged'))];
  if (commit) matrices.push(rowOf(commit, timeOther('interactions', lysozyme, '--residues', 'charged')));
  console.log(table(['interactions of lysozyme', 's', 'CPU s', 'rms asymmetry'], matrices, 1));

  const titrations = ['titration/2LZT.pdb', 'proteins/large/mache.pqr'].map(referencePath).map((file) => {
    const [run, plain] = [timeOurs<TitrateResult>('titrate', file), fastest(() => timeOurs('solvate', file))];
    return [
      nameOf(file),
      String(run.result.sites.length),
      ...timesOf(run),
      fixed(run.seconds / plain.seconds, 1),
    ];
  });
  console.log(`\n${table(['titrate', 'sites', 's', 'CPU s', 'times solvate'], titrations, 1)}`);
}
