// npm run fuzz -- [PARSER…] [--seconds N] [--seed S]
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Trial, trials } from './cases.ts';
import { TARGETS } from './targets.ts';

/** A case may take this much, and so much more for each byte. Both leave room for a garbage collection. */
const SLOW = { seconds: 0.1, secondsPerByte: 3e-6 };
const LARGE = { bytes: 40e6, bytesPerByte: 200 };

function findingOf({ fault, size, cpuSeconds, allocatedBytes }: Trial): string | undefined {
  if (fault) return fault;
  if (cpuSeconds > SLOW.seconds + SLOW.secondsPerByte * size)
    return `slow: ${cpuSeconds.toFixed(2)} s for ${size} bytes`;
  if (allocatedBytes > LARGE.bytes + LARGE.bytesPerByte * size)
    return `large: ${Math.round(allocatedBytes / 1e6)} MB for ${size} bytes`;
  return undefined;
}

function cpuSeconds(since: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(since);
  return (user + system) / 1e6;
}

/** @returns the number of findings. The first input of each kind is kept. */
async function fuzz(name: string, seconds: number, seed: number): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), `bjerrum-fuzz-${name}-`));
  console.log(`${name}: if this hangs, the input is the newest file in ${folder}`);
  const started = process.cpuUsage();
  const kinds = new Set<string>();
  let [cases, refused, findings] = [0, 0, 0];
  for await (const trial of trials(TARGETS[name], folder, seed)) {
    cases++;
    refused += Number(trial.refused);
    const finding = findingOf(trial);
    if (finding) {
      findings++;
      const kind = finding.replace(/".*"|[\d.]+/g, '').slice(0, 100);
      if (kinds.size < kinds.add(kind).size) {
        const kept = join(folder, `case-${cases}-${basename(trial.path)}`);
        copyFileSync(trial.path, kept);
        console.log(`${kept}: ${finding}`);
      }
    }
    if (cpuSeconds(started) > seconds) break;
  }
  console.log(
    `${name}: ${seconds} CPU s, seed ${seed}: ${cases} cases, ${refused} refused, ${findings} findings`,
  );
  if (findings === 0) rmSync(folder, { recursive: true });
  return findings;
}

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '10' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
if (names.every((name) => Object.hasOwn(TARGETS, name)) && seconds > 0 && Number.isInteger(seed)) {
  for (const name of names) if ((await fuzz(name, seconds, seed)) > 0) process.exitCode = 1;
} else {
  console.error(`usage: npm run fuzz -- [${Object.keys(TARGETS).join('|')}]… [--seconds N] [--seed S]`);
  process.exitCode = 2;
}
