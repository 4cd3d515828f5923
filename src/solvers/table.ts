import { bem } from './bem.ts';
import { iim } from './iim.ts';
import { mib } from './mib.ts';

/** Every solver. The default for a model is the first that fits it, so the faster come first. */
// biome-ignore format: a row a solver
export const SOLVERS = [
  bem,
  mib,
  iim,
] as const;
