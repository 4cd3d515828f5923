import { spawn } from 'node:child_process';
import {
  chmodSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { bjerrum, COMMAND, EXAMPLE, outcomeOf, scratchFolder } from '../../support/cli.ts';

const MAP = ['potential', EXAMPLE, '--spacing', '1.2', '--out', 'old.dx'];

function folderWithOldMap(): string {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'old.dx'), 'old');
  return folder;
}

function expectOnlyTheOldMap(folder: string): void {
  expect(readdirSync(folder)).toEqual(['old.dx']);
  expect(readFileSync(join(folder, 'old.dx'), 'utf8')).toBe('old');
}

/** Runs the command under a limit of the shell's. */
function underLimit(limit: string, words: readonly string[], options = {}) {
  return outcomeOf(
    spawn('bash', ['-c', `ulimit ${limit}; exec "$@"`, '-', process.execPath, COMMAND, ...words], options),
  );
}

describe.skipIf(process.platform === 'win32')('a signal (needs POSIX)', () => {
  test('Ctrl-C during a solve stops it, and leaves no file', async () => {
    const cwd = scratchFolder();
    const words = ['interactions', '-', '--sites', '200', '--threads', '1', '--out', 'pairs.csv'];
    const child = spawn(process.execPath, [COMMAND, ...words], { cwd });
    // More than a pipe holds, so the write ends only once the command is reading.
    const input = `${'REMARK padding\n'.repeat(40_000)}${readFileSync(EXAMPLE)}`;
    await new Promise<void>((resolve) => child.stdin.end(input, resolve));
    await setTimeout(300);
    child.kill('SIGINT');
    expect(await outcomeOf(child)).toEqual({ status: 130, stdout: '', stderr: 'bjerrum: interrupted\n' });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('Ctrl-C stops a command that waits for its input', async () => {
    const child = spawn(process.execPath, [COMMAND, 'solvate', '-']);
    await new Promise((resolve) => child.stdin.write('REMARK padding\n'.repeat(40_000), resolve));
    child.kill('SIGINT');
    expect(await outcomeOf(child)).toEqual({ status: 130, stdout: '', stderr: 'bjerrum: interrupted\n' });
  });

  test('termination half-way through a file leaves the old one, and nothing else', async () => {
    const cwd = folderWithOldMap();
    const child = spawn(process.execPath, [COMMAND, ...MAP, '--map-spacing', '0.25'], { cwd });
    const outcome = outcomeOf(child);
    const sizeOf = (name) => statSync(join(cwd, name), { throwIfNoEntry: false })?.size ?? 0;
    while (child.exitCode === null && !readdirSync(cwd).some((name) => sizeOf(name) > 1000))
      await setTimeout(5);
    child.kill('SIGTERM');
    expect(await outcome).toEqual({ status: 143, stdout: '', stderr: 'bjerrum: interrupted\n' });
    expectOnlyTheOldMap(cwd);
  });
});

describe.skipIf(process.platform !== 'linux')('the system (needs Linux)', () => {
  test('a full disk is named, and a device is not replaced', async () => {
    const cwd = scratchFolder();
    symlinkSync('/dev/full', join(cwd, 'old.dx'));
    const { status, stderr } = await bjerrum(MAP, { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: old\.dx: cannot be written: the disk is full[^\n]*\n$/);
    expect(lstatSync(join(cwd, 'old.dx')).isSymbolicLink()).toBe(true);
  });

  test('room that runs out half-way leaves the old file', async () => {
    const cwd = folderWithOldMap();
    const { status, stderr } = await underLimit('-f 20', MAP, { cwd });
    expect([status, stderr]).toEqual([
      2,
      'error: old.dx: cannot be written: it is larger than the system allows\n',
    ]);
    expectOnlyTheOldMap(cwd);
  });

  test('a full disk under standard output is named', async () => {
    const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
    const { status, stderr } = await outcomeOf(
      spawn(process.execPath, [COMMAND, 'inspect', EXAMPLE], { stdio }),
    );
    expect([status, stderr]).toEqual([2, 'error: the output is incomplete: the disk is full\n']);
  });

  test('a folder that not even root can write to is found before the input is read', async () => {
    const { status, stderr } = await bjerrum(['potential', 'absent.pqr', '--out', '/proc/a.dx']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: \/proc\/a\.dx: cannot be written: [^\n]*another place\n$/);
  });

  test.skipIf(process.arch !== 'x64')(
    'a limit on address space is named, and its way out works',
    async () => {
      const words = ['solvate', EXAMPLE, '--spacing', '1.2', '--threads', '2'];
      const refused = await underLimit('-v 4000000', words);
      // Later versions of Node find the way out by themselves.
      if (refused.status === 0) return expect(refused.stdout).toMatch(/polar solvation energy/);
      const [, NODE_OPTIONS] = /^error: .*ulimit -v.*NODE_OPTIONS=(\S+)\n$/.exec(refused.stderr) ?? [];
      expect((await underLimit('-v 4000000', words, { env: { ...process.env, NODE_OPTIONS } })).status).toBe(
        0,
      );
    },
  );
});

test('a missing folder is found before the input is read', async () => {
  const report = join(scratchFolder(), 'no', 'a.html');
  const { status, stderr } = await bjerrum(['compare', 'absent.pqr', '--report', report]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/a\.html: cannot be written: its folder does not exist/);
});

test('a file that is replaced keeps its permissions', async () => {
  const cwd = folderWithOldMap();
  chmodSync(join(cwd, 'old.dx'), 0o600);
  const { mode } = statSync(join(cwd, 'old.dx'));
  expect((await bjerrum(MAP, { cwd })).status).toBe(0);
  expect(statSync(join(cwd, 'old.dx'))).toMatchObject({
    mode,
    size: expect.toSatisfy((size) => size > 1000),
  });
});

test('an output that would replace an input, or another output, is refused', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'points.csv'), '0,0,0\n');
  const overInput = await bjerrum(['potential', EXAMPLE, '--points', 'points.csv', '--out', './points.csv'], {
    cwd,
  });
  expect([overInput.status, overInput.stderr]).toEqual([
    2,
    expect.stringMatching(/points\.csv: .*is read too/),
  ]);
  const twice = await bjerrum([...MAP, '--out', './old.dx'], { cwd });
  expect([twice.status, twice.stderr]).toEqual([2, expect.stringMatching(/old\.dx: .*named twice/)]);
  expect(readdirSync(cwd)).toEqual(['points.csv']);
});

test('a closed pipe gives one message', async () => {
  const child = spawn(process.execPath, [COMMAND, 'inspect', EXAMPLE]);
  child.stdout.destroy();
  const { status, stderr } = await outcomeOf(child);
  expect([status, stderr]).toEqual([141, 'error: the output is incomplete: its reader closed the pipe\n']);
});
