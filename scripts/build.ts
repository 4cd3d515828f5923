// Builds dist/: the kernels, the library with its types, the reports' viewer and the command.
// npm runs it as a bundle, because tsx would spend ten seconds reading the AssemblyScript compiler.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.ts';

const VIEWER = 'src/report/viewer/main.browser.ts';
const COMMAND = 'src/cli/main.ts';

const kernelsOnly = process.argv.includes('--kernels');
if (!kernelsOnly) rmSync('dist', { recursive: true, force: true });
await buildKernels();
if (kernelsOnly) process.exit(0);

const compiler = spawnSync('npx --no-install tsc -p tsconfig.build.json', { shell: true, stdio: 'inherit' });
if (compiler.status !== 0) process.exit(1);

if (existsSync(VIEWER)) {
  await build({ entryPoints: [VIEWER], outfile: 'dist/assets/viewer.js', bundle: true, minify: true });
}

// Node takes longer to load a hundred small modules than we take to solve a small protein.
if (existsSync(COMMAND)) {
  await build({
    entryPoints: { bjerrum: COMMAND },
    outdir: 'dist/bin',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: [
      '#*',
      '@observablehq/plot',
      'linkedom',
      'cli-progress',
      'commander',
      'ml-matrix',
      'kd-tree-javascript',
    ],
  });
  chmodSync('dist/bin/bjerrum.js', 0o755);
}
