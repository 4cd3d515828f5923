// Builds dist/: the kernels, the library with its types, the reports' viewer and the command.
// npm runs it as a bundle, because tsx would spend ten seconds reading the AssemblyScript compiler.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildCommand } from './build-command.ts';
import { buildKernels } from './build-kernels.ts';
import { buildLibrary } from './build-library.ts';

const VIEWER = 'src/report/viewer/main.browser.ts';

const kernelsOnly = process.argv.includes('--kernels');
if (!kernelsOnly) rmSync('dist', { recursive: true, force: true });
await buildKernels();
if (kernelsOnly) process.exit(0);

buildLibrary();
await build({ entryPoints: [VIEWER], outfile: 'dist/assets/viewer.js', bundle: true, minify: true });
await buildCommand();
