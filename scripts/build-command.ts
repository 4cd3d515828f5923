import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const BUNDLE = resolve('dist/bin/command.cjs');
const LAUNCHER = 'dist/bin/bjerrum.js';

/** Large, or seldom used: they are loaded from node_modules when they are needed. */
const UNBUNDLED = ['@observablehq/plot', 'linkedom', 'cli-progress', 'ml-matrix', 'kd-tree-javascript'];

/** Solves the example with the bundle, and keeps the bytecode of every function that this called. */
function keepBytecode(): void {
  const source = `
    import { writeFileSync } from 'node:fs';
    import { bytecodePath, runBundle } from ${JSON.stringify(pathToFileURL('dist/src/cli/bundle.js'))};
    const bundle = ${JSON.stringify(BUNDLE)};
    process.argv = ['node', 'bjerrum', 'solvate', 'examples/1ajj.pqr', '--tolerance', '0.05'];
    const script = runBundle(bundle);
    process.on('exit', () => writeFileSync(bytecodePath(bundle), script.createCachedData()));`;
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module'], { input: source });
  if (status !== 0) throw new Error(`the built command cannot solve the example:\n${stderr}`);
}

export async function buildCommand(): Promise<void> {
  const common = { bundle: true, platform: 'node', target: 'node20' } as const;
  await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: BUNDLE,
    format: 'cjs',
    external: ['#*', ...UNBUNDLED],
    define: { 'import.meta.url': '__filename' },
    supported: { 'dynamic-import': false },
  });
  await build({ ...common, entryPoints: ['src/cli/launch.ts'], outfile: LAUNCHER, format: 'esm' });
  chmodSync(LAUNCHER, 0o755);
  keepBytecode();
}
