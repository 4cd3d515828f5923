import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { cleanUpAtLatestOnExit } from '../at-exit.ts';
import type { Preparation } from '../format.ts';
import { runProgram } from '../program.ts';

/** The time that pdb2pqr gets: this, and a second for every so many atoms. It needs about a tenth. */
const BASE_SECONDS = 120;
const ATOMS_PER_SECOND = 50;

const HOW_TO_INSTALL =
  'it assigns the charges and radii that PDB and mmCIF files lack. Install it (`pip install pdb2pqr` or `apt install pdb2pqr`), or give a PQR file';

/** Those of its warnings that comparing the atoms before and after does not show. */
const TELLING_WARNING = /^WARNING:(Gap in backbone.*|Unable to debump.*|\(.*\)|[NC]-terminal .* neutral)/;

export interface Pdb2pqrOutput {
  readonly pqr: string;
  readonly warnings: readonly string[];
}

/** pdb2pqr logs the cause and then raises an empty exception, or else fails with a plain traceback. */
function causeIn(log: string): string {
  const lines = log.split('\n').filter((line) => line.trim() !== '');
  const critical = lines.find((line) => line.startsWith('CRITICAL:'))?.slice('CRITICAL:'.length);
  const uneven = lines.flatMap(
    (line) => /^WARNING:Residue (.*) has non-integer charge/.exec(line)?.[1] ?? [],
  );
  if (critical?.includes('integral') && uneven.length > 0) {
    return `the force field covers only part of ${[...new Set(uneven)].slice(0, 8).join(', ')}`;
  }
  if (/Unknown format code 'i'/.test(log))
    return 'more than a tenth of the heavy atoms are missing, too many to rebuild';
  return (critical ?? lines.at(-1) ?? 'it gave no reason').trim().replace(/\.$/, '').slice(0, 400);
}

/**
 * Runs pdb2pqr (Dolinsky et al. 2004) on a PDB text, in a temporary folder.
 * @param relabel turns the residues that its messages name into the user's
 */
export async function runPdb2pqr(
  job: Job,
  pdb: string,
  { forceField, ph }: Preparation,
  relabel: (text: string) => string,
): Promise<Pdb2pqrOutput> {
  const folder = mkdtempSync(join(tmpdir(), 'bjerrum-'));
  using _folder = cleanUpAtLatestOnExit(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'in.pdb'), pdb);
  // On its own, --with-ph does nothing.
  const titration = ph === null ? [] : ['--titration-state-method=propka', `--with-ph=${ph}`];
  const args = [`--ff=${forceField.toUpperCase()}`, '--keep-chain', ...titration, 'in.pdb', 'out.pqr'];
  const seconds = Math.round(BASE_SECONDS + pdb.split('\n').length / ATOMS_PER_SECOND);
  // A fixed hash seed fixes the order of Python's sets, and with it the result.
  const environment = { TMPDIR: folder, PYTHONHASHSEED: '0' };
  job.report({ stage: 'assigning charges with pdb2pqr' });
  const { status, stderr } = await runProgram('pdb2pqr', args, {
    ifAbsent: HOW_TO_INSTALL,
    seconds,
    signal: job.signal,
    folder,
    environment,
  });
  if (status !== 0 || !existsSync(join(folder, 'out.pqr'))) {
    throw new InputError(
      `pdb2pqr failed: ${relabel(causeIn(stderr))}; mend the structure, --strip the residue, or try another --force-field`,
    );
  }
  const warnings = stderr.split('\n').flatMap((line) => TELLING_WARNING.exec(line)?.[1] ?? []);
  return {
    pqr: readFileSync(join(folder, 'out.pqr'), 'utf8'),
    warnings: warnings.map((text) => relabel(explain(text))),
  };
}

/** A state that the force field lacks is logged as a bare pair: ('LYS 12 A', 'neutral'). */
function explain(warning: string): string {
  const [, name, number, chain, state] = /^\('(\S+) (\d+) (\S)', '(.*)'\)/.exec(warning) ?? [];
  return state
    ? `${name} ${chain} ${number} would be ${state.toLowerCase()} at this pH, which the force field cannot express; it keeps its standard state`
    : `pdb2pqr: ${warning}`;
}
