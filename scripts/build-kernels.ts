import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { main } from 'assemblyscript/asc';
import { bindingsSource, entrySource } from './kernel-bindings.ts';
import { readSignatures } from './kernel-signatures.ts';

const FOLDERS = ['core', 'eses', 'treecode', 'grid', 'bem', 'mib', 'diffuse', 'fem'];
const GENERATED = 'core/parallel/generated';
const CACHE = 'node_modules/.cache/bjerrum';
const FLAGS = `--optimizeLevel 3 --shrinkLevel 0 --noAssert --debug --enable simd,threads --runtime stub
  --importMemory --sharedMemory --initialMemory 16 --maximumMemory 65536 --use abort= --disableWarning 112`.split(
  /\s+/,
);

function readSources(): Map<string, string> {
  const files = FOLDERS.filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))))
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.as.ts') && !file.startsWith(GENERATED))
    .sort();
  return new Map(files.map((file) => [file, readFileSync(file, 'utf8')]));
}

async function compile(sources: ReadonlyMap<string, string>, cached: string): Promise<void> {
  const signatures = readSignatures(sources);
  const entry = `${GENERATED}/entry.as.ts`;
  writeFileSync(entry, entrySource(signatures));
  writeFileSync(`${cached}.ts`, bindingsSource(signatures));
  const partial = `${cached}.${process.pid}.wasm`;
  const { error } = await main([entry, '--outFile', partial, ...FLAGS], { stderr: process.stderr });
  if (error) process.exit(1);
  renameSync(partial, `${cached}.wasm`);
}

/** Compiles every *.as.ts file into one WASM module, and writes its TypeScript bindings. */
export async function buildKernels(): Promise<void> {
  const sources = readSources();
  const recipe = ['build-kernels', 'kernel-bindings', 'kernel-signatures'].map((name) =>
    readFileSync(`scripts/${name}.ts`, 'utf8'),
  );
  const key = createHash('sha256')
    .update(JSON.stringify([recipe, ...sources]))
    .digest('hex');
  const cached = join(CACHE, key.slice(0, 16));
  for (const folder of [CACHE, GENERATED, 'dist/assets']) mkdirSync(folder, { recursive: true });
  if (!existsSync(`${cached}.wasm`)) await compile(sources, cached);
  copyFileSync(`${cached}.ts`, `${GENERATED}/bindings.ts`);
  copyFileSync(`${cached}.wasm`, 'dist/assets/kernels.wasm');
}
