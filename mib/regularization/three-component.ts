import { alongNormals } from '../../core/arrays.ts';
import { requireConverged } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { bicgstab } from '../../core/linalg/bicgstab.ts';
import type { Operator } from '../../core/linalg/iteration.ts';
import { Arena, NO_F64 } from '../../core/parallel/arena.ts';
import { SOLUTE } from '../../core/surface.ts';
import { Multigrid } from '../../grid/multigrid/multigrid.ts';
import { finalResidual } from '../../grid/open/walls.ts';
import { arraysOf, createSevenPoint } from '../../grid/seven-point.ts';
import { fitField, sidedField } from '../field/read.ts';
import type { Domain } from '../solver/domain.ts';
import type { ChargeTreatment } from '../solver/plan.ts';

/** Writes the function that is harmonic in the solute, has `limits` on the surface and is 0 in the solvent. */
async function solveHarmonic(job: Job, domain: Domain, limits: Float64Array, x: Float64Array): Promise<void> {
  using arena = new Arena();
  const { grid, cut } = domain;
  const system = createSevenPoint(arena, grid);
  const diagonal = arena.f32(x.length);
  job.run.dirichletSystem(cut.nz, cut, arraysOf(system), diagonal);
  const multigrid = arena.own(new Multigrid(job, system));
  const [rhs, scaled] = [arena.f64(x.length), arena.f64(x.length)];
  job.run.dirichletRows(cut.nz, cut, NO_F64, limits, rhs);
  const operator: Operator = (vector, out) => job.run.dirichletRows(cut.nz, cut, vector, NO_F64, out);
  const preconditioner: Operator = (residual, out) => {
    job.run.dirichletScale(cut.nz, cut.nx * cut.ny, residual, diagonal, scaled);
    return multigrid.cycle(scaled, out);
  };
  const options = { tolerance: finalResidual(domain), preconditioner };
  requireConverged('the harmonic part', await bicgstab(job, operator, rhs, x, options));
  for (let node = 0; node < x.length; node++) if (cut.labels[node] !== SOLUTE) x[node] = 0;
}

/**
 * Takes out G and a harmonic part that cancels G on the surface, which leaves a jump in the flux alone
 * (Geng, Yu and Wei 2007; scheme 4 of Lee, Geng and Zhao 2021).
 */
export const threeComponent: ChargeTreatment = async ({ job, domain, scheme, jumps, x, solve }) => {
  using arena = new Arena();
  const { grid, cut, surface, model } = domain;
  const inside = arena.share(jumps.values.map((value) => -value));
  const harmonic = arena.f64(x.length);
  await solveHarmonic(job, domain, inside, harmonic);
  const field = sidedField(grid, cut, harmonic, { inside, outside: NO_F64 });
  const { gradients } = await fitField(job, field, surface.crossings.positions, SOLUTE, true);
  const slopes = alongNormals(gradients, cut.normals);
  const fluxes = arena.share(slopes.map((slope, at) => jumps.fluxes[at] + model.epsIn * slope));
  const none = arena.f64(3 * cut.count);
  const fillSource = (source: Float64Array) =>
    scheme.addJumps({ values: none, fluxes, gradients: none }, source);
  // The unknown is small on both sides, so it starts from 0.
  for (let node = 0; node < x.length; node++) if (cut.labels[node] === SOLUTE) x[node] = harmonic[node];
  return { convergence: await solve({ fillSource, offset: harmonic }) };
};
