import { sumOf } from '../../core/arrays.ts';
import { type Job, taskCount } from '../../core/job.ts';
import { VECTOR_CHUNK } from '../../core/linalg/chunk.ts';
import type { Ion, Model } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { EnergyTerms, ExcessIons } from '../../core/solution.ts';
import { PER_CUBIC_ANGSTROM_PER_MOLAR } from '../../core/units.ts';
import { bulkScreening, freeEnergyTerms } from '../ions.ts';
import { wallTolerance } from './accuracy.ts';
import type { Exterior } from './exterior.ts';
import { outerSpace } from './outer-space.ts';
import type { OpenBox } from './walls.ts';

/** Debye lengths beyond the walls that hold all but 1e-3 of the ions' charge. */
const CLOUD_DEPTH = 10;
/** What the first-order account of nonlinearity beyond the box may leave out, as a share of itself. */
const OUTER_REMAINDER = 0.2;

/** What the ions of a nonlinear solution amount to, in all space. */
export interface Atmosphere {
  readonly energyTerms: EnergyTerms;
  readonly excessIons: ExcessIons[];
}

/** The integral beyond the box of a function of the potential in kT/e. */
type OuterIntegral = (integrand: (potential: number) => number) => number;

async function outerIntegral(domain: OpenBox, exterior: Exterior): Promise<OuterIntegral> {
  const { grid, model, margin } = domain;
  const near = Math.min(margin, 1 / model.kappa);
  const { points, weights } = outerSpace(grid, near, CLOUD_DEPTH / model.kappa);
  const potentials = await domain.sum(exterior, points, wallTolerance(domain));
  return (integrand) =>
    weights.reduce((sum, weight, at) => sum + weight * integrand(potentials[at] / model.thermalEnergy), 0);
}

/** Å³ of bulk solvent that hold as many of an ion as the box has in excess. The room that ions lack counts against it. */
function innerExcess(
  job: Job,
  { grid, model }: OpenBox,
  screening: Float32Array,
  x: Float64Array,
  { charge }: Ion,
): number {
  using arena = new Arena();
  const sums = arena.f64(2 * taskCount(x.length, VECTOR_CHUNK));
  job.run.sumIonExcess(sums.length / 2, x.length, screening, x, -charge / model.thermalEnergy, sums);
  const held = sumOf(sums) / Math.fround(bulkScreening(grid, model));
  return grid.spacing ** 3 * (held - grid.size.reduce((count, nodes) => count * (nodes - 2), 1));
}

/** Σ over the ions of their number in 1 Å³ of the bulk, times `each`. */
function sumOverIons({ ions }: Model, each: (charge: number, index: number) => number): number {
  const molar = ions.reduce((sum, ion, index) => sum + ion.concentration * each(ion.charge, index), 0);
  return PER_CUBIC_ANGSTROM_PER_MOLAR * molar;
}

/**
 * The free energy's terms and the excess ions. Beyond the box the equation that was solved is linear; putting the
 * true pressure of the ions in place of the linear one there corrects the energy to first order.
 */
export async function atmosphereOf(
  job: Job,
  domain: OpenBox,
  { x, screening }: { readonly x: Float64Array; readonly screening: Float32Array },
  exterior: Exterior,
  fixedCharge: number,
): Promise<Atmosphere> {
  const { grid, model } = domain;
  const inner = freeEnergyTerms(job, { model, screening }, x, fixedCharge, grid.spacing);
  const integral = await outerIntegral(domain, exterior);
  // Without its linear term, which cancels over a neutral mixture.
  const curved = model.ions.map(({ charge }) => integral((y) => Math.expm1(-charge * y) + charge * y));
  const strength = sumOverIons(model, (charge) => charge ** 2);
  const mobileCharge = (model.thermalEnergy * strength * integral((y) => y * y)) / 2;
  const osmotic = -model.thermalEnergy * sumOverIons(model, (_, index) => curved[index]);
  if (OUTER_REMAINDER * Math.abs(mobileCharge + osmotic) > domain.precision * Math.abs(fixedCharge))
    job.warn(
      'the dense cloud of ions reaches beyond the box, which may cost the energy its last digits; use a larger --margin',
    );
  // The charge beyond the box is fixed by the flux through its walls, so the potential gives way to the curved part's.
  const potential =
    integral((y) => y) + sumOverIons(model, (charge, index) => charge * curved[index]) / strength;
  return {
    energyTerms: {
      fixedCharge,
      mobileCharge: inner.mobileCharge + mobileCharge,
      osmotic: inner.osmotic + osmotic,
    },
    excessIons: model.ions.map((ion, index) => {
      const volume = innerExcess(job, domain, screening, x, ion) + curved[index] - ion.charge * potential;
      return { ...ion, count: PER_CUBIC_ANGSTROM_PER_MOLAR * ion.concentration * volume };
    }),
  };
}
