import { bem } from './bem.ts';
import { fem } from './fem.ts';
import { iim } from './iim.ts';
import { lowMemoryAdi } from './low-memory-adi.ts';
import { mib } from './mib.ts';
import { ghostFluid, harmonic } from './seven-point.ts';
import { diffuse, fieldDependent, gaussian, geometricFlow } from './smooth.ts';
import { hobi, tabi } from './triangles.ts';

/** Every solver. The default for a model is the first that fits it, so the faster come first. */
// biome-ignore format: a row a solver
export const SOLVERS = [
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
