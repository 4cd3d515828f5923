import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

/** The script that draws a report's 3D views. */
export function readViewer(): Promise<string> {
  return readFile(createRequire(import.meta.url).resolve('#viewer.js'), 'utf8');
}
