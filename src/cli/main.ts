import type { Progress, RunningEstimate } from '../../core/call.ts';
import { printable, withError } from '../../core/text.ts';
import '../io/disk/provide.ts';
import { resolve } from 'node:path';
import { BjerrumError, InputError } from '../../core/errors.ts';
import { providePrecompiled } from '../../core/parallel/pool.ts';
import { pathsIn } from '../studies/shared/files.ts';
import { type Invocation, parseArguments } from './arguments.ts';
import type { Ending } from './command.ts';
import { keptModules } from './machine-code.ts';
import { openProgressBar } from './progress.ts';

const EXIT = { done: 0, checkFailed: 1, badInput: 2, ourFault: 70, brokenPipe: 141 };
const SIGNAL_EXITS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** How long an interrupted run may take to clean up, ms. One that waits on its input never notices. */
const GRACE_MS = 700;

/** A run that fails after many frames must not bury its error. */
const MOST_EARLY_WARNINGS = 20;

function complain(kind: string, message: string): void {
  process.stderr.write(`${kind}: ${printable(message)}\n`);
}

let latest: RunningEstimate | undefined;

function soFar(): string {
  return latest ? `; the estimate so far is ${withError(latest.value, latest.error, latest.unit)}` : '';
}

/** Aborts on Ctrl-C and the like. The reason is the exit code. */
function watchSignals(): AbortSignal {
  const controller = new AbortController();
  for (const [name, code] of Object.entries(SIGNAL_EXITS)) {
    process.on(name, () => {
      if (controller.signal.aborted) return;
      controller.abort(code);
      process.once('exit', () => complain('bjerrum', `interrupted${soFar()}`));
      setTimeout(() => process.exit(code), GRACE_MS).unref();
    });
  }
  return controller.signal;
}

function watchOutput(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
    const cause =
      code === 'EPIPE' ? 'its reader closed the pipe' : code === 'ENOSPC' ? 'the disk is full' : code;
    complain('error', `the output is incomplete: ${cause}`);
    process.exit(code === 'EPIPE' ? EXIT.brokenPipe : EXIT.badInput);
  });
}

async function run({ command, operands, options }: Invocation, signal: AbortSignal): Promise<Ending> {
  const warnings = new Set<string>();
  const onWarning = (message: string): unknown =>
    warnings.size < MOST_EARLY_WARNINGS && warnings.add(message);
  try {
    using bar = await openProgressBar();
    const onProgress = (progress: Progress): void => {
      latest = progress.estimate;
      bar?.update(progress);
    };
    return await command.run(operands, { ...options, signal, onProgress, onWarning });
  } catch (error) {
    // What was odd about the input is often why the run failed.
    if (!signal.aborted) for (const warning of warnings) complain('warning', warning);
    throw error;
  }
}

/** The readable output, and where each file went. */
function describe({ command, options }: Invocation, result: Ending): string {
  const paths = new Set([
    ...pathsIn(command.options, options, 'isOutput'),
    ...((result as { saved?: string[] }).saved ?? []),
  ]);
  const written = [...paths].map((path) => `Wrote ${resolve(path)}`);
  return printable([...command.print(result), ...written].join('\n'));
}

async function main(signal: AbortSignal): Promise<number> {
  const invocation = await parseArguments(process.argv.slice(2));
  if (!invocation) return EXIT.done;
  const result = await run(invocation, signal);
  for (const warning of result.warnings) complain('warning', warning);
  process.stdout.write(`${invocation.json ? JSON.stringify(result) : describe(invocation, result)}\n`);
  for (const failure of result.failures) complain('failed', failure);
  return result.failures.length > 0 ? EXIT.checkFailed : EXIT.done;
}

function explain(error: unknown): number {
  if (error instanceof BjerrumError) {
    complain('error', error.message);
    return error instanceof InputError ? EXIT.badInput : EXIT.checkFailed;
  }
  complain('internal error, please report it', (error instanceof Error && error.stack) || String(error));
  return EXIT.ourFault;
}

providePrecompiled((binaries) => keptModules(import.meta.url, binaries));
watchOutput();
const signal = watchSignals();
main(signal)
  .catch((error) => (signal.aborted ? signal.reason : explain(error)))
  .then((code) => {
    process.exitCode = code;
  });
