import type { Convergence } from '../../core/errors.ts';
import type { EnergyTerms, ExcessIons, Solution } from '../../core/solution.ts';
import { spacingOptions } from '../options/accuracy.ts';
import { coulombEnergy } from './coulomb.ts';
import type { MoleculeSource } from './input.ts';
import { Solute } from './solute.ts';
import { type OptionsOf, type Result, Study, solveOptions } from './study.ts';

export const solvateOptions = { ...spacingOptions, ...solveOptions };

export type SolvateOptions = OptionsOf<typeof solvateOptions>;

export interface SolvateResult extends Result {
  readonly solver: string;
  /** Å. */
  readonly spacing: number;
  readonly energy: {
    /** The energy in solvent, less that in a uniform medium of `epsIn` without salt. */
    readonly polar: number;
    /** A 95% bound on the error of `polar`; null for a run at one spacing. */
    readonly error: number | null;
    /** Of all pairs of charges in that uniform medium. */
    readonly coulomb: number;
    /** In a nonlinear run, the parts of the free energy `polar`. */
    readonly terms?: EnergyTerms;
  };
  /** In a nonlinear run. */
  readonly excessIons?: readonly ExcessIons[];
  /** How many closed voids hold solvent. Absent where the dielectric has no surface. */
  readonly cavities?: number;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
}

/** The electrostatic solvation energy. */
export async function solvate(source: MoleculeSource, options: SolvateOptions = {}): Promise<SolvateResult> {
  const study = await Study.start('solvate', solvateOptions, options);
  const { job, model, convert } = study;
  const { spacing } = study.options;
  const method = study.method();
  const molecule = await study.read(source);

  using solute = new Solute(job, molecule, model);
  using scene = solute.on(solute.lattice(spacing));
  using plan = await scene.plan(method);
  using solution = await plan.solve();
  const coulomb = await coulombEnergy(job, molecule, model);
  const { energyTerms } = solution;
  const terms = energyTerms && {
    fixedCharge: convert(energyTerms.fixedCharge),
    mobileCharge: convert(energyTerms.mobileCharge),
    osmotic: convert(energyTerms.osmotic),
  };
  return study.finish({
    solver: method.solver.name,
    spacing,
    energy: { polar: convert(solution.energy), error: null, coulomb: convert(coulomb), terms },
    excessIons: solution.excessIons,
    cavities: scene.sampled?.components.filter(({ cavity }) => cavity).length,
    convergence: solution.convergence,
    details: solution.details,
  });
}
