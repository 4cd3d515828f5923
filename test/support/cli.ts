import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** As `npm run build` left it. */
export const COMMAND = fileURLToPath(new URL('../../dist/bin/bjerrum.js', import.meta.url));
export const EXAMPLE = exampleFile('1ajj.pqr');

export function exampleFile(name: string): string {
  return fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
}

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** What a child has printed when it ends. */
export function outcomeOf(child: ChildProcess): Promise<Outcome> {
  const texts = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.setEncoding('utf8').on('data', (chunk) => {
      texts[name] += chunk;
    });
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...texts }));
  });
}

/** Runs the built command, with `input` on its standard input. */
export function bjerrum(
  words: readonly string[],
  { input, ...options }: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<Outcome> {
  const child = spawn(process.execPath, [COMMAND, ...words], options);
  // A command that refuses its options never reads its input.
  child.stdin.on('error', () => undefined).end(input);
  return outcomeOf(child);
}

/** The result of a run with `--json` that must exit 0. */
export async function bjerrumJson(words: readonly string[], options?: Parameters<typeof bjerrum>[1]) {
  const { status, stdout, stderr } = await bjerrum([...words, '--json'], options);
  if (status !== 0) throw new Error(`bjerrum ${words.join(' ')} exited ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** An empty folder that lasts as long as the running test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'bjerrum-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
