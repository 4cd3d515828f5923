import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { canKeep, keep, keptPath, readIfPresent } from './kept-files.ts';

/** Runs the command's CommonJS bundle. Loading its modules one by one would take as long as solving a small protein. */
export function runCommand(binFolder: string): void {
  const bundle = join(binFolder, '../command.cjs');
  const cache = keptPath(bundle, 'bytecode');
  const cachedData = readIfPresent(cache);
  const source = readFileSync(bundle, 'latin1');
  // The bytecode keeps this name, so it must not be a path of the machine that built it.
  const script = new Script(source, { filename: 'bjerrum/dist/command.cjs', cachedData });
  // Only functions that have run are compiled, and a solve runs those that most commands need.
  if (!cachedData && process.argv[2] === 'solvate' && !process.argv.includes('--help'))
    process.on('exit', (code) => code === 0 && canKeep(cache) && keep(cache, script.createCachedData()));
  script.runInThisContext()(createRequire(bundle), bundle);
}
