import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** So that a user's project needs no setting for `Disposable`, `Buffer` or `AbortSignal`. */
const PREAMBLE = '/// <reference lib="esnext.disposable" />\n/// <reference types="node" />\n';

function tsc(flags: string): string {
  return execSync(`npx --no-install tsc ${flags}`, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function publicDeclarations(): string[] {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.values<{ types?: string }>(exports).flatMap(({ types }) => types ?? []);
}

/** Compiles the library, and keeps only the declarations that a public one leads to. */
export function buildLibrary(): void {
  tsc('--noCheck -p tsconfig.build.json');
  const entries = publicDeclarations();
  for (const entry of entries) writeFileSync(entry, PREAMBLE + readFileSync(entry, 'utf8'));
  const listed = tsc(`--ignoreConfig --listFilesOnly --module nodenext ${entries.join(' ')}`);
  const reached = new Set(listed.split(/\r?\n/).map((path) => resolve(path)));
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    const path = resolve('dist', name);
    if (path.endsWith('.d.ts') && !reached.has(path)) rmSync(path);
  }
}
