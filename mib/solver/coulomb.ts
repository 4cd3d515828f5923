import type { Job } from '../../core/job.ts';
import type { Model } from '../../core/model.ts';
import type { Charges } from '../../core/molecule.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import { kernelSum } from '../../treecode/sum.ts';
import type { SumResult } from '../../treecode/types.ts';
import type { Jumps } from '../stencil/stencils.ts';
import type { Domain } from './domain.ts';

/** The treecode's tolerance as a share of the precision: an error in G passes straight into the energy. */
const TREECODE_SHARE = 1;
const TIGHTEST_TOLERANCE = 1e-6;

/** G, the charges' potential in the solute's medium alone, kcal/(mol·e). */
export function coulombField(
  job: Job,
  { model, precision }: Pick<Domain, 'model' | 'precision'>,
  { positions, charges }: Charges,
  targets: Float64Array,
  gradients = false,
): Promise<SumResult> {
  const scaled = charges.map((charge) => (charge * model.coulombConstant) / model.epsIn);
  const tolerance = Math.max(TIGHTEST_TOLERANCE, TREECODE_SHARE * precision);
  return kernelSum(job, { sources: positions, charges: scaled, targets, gradients }, tolerance);
}

/** `factor` times each x, y, z vector's part along its normal. */
export function normalParts(normals: Float64Array, vectors: Float64Array, factor = 1): Float64Array {
  const parts = new Float64Array(normals.length / 3);
  for (let point = 0, at = 0; point < parts.length; point++, at += 3)
    parts[point] =
      factor *
      (normals[at] * vectors[at] + normals[at + 1] * vectors[at + 1] + normals[at + 2] * vectors[at + 2]);
  return parts;
}

/** The jumps of the reaction potential inside and the total outside, which are those of G (Chern, Liu and Wang 2003). */
export async function coulombJumps(job: Job, arena: Arena, domain: Domain, charges: Charges): Promise<Jumps> {
  const { positions, normals } = domain.surface.crossings;
  const { potentials, gradients } = await coulombField(job, domain, charges, positions, true);
  const fluxes = normalParts(normals, gradients, domain.model.epsIn);
  return { values: arena.copy(potentials), fluxes: arena.copy(fluxes), gradients: arena.copy(gradients) };
}

/**
 * The size of the flux through the surface, in the units of a row. Residuals are measured against it, because a right
 * side is mostly the jump in value, which cancels between the two sides and grows as the grid is refined.
 */
export function fluxScale({ grid }: Domain, { fluxes }: Jumps): number {
  let sum = 0;
  for (let at = 0; at < fluxes.length; at++) sum += fluxes[at] ** 2;
  return grid.spacing * Math.sqrt(sum);
}

/** With no contrast in permittivity only the salt is left, which is worth about this share of the field's energy. */
const LEAST_CONTRAST = 0.01;

/** The size of the solvation energy, kcal/mol, from below: the Coulomb field's energy outside the solute. */
export function energyScale(
  { epsIn, epsOut, coulombConstant }: Model,
  weights: Float64Array,
  jumps: Jumps,
): number {
  let sum = 0;
  for (let at = 0; at < weights.length; at++) sum += weights[at] * jumps.values[at] * jumps.fluxes[at];
  const contrast = Math.max(LEAST_CONTRAST, Math.abs(1 - epsIn / epsOut));
  return (contrast * Math.abs(sum)) / (8 * Math.PI * coulombConstant);
}
