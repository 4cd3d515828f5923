import { sumOf } from '../../../core/arrays.ts';
import type { Convergence } from '../../../core/errors.ts';
import type { Solution } from '../../../core/solution.ts';
import { cavityCount } from '../../../core/surface.ts';
import type { Pocket } from '../pockets.ts';
import { atomShares, chargingShares } from '../shares.ts';
import type { SoluteScene } from '../solute.ts';

/** Takes whatever else a study needs from a solution, while that and its scene exist. */
export type Observer<Extra> = (
  solution: Solution,
  scene: SoluteScene,
  term: number,
) => Extra | Promise<Extra>;

export interface TermSolve<Extra> {
  /** kcal/mol. */
  readonly energy: number;
  /** Each atom's share of it. */
  readonly shares: Float64Array;
  /**
   * A cycle of several terms closes only from one state, the uniform medium. Where a term is measured from a vacuum
   * of its own, these are that vacuum's shares, and `energy` and `shares` include them.
   */
  readonly vacuumShares?: Float64Array;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
  /** How many closed voids hold solvent. Absent where the dielectric has no surface. */
  readonly cavities: number | undefined;
  /** Solvent whose connection to the rest the lattice got wrong. Sought only where there will be a bar. */
  readonly pockets?: readonly Pocket[];
  /** Of a change to parents, as `Solution` has it. */
  readonly likelyError?: number;
  readonly extra: Extra;
}

/** What outlives a solution. @param isInCycle whether it is one of several terms */
export function recordOf<Extra>(
  scene: SoluteScene,
  solution: Solution,
  isInCycle: boolean,
  extra: Extra,
): TermSolve<Extra> {
  const { energy, convergence, details } = solution;
  // A solver on a mesh counts that mesh's own.
  const cavities =
    typeof details.cavities === 'number'
      ? details.cavities
      : scene.sampled && cavityCount(scene.sampled.components);
  const vacuum = isInCycle ? solution.vacuumPotentials : undefined;
  const vacuumShares = vacuum && chargingShares(scene.molecule.charges, vacuum);
  return {
    energy: vacuumShares ? energy + sumOf(vacuumShares) : energy,
    shares: atomShares(scene.molecule, solution).map((share, atom) => share + (vacuumShares?.[atom] ?? 0)),
    vacuumShares,
    convergence,
    details,
    cavities,
    extra,
  };
}
