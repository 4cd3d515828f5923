import { alongNormals, times } from '../../core/arrays.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import { coulombField } from '../../treecode/coulomb.ts';
import type { Jumps } from '../stencil/stencils.ts';
import type { Domain } from './domain.ts';

/** The jumps of the reaction potential inside and the total outside, which are those of G (Chern, Liu and Wang 2003). */
export async function coulombJumps(job: Job, arena: Arena, domain: Domain, charges: Charges): Promise<Jumps> {
  const { positions, normals } = domain.surface.crossings;
  const { potentials, gradients } = await coulombField(job, domain, charges, positions, true);
  const fluxes = times(domain.model.epsIn, alongNormals(gradients, normals));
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
