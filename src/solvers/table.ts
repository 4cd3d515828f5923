import { bem } from './bem.ts';
import { diffuse } from './diffuse.ts';
import { fem } from './fem.ts';
import { fieldDependent } from './field-dependent.ts';
import { gaussian } from './gaussian.ts';
import { geometricFlow } from './geometric-flow.ts';
import { ghostFluid } from './ghost-fluid.ts';
import { harmonic } from './harmonic.ts';
import { hobi } from './hobi.ts';
import { iim } from './iim.ts';
import { lowMemoryAdi } from './low-memory-adi.ts';
import { mib } from './mib.ts';
import type { Solver } from './solver.ts';
import { tabi } from './tabi.ts';

// biome-ignore format: a row a solver
const TABLE = [
  bem,
  mib,
  iim,
  ghostFluid,
  harmonic,
  lowMemoryAdi,
  hobi,
  tabi,
  fem,
  diffuse,
  gaussian,
  geometricFlow,
  fieldDependent,
] as const;

export type BuiltInSolver = (typeof TABLE)[number];

/** Every solver. The default for a model is the first that fits it, so the faster come first. */
export const SOLVERS: readonly Solver[] = TABLE;
