// The nonpolar energy, for every study that gives a solvation energy and for every dielectric.
import type { GridMap, Solution } from '../../../core/solution.ts';
import { estimateCrossings } from '../../../eses/shape.ts';
import type { NonpolarEnergy } from '../../../physics/nonpolar/nonpolar.ts';
import type { NonpolarModel } from '../../../physics/nonpolar/parameters.ts';
import type { Solute } from '../../solute/solute.ts';

/** A nonpolar energy, or a difference of them, as results give it. */
export interface NonpolarFindings {
  /** The sum of `nonpolarTerms`. It has no error bar. */
  readonly nonpolar?: number;
  readonly nonpolarTerms?: NonpolarEnergy['terms'] & {
    /** Å² and Å³, behind `tension` and `pressure`. */
    readonly area: number;
    readonly volume?: number;
  };
}

/** What `nonpolarEnergies` needs of a solution, taken while that exists: nothing, if its surface is sharp. */
export function smoothSoluteOf(solution: Solution): GridMap | undefined {
  return solution.medium?.().solute;
}

/** A sharp surface is sampled at least so finely that this many crossings cover it. One sphere is then right to 1e-4. */
const LEAST_CROSSINGS = 20_000;

/**
 * Of each solute. Sharp ones share a lattice, so that whatever surface they have in common cancels.
 * @param spacing of the polar solve, Å
 * @param parts the atoms of the first solute that each further one consists of
 */
export async function nonpolarEnergies(
  terms: readonly { readonly solute: Solute; readonly smooth: GridMap | undefined }[],
  spacing: number,
  parameters: NonpolarModel,
  parts: readonly (readonly number[])[] = [],
): Promise<NonpolarEnergy[]> {
  const [{ solute: first }] = terms;
  if ('nonpolarModel' in parameters) {
    const { areaNonpolarOfParts } = await import('../../../physics/nonpolar/sasa.ts');
    return await areaNonpolarOfParts(first.job, first.molecule, parts, parameters);
  }
  const { sharpNonpolar, smoothNonpolar } = await import('../../../physics/nonpolar/nonpolar.ts');
  const energies: NonpolarEnergy[] = [];
  for (const { solute, smooth } of terms) {
    const { job, molecule } = solute;
    job.report({ stage: 'nonpolar energy' });
    if (smooth) {
      energies.push(await smoothNonpolar(job, molecule, smooth, parameters));
      continue;
    }
    const fine = Math.sqrt(estimateCrossings((await first.shape()).estimatedArea, 1) / LEAST_CROSSINGS);
    using surface = await solute.sample(first.lattice(Math.min(spacing, fine)));
    energies.push(await sharpNonpolar(job, molecule, surface, parameters));
  }
  return energies;
}

/** The sum of sign × energy, in the result's unit. */
export function nonpolarFindings(
  energies: readonly NonpolarEnergy[],
  signs: readonly number[],
  convert: (kcal: number) => number,
): NonpolarFindings {
  const sum = (of: (each: NonpolarEnergy) => number): number =>
    energies.reduce((total, each, index) => total + signs[index] * of(each), 0);
  return {
    nonpolar: convert(sum(({ energy }) => energy)),
    nonpolarTerms: {
      tension: convert(sum(({ terms }) => terms.tension)),
      pressure: convert(sum(({ terms }) => terms.pressure)),
      dispersion: convert(sum(({ terms }) => terms.dispersion)),
      area: sum(({ area }) => area),
      ...(energies[0].volume === undefined
        ? { offset: convert(sum(({ terms }) => terms.offset ?? 0)) }
        : { volume: sum(({ volume = 0 }) => volume) }),
    },
  };
}
