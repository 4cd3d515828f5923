import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

/** Where V8's bytecode for a bundle is kept. Another version of Node ignores it, and compiles as usual. */
export function bytecodePath(bundle: string): string {
  return `${bundle}.bytecode`;
}

/** Runs the command's CommonJS bundle. Loading its modules one by one would take as long as solving a small protein. */
export function runBundle(bundle: string): Script {
  const cache = bytecodePath(bundle);
  const source = `(function (require, __filename) {${readFileSync(bundle, 'utf8')}\n})`;
  const script = new Script(source, {
    // The bytecode keeps this name, so it must not be a path of the machine that built it.
    filename: 'bjerrum/dist/bin/command.cjs',
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  script.runInThisContext()(createRequire(bundle), bundle);
  return script;
}
