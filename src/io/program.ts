import { spawn } from 'node:child_process';
import { InputError } from '../../core/errors.ts';
import { cleanUpAtLatestOnExit } from './at-exit.ts';

/** Characters kept of each of a program's two streams: the end, where the cause of a failure stands. */
const OUTPUT_LENGTH = 2 ** 24;

export interface ProgramOptions {
  /** Says how to get the program, if it is not on the PATH. */
  readonly ifAbsent: string;
  readonly seconds: number;
  readonly signal?: AbortSignal;
  readonly folder?: string;
  readonly environment?: NodeJS.ProcessEnv;
}

export interface ProgramResult {
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs another program to its end, with no shell between. It outlives neither its time, an abort nor this process. */
export async function runProgram(
  name: string,
  args: readonly string[],
  options: ProgramOptions,
): Promise<ProgramResult> {
  const { ifAbsent, seconds, signal, folder, environment } = options;
  signal?.throwIfAborted();
  const child = spawn(name, args, {
    cwd: folder,
    env: { ...process.env, ...environment },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      output[stream] = (output[stream] + text).slice(-OUTPUT_LENGTH);
    });
  }
  const stop = (): void => {
    child.kill('SIGKILL');
    // A program that it started may still hold the pipes.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    stop();
  }, 1000 * seconds);
  signal?.addEventListener('abort', stop);
  using _child = cleanUpAtLatestOnExit(stop);
  try {
    const status = await new Promise<number | null>((resolve, reject) =>
      child.once('error', reject).once('close', resolve),
    );
    signal?.throwIfAborted();
    if (late)
      throw new InputError(
        `${name} did not finish within ${seconds} s, and was stopped; run it yourself to see why`,
      );
    return { status, ...output };
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(
      code === 'ENOENT' ? `${name} is not on the PATH; ${ifAbsent}` : `${name} cannot be started (${code})`,
    );
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
