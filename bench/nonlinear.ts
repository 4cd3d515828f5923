import { fixed } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import type { SolvateResult } from '../src/index.ts';
import { isOnPath } from '../validation/programs.ts';
import { HAS_REFERENCES, moleculeAt, referencePath } from '../validation/references.ts';
import { timeCell } from './cells.ts';
import { NO_REFERENCES, skip } from './inputs.ts';
import { timeApbs } from './peers.ts';
import { timeOurs } from './process.ts';

const SPACING = 0.5;
const PEER_SALT = 0.15;
const SALTS = [
  ['--salt', '0.01'],
  ['--salt', `${PEER_SALT}`],
  ['--salt', '1'],
  ['--ions', '2:0.05,-1:0.1'],
];

/** A DNA duplex by `mib` from a cold start: the nonlinear run against the linear one, and against APBS's `npbe`. */
export async function nonlinear(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the DNA duplex', NO_REFERENCES);
  const file = referencePath('proteins/binding/1d30_monomer1.pqr');
  const solvate = (...flags: string[]) =>
    timeOurs<SolvateResult>('solvate', file, '--solver', 'mib', '--spacing', `${SPACING}`, ...flags);
  const rows = SALTS.map((salt) => {
    const [linear, full] = [solvate(...salt), solvate(...salt, '--nonlinear')];
    const { energy, details } = full.result;
    const times = [timeCell(linear), timeCell(full), fixed(full.seconds / linear.seconds)];
    return [salt.join(' '), ...times, `${details.newtonSteps}`, fixed(energy.polar)];
  });
  console.log(table(['salt', 'linear: s', 'nonlinear: s', 'ratio', 'Newton steps', 'kcal/mol'], rows, 1));

  if (!isOnPath('apbs')) return skip('APBS', 'apbs is not on the PATH');
  const peer = timeApbs(await moleculeAt(file), SPACING, PEER_SALT, 'npbe');
  console.log(`APBS npbe at ${PEER_SALT} M: ${timeCell(peer)} s, ${fixed(peer.energy)} kcal/mol`);
}
