// What the command keeps beside its bundle, to start sooner. Without them it is only slower.
import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * V8 accepts what another build of Node has compiled and then crashes, so the name tells the version, the system and,
 * by the program's size, the build.
 */
export function keptPath(bundle: string, kind: string): string {
  const { version, platform, arch, execPath } = process;
  return `${bundle}.${version}-${platform}-${arch}-${statSync(execPath).size}.${kind}`;
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export function canKeep(path: string): boolean {
  try {
    accessSync(dirname(path), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The file is whole or absent. */
export function keep(path: string, content: Uint8Array): void {
  const partial = `${path}.${process.pid}`;
  try {
    writeFileSync(partial, content, { flush: true });
    renameSync(partial, path);
  } catch {
    rmSync(partial, { force: true });
  }
}
