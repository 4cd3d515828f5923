import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { Job } from '../../../core/job.ts';
import { parseArguments } from '../../../src/cli/arguments.ts';
import { batch } from '../../../src/cli/batch/batch.ts';
import { planTasks } from '../../../src/cli/batch/plan.ts';
import { checkSubmission, grantOf, largestArray } from '../../../src/cli/batch/slurm.ts';
import { BatchStore } from '../../../src/cli/batch/store.ts';
import { lineOf, writeSummary } from '../../../src/cli/batch/summary.ts';
import { bjerrum, COMMAND, outcomeOf, scratchFolder } from '../../support/cli.ts';
import { PRMTOP, positionsAt, restart, save } from '../io/samples.ts';
import { BAD, expectFifty, ion, linesIn, QUICK, storedIn, writeFifty } from './inputs.ts';

const job = new Job({ threads: 1 });
const quick = { spacing: 0.7, salt: 0, threads: 1 };

test('fifty inputs, one of them bad, killed half-way and resumed, give 49 results and one named failure', async () => {
  const cwd = scratchFolder();
  const names = writeFifty(cwd);
  const dir = join(cwd, 'out');
  const words = ['batch', 'solvate', ...QUICK, '--dir', 'out', '--threads', '1', '--json', '--', ...names];
  const first = spawn(process.execPath, [COMMAND, ...words], { cwd });
  const ended = outcomeOf(first);
  await vi.waitUntil(() => Object.keys(storedIn(dir)).length >= 22, { timeout: 120_000, interval: 10 });
  first.kill('SIGKILL');
  // The workers share its standard error, so this also waits for them to go.
  await ended;
  const before = storedIn(dir);
  expect(Object.keys(before).length).toBeLessThan(50);

  const { status, stdout, stderr } = await bjerrum(words, { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain(`failed: ${BAD}, line 1: the radius is not a number`);
  expect(JSON.parse(stdout)).toMatchObject({
    reused: Object.keys(before).length,
    counts: { done: 49, failed: 1 },
  });
  expect(storedIn(dir)).toMatchObject(before);
  expectFifty(cwd, 'out', names);
});

test('a changed input, file of coordinates or option is other work, and a rewritten input is not', async () => {
  const path = save({ 'a.prmtop': PRMTOP, 'a.rst7': restart(positionsAt(0)), points: '0 0 0' });
  const [coordinates, points] = ['a.rst7', 'points'].map((name) => join(path, '..', name));
  const keyWith = async (options: object = { salt: 0.1, points }, command = 'solvate') => {
    const work = { command, options: { ...options }, cwd: '' };
    return (await planTasks(job, { work, inputs: [[path]], frames: undefined, outputs: {} })).tasks[0].key;
  };
  const keys = [await keyWith()];
  writeFileSync(path, PRMTOP);
  expect(await keyWith({ points, salt: 0.1 })).toBe(keys[0]);
  keys.push(await keyWith({ salt: 0.2, points }), await keyWith(undefined, 'inspect'));
  for (const file of [path, coordinates, points]) {
    writeFileSync(file, readFileSync(file, 'utf8').replace('0', '1'));
    keys.push(await keyWith());
  }
  expect(new Set(keys).size).toBe(6);
});

test('frames are tasks, averaged for each input, and a file without them fails alone', async () => {
  const path = save({
    'a.pqr': [3, 4, 5].map((radius) => `MODEL\n${ion(radius)}ENDMDL\n`).join(''),
    'b.pqr': ion(3),
  });
  const [other, dir] = ['b.pqr', 'out'].map((name) => join(path, '..', name));
  const { counts, averages, failures } = await batch('solvate', [path, other], {
    ...quick,
    frames: '2-3',
    dir,
  });
  expect(counts).toEqual({ done: 2, failed: 1, queued: 0 });
  expect(failures).toEqual([expect.stringContaining('b.pqr: there is no model or frame 3')]);
  expect(linesIn(dir).map(({ result }) => result?.input.frame)).toEqual([2, 3, undefined]);
  expect(averages[0].statistics.polar.mean / (-163.956 * (1 / 4 + 1 / 5) * 0.5)).toBeCloseTo(1, 2);
});

test('each task writes its own file, and is run again if that file is gone', async () => {
  const path = save({ 'a.pqr': ion(3), 'b.pqr': ion(4) });
  const at = (name: string): string => join(path, '..', name);
  writeFileSync(at('list'), `# ions\r\n${path} \r\n\r\n"${at('b.pqr')}"\r\n`);
  const options = { list: at('list'), dir: at('out'), threads: 1 };
  await expect(batch('inspect', [], { ...options, out: at('same.pqr') })).rejects.toThrow('would both write');
  await expect(batch('inspect', [], { ...options, out: at('{}.pqr') })).rejects.toThrow(
    'would overwrite the input',
  );
  await batch('inspect', [], { ...options, out: at('{}-read.pqr') });
  rmSync(at('b-read.pqr'));
  expect((await batch('inspect', [], { ...options, out: at('{}-read.pqr') })).reused).toBe(1);
  expect(readFileSync(at('b-read.pqr'), 'utf8')).toContain(' 4.0000');
});

test('an input that changes under a running batch is not taken for the one that was planned', async () => {
  const path = save({ 'a.pqr': ion(3) });
  const onProgress = ({ stage }: { stage: string }) =>
    stage.startsWith('0 of') && writeFileSync(path, ion(3.5));
  const { failures } = await batch('inspect', [path], { dir: join(path, '../out'), threads: 1, onProgress });
  expect(failures).toEqual([`${path} has changed since the batch started`]);
});

test.skipIf(process.platform !== 'linux')(
  'a task whose process is killed fails alone, and is tried again',
  async () => {
    const path = save({ 'a.pqr': ion(3), 'b.pqr': ion(4) });
    const [other, dir] = ['b.pqr', 'out'].map((name) => join(path, '..', name));
    const words = ['batch', 'inspect', path, other, '--dir', dir, '--threads', '1', '--json'];
    const child = spawn(process.execPath, [COMMAND, ...words]);
    const ended = outcomeOf(child);
    const workerOf = () =>
      Number.parseInt(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8'), 10);
    process.kill(await vi.waitUntil(workerOf, { timeout: 60_000, interval: 5 }), 'SIGKILL');
    const { counts, failures } = JSON.parse((await ended).stdout);
    expect([counts.done, failures]).toEqual([
      1,
      [expect.stringContaining('a.pqr: its process died (SIGKILL)')],
    ]);
    expect(JSON.parse((await bjerrum(words)).stdout)).toMatchObject({ reused: 1, counts: { done: 2 } });
  },
);

test('an aborted batch keeps no outcome of the task that it cut off', async () => {
  const path = save({ 'a.pqr': ion(3) });
  const dir = join(path, '../out');
  const controller = new AbortController();
  const onProgress = ({ stage }: { stage: string }) =>
    stage.startsWith('0 of') && setTimeout(() => controller.abort(), 5);
  await expect(
    batch('solvate', [path], { ...quick, dir, signal: controller.signal, onProgress }),
  ).rejects.toThrow('aborted');
  expect(readdirSync(join(dir, 'tasks'))).toEqual([]);
});

test.each<[string, string[], object, RegExp]>([
  ['melt', ['a'], {}, /a batch runs solvate/],
  ['solvate', [], {}, /no inputs/],
  ['solvate', ['-'], {}, /standard input/],
  ['solvate', ['a'], { salt: 'lots' }, /salt must be/],
  ['solvate', ['a'], { detach: true }, /--detach needs --slurm/],
  ['solvate', ['a'], { slurm: true, sbatch: ['--array=1-5'] }, /cannot pass on --array/],
  ['solvate', ['a'], { slurm: true, sbatch: ['--job=mine'] }, /cannot pass on --job/],
  ['solvate', ['a'], { slurm: true, sbatch: ['-HW'] }, /cannot pass on -HW/],
  ['solvate', ['a'], { slurm: true, sbatch: ['other.sh'] }, /one option of sbatch/],
])('batch %s %j %j is refused before anything is written', async (name, inputs, options, message) => {
  const dir = join(scratchFolder(), 'out');
  await expect(batch(name, inputs, { ...options, dir })).rejects.toThrow(message);
  expect(existsSync(dir)).toBe(false);
});

test("another's folder, and one of a later format, are left alone", async () => {
  const open = (files: Record<string, string>) => new BatchStore(job, join(save(files), '..')).prepare();
  await expect(open({ 'summary.csv': 'mine' })).rejects.toThrow('that no batch wrote');
  await expect(open({ 'batch.json': '{"format":2}' })).rejects.toThrow('batch format 2');
});

test('a damaged outcome is absent, whole or refused', async () => {
  const store = new BatchStore(job, scratchFolder());
  await store.prepare();
  const task = { key: 'key', operands: ['a'], outputs: {}, stamps: [] };
  const value = fc.jsonValue({ maxDepth: 1 });
  const result = fc.record(
    { warnings: fc.array(value), failures: fc.array(value), input: value, units: value },
    { requiredKeys: [] },
  );
  const record = fc.record(
    { format: fc.constant(1), result: fc.oneof(result, value), error: value },
    { requiredKeys: ['format'] },
  );
  const text = fc
    .tuple(fc.oneof(record, value), fc.option(fc.nat(40), { nil: undefined, freq: 2 }))
    .map(([each, end]) => JSON.stringify(each).slice(0, end));
  const property = fc.asyncProperty(text, async (content) => {
    writeFileSync(join(store.folder, 'tasks/key.json'), content);
    await writeSummary(job, store.folder, () => [lineOf(task, store.read('key'))]).catch((error) =>
      expect(error).toBeInstanceOf(InputError),
    );
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 40),
  });
});

test("Slurm's limit on arrays and its grant are read as its manual gives them", () => {
  expect(
    largestArray('MaxArraySize            = 1001\nSchedulerParameters = bf_continue,max_array_tasks=300\n'),
  ).toBe(300);
  expect(grantOf({ SLURM_CPUS_ON_NODE: '8', SLURM_CPUS_PER_TASK: '2', SLURM_MEM_PER_CPU: '512' })).toEqual({
    threads: 2,
    maxMemory: 2 ** 30,
  });
  expect(grantOf({})).toEqual({ threads: 1 });
});

test.skipIf(process.platform === 'win32')('a job that could not start or be followed is refused', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('SBATCH_CLUSTERS', '');
  checkSubmission('out', ['--wait-all-nodes=1', '--cluster-constraint=a', '--time=5', '-pWide']);
  expect(() => checkSubmission('a\\b', [])).toThrow('backslash');
  vi.stubEnv('SBATCH_CLUSTERS', 'other');
  expect(() => checkSubmission('out', [])).toThrow('unset it');
});

test('a folder named like a command is not taken for the command', async () => {
  const invocation = await parseArguments('batch --dir surface solvate a.pqr --salt 0.1'.split(' '));
  expect(invocation?.options).toEqual({ dir: 'surface', salt: 0.1 });
});
