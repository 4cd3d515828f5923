// The other programs that tests and the benchmark use where they are installed.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Where the PATH first has a program of one of these names. */
export function programPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

export function isOnPath(program: string): boolean {
  return programPath(program) !== undefined;
}
