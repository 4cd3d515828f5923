// Builds dist/: the kernels, the library with its types, the reports' viewer and the command.
// npm runs it as a bundle, because tsx would spend ten seconds reading the AssemblyScript compiler.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildCommand } from './build-command.ts';
import { buildKernels } from './build-kernels.ts';

const VIEWER = 'src/report/viewer/main.browser.ts';

const kernelsOnly = process.argv.includes('--kernels');
if (!kernelsOnly) rmSync('dist', { recursive: true, force: true });
await buildKernels();
if (kernelsOnly) process.exit(0);

const compiler = spawnSync('npx --no-install tsc --noCheck -p tsconfig.build.json', {
  shell: true,
  stdio: 'inherit',
});
if (compiler.status !== 0) process.exit(1);

await build({ entryPoints: [VIEWER], outfile: 'dist/assets/viewer.js', bundle: true, minify: true });
await buildCommand();
