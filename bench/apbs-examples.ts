// npm run apbs-examples [-- [--apbs NODES,…] NAME…].
// Runs the multigrid decks of Debian's apbs-data whose paths hold one of the names, on one thread. With --apbs, APBS
// runs them instead, with so many more nodes along each axis: 0 is the deck as it stands.
import '../src/io/disk/provide.ts';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { fixed, withError } from '../core/text.ts';
import { apbs, InputError } from '../src/index.ts';
import { measured } from '../validation/cases/solve.ts';
import { SCRATCH, timeProcess } from './process.ts';

const EXAMPLES = '/usr/share/apbs/examples';

const textOf = (deck: string): string => readFileSync(join(EXAMPLES, deck), 'utf8').replace(/#.*/g, '');

/** The same boxes, with more nodes in them. */
function finer(deck: string, more: number): string {
  return deck.replace(/\belec\s.*?\bend\b/gs, (block) => {
    const sizes = /\bdime((?:\s+\d+){3})/.exec(block)?.[1].trim().split(/\s+/).map(Number) ?? [];
    const narrowed = (step: string, axis: number): number =>
      (Number(step) * (sizes[axis] - 1)) / (sizes[axis] + more - 1);
    return block
      .replace(/\bdime(?:\s+\d+){3}/, `dime ${sizes.map((size) => size + more).join(' ')}`)
      .replace(/\bgrid\s+(\S+)\s+(\S+)\s+(\S+)/, (_, x, y, z) => `grid ${[x, y, z].map(narrowed).join(' ')}`);
  });
}

function theirs(deck: string, more: number): string {
  cpSync(join(EXAMPLES, dirname(deck)), SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, 'finer.in'), finer(textOf(deck), more));
  const { stdout, cpuSeconds } = timeProcess('apbs', ['finer.in']);
  const last = (pattern: RegExp): number => Number([...stdout.matchAll(pattern)].at(-1)?.[1]);
  const [value, spacing] = [/Global net ELEC energy = (\S+)/g, /Grid spacings: (\S+)/g].map(last);
  return `${fixed(value)} kJ/mol at ${fixed(spacing)} Å, in ${fixed(cpuSeconds, 0)} s of CPU`;
}

async function ours(deck: string): Promise<string> {
  try {
    const { result, seconds } = await measured(() => apbs(join(EXAMPLES, deck), { threads: 1 }));
    const { prints, solvation, written, failures } = result;
    const last = prints.at(-1) ?? solvation.at(-1);
    const found = last ? withError(last.value, last.error, 'kJ/mol') : `${written.length} maps`;
    if (failures.length > 0) process.exitCode = 1;
    return [`${found}, in ${fixed(seconds, 0)} s of CPU`, ...failures].join('; FAILED: ');
  } catch (error) {
    if (!(error instanceof InputError && error.line)) throw error;
    return `refused at line ${error.line}: ${error.reason}`;
  }
}

const { values, positionals } = parseArgs({ options: { apbs: { type: 'string' } }, allowPositionals: true });
const decks = readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.in') && /\bmg-(?:auto|manual|para)\b/.test(textOf(file)))
  .filter((file) => positionals.length === 0 || positionals.some((name) => file.includes(name)));

// Decks write their maps where they run.
process.chdir(SCRATCH);
process.env.OMP_NUM_THREADS = '1';
for (const deck of decks.sort()) {
  if (values.apbs === undefined) console.log(`${deck}: ${await ours(deck)}`);
  for (const more of values.apbs?.split(',') ?? [])
    console.log(`${deck}, +${more}: ${theirs(deck, Number(more))}`);
}
