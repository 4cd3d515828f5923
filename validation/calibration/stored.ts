// The references take far longer to find than the calibration does, so they are kept in `references.json`.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Reference } from './limit.ts';

const FILE = new URL('./references.json', import.meta.url);
const VERSION = 1;
const METHOD =
  'npm run calibrate -- --references: the mean of the limits of bem and mib over eight fine grids (limit.ts; four for the fitted set), in kcal/mol';
const DIGITS = 8;

/** By the problem's name. */
export function storedReferences(): Record<string, Reference> {
  const { version, references } = JSON.parse(readFileSync(FILE, 'utf8'));
  if (version !== VERSION) throw new Error(`references.json has version ${version}, not ${VERSION}`);
  return references;
}

export function storeReference(name: string, reference: Reference): void {
  const content = {
    version: VERSION,
    method: METHOD,
    references: { ...storedReferences(), [name]: reference },
  };
  const shorten = (_: string, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(DIGITS)) : value;
  writeFileSync(FILE, `${JSON.stringify(content, shorten, 2)}\n`);
}
