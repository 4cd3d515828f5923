import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { bjerrum, bjerrumJson, scratchFolder } from '../../support/cli.ts';
import { expectFifty, ion, linesIn, QUICK, storedIn, writeFifty } from './inputs.ts';

const slurm = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8' }).trim();

// Only the private cluster is ever used, whatever other Slurm this machine may belong to.
describe.skipIf(!process.env.BJERRUM_TEST_SLURM)('on the Slurm of scripts/with-slurm.sh', () => {
  test('fifty inputs give the same numbers as here, also after an element is cancelled and resubmitted', async () => {
    const cwd = scratchFolder();
    const names = writeFifty(cwd);
    const dir = `it's 100%j $(touch made)`;
    const run = async (...options: string[]) => {
      const { stdout, stderr } = await bjerrum(
        ['batch', 'solvate', ...QUICK, '--json', ...options, '--', ...names],
        { cwd },
      );
      expect(stderr).not.toContain('error: ');
      return JSON.parse(stdout);
    };
    const onSlurm = ['--dir', dir, '--slurm'];

    const { counts, slurmJobs } = await run(...onSlurm, '--detach', '--sbatch=--hold');
    const [id] = slurmJobs;
    expect(counts.queued).toBe(50);
    // MaxArraySize is 4.
    expect(slurm('squeue', '--noheader', '--array', '--format=%K').split('\n')).toEqual(['0', '1', '2', '3']);
    expect((await run(...onSlurm, '--detach')).slurmJobs).toEqual([id]);

    const waiting = run(...onSlurm);
    slurm('scontrol', 'release', `${id}_[0-2]`);
    await vi.waitUntil(() => Object.keys(storedIn(join(cwd, dir))).length === 37, {
      timeout: 150_000,
      interval: 200,
    });
    slurm('scancel', `${id}_3`);
    const cancelled = await waiting;
    expect(cancelled.counts).toEqual({ done: 36, failed: 14, queued: 0 });
    expect(cancelled.failed.at(-1).error).toContain(`Slurm job ${id} ended without it`);

    const resumed = await run(...onSlurm);
    expect(resumed).toMatchObject({ reused: 37, counts: { done: 49, failed: 1 } });
    expectFifty(cwd, dir, names);

    await run('--dir', 'here');
    const energies = (folder: string) => linesIn(join(cwd, folder)).map(({ result }) => result?.energy.polar);
    expect(energies(dir)).toEqual(energies('here'));
    for (const name of readdirSync(join(cwd, dir, 'slurm'))) {
      expect(readFileSync(join(cwd, dir, 'slurm', name, 'job.sh'), 'utf8')).not.toContain('.pqr');
      expect(readFileSync(join(cwd, dir, 'slurm', name, '0.log'), 'utf8')).toMatch(
        /^tasks: \d+, threads: 1\n/,
      );
    }
  }, 400_000);

  test("neither a user's defaults for Slurm nor an enclosing job's grant mislead it", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.pqr'), ion(3));
    const env = { ...process.env, SQUEUE_STATES: 'RUNNING', SBATCH_WAIT: '1', SLURM_CPUS_PER_TASK: '64' };
    const run = (...options: string[]) =>
      bjerrumJson(['batch', '--slurm', 'inspect', 'a.pqr', ...options], { cwd, env });
    const { slurmJobs } = await run('--detach', '--sbatch=--hold');
    expect((await run('--detach')).slurmJobs).toEqual(slurmJobs);
    slurm('scontrol', 'release', slurmJobs[0]);
    expect((await run()).counts.done).toBe(1);
    const [name] = readdirSync(join(cwd, 'bjerrum-batch/slurm'));
    expect(readFileSync(join(cwd, 'bjerrum-batch/slurm', name, '0.log'), 'utf8')).toContain('threads: 1\n');
  });

  test('an element uses the cores that it is granted, and a refusal of sbatch is passed on', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'a.pqr'), ion(3));
    const words = ['batch', '--slurm', 'solvate', 'a.pqr', ...QUICK];
    await bjerrumJson([...words, '--threads', '2', '--max-memory', '1G'], { cwd });
    const [name] = readdirSync(join(cwd, 'bjerrum-batch/slurm'));
    expect(readFileSync(join(cwd, 'bjerrum-batch/slurm', name, '0.log'), 'utf8')).toContain('threads: 2');

    const refused = await bjerrum([...words, '--dir', 'other', '--sbatch=--partition=none'], { cwd });
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/sbatch failed: .*partition/) });
  });
});
