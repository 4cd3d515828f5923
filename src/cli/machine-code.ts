// Keeps the kernels' optimised machine code, whose compilation would take a fifth of every small run. Node has no
// public way to store it, so this uses two functions of V8's own, in the versions where that was tested.
import { cachedDataVersionTag, deserialize, serialize, setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { canKeep, keep, keptPath, readIfPresent } from './kept-files.ts';

/** Those of Node 20 to 24. Later ones lack the functions. */
const TESTED_V8 = { first: 11, last: 13 };

/** With these off, every function is optimised at once. */
const TIERING = ['liftoff', 'wasm-lazy-compilation', 'wasm-dynamic-tiering'];

interface Kept {
  readonly binary: Uint8Array;
  readonly code: ArrayBuffer;
}

interface Intrinsics {
  store(module: WebAssembly.Module): ArrayBuffer;
  /** Undefined if the code is for another processor or other flags. */
  load(code: ArrayBuffer, binary: Uint8Array): WebAssembly.Module | undefined;
}

/** The parentheses make V8 compile each function while the flag is on. */
function intrinsics(): Intrinsics {
  setFlagsFromString('--allow-natives-syntax');
  try {
    return runInThisContext(`({
      store: (function (module) { return %SerializeWasmModule(module); }),
      load: (function (code, binary) { return %DeserializeWasmModule(code, binary); }),
    })`);
  } finally {
    setFlagsFromString('--no-allow-natives-syntax');
  }
}

function optimised(binaries: readonly Buffer[]): WebAssembly.Module[] {
  for (const flag of TIERING) setFlagsFromString(`--no-${flag}`);
  try {
    return binaries.map((binary) => new WebAssembly.Module(binary));
  } finally {
    for (const flag of TIERING) setFlagsFromString(`--${flag}`);
  }
}

function loaded(file: Buffer, binaries: readonly Buffer[]): (WebAssembly.Module | undefined)[] {
  try {
    const kept: Kept[] = deserialize(file);
    const { load } = intrinsics();
    return binaries.map((binary, at) =>
      binary.equals(kept[at].binary) ? load(kept[at].code, binary) : undefined,
    );
  } catch {
    return [];
  }
}

/** The modules from the file beside `bundle`, which is written if need be. None where that cannot be done. */
export function keptModules(bundle: string, binaries: readonly Buffer[]): (WebAssembly.Module | undefined)[] {
  const major = Number.parseInt(process.versions.v8, 10);
  if (major < TESTED_V8.first || major > TESTED_V8.last) return [];
  // The tag tells V8's flags and the processor's features, which differ between the nodes of a cluster.
  const path = keptPath(bundle, `${cachedDataVersionTag()}.machine-code`);
  const file = readIfPresent(path);
  if (file) return loaded(file, binaries);
  if (!canKeep(path)) return [];
  const { store } = intrinsics();
  const modules = optimised(binaries);
  keep(path, serialize(modules.map((module, at): Kept => ({ binary: binaries[at], code: store(module) }))));
  return modules;
}
