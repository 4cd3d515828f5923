import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file of the reference data that lies beside the checkout. Only test/shared may ask for one. */
export function sharedPath(path: string): string {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

export function sharedJson(path: string) {
  return JSON.parse(readFileSync(sharedPath(path), 'utf8'));
}
