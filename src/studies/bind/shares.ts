// Each atom's share of a binding energy, kcal/mol.
import { plus } from '../../../core/arrays.ts';
import type { NonpolarEnergy } from '../../../physics/nonpolar/nonpolar.ts';
import { combinedShares, combinedVacuumShares, type Estimate } from '../../solute/refine/estimate.ts';
import type { Shares } from '../shared/shares.ts';
import type { Assembly } from './parts.ts';

/** Each atom's share of an energy in the complex, term 0, less its share in its part. */
function lessParts({ parts }: Assembly, sharesOf: (term: number) => Float64Array): Float64Array {
  const shares = sharesOf(0).slice();
  for (const [part, { atoms }] of parts.entries()) {
    for (const [at, share] of sharesOf(part + 1).entries()) shares[atoms[at]] -= share;
  }
  return shares;
}

/** What needs no Poisson–Boltzmann solve. */
interface DirectTerms {
  /** The Coulomb energy in a uniform medium. */
  readonly uniform: Float64Array;
  readonly vanDerWaals?: Float64Array;
  /** Of the complex, then of each part. */
  readonly nonpolar?: readonly NonpolarEnergy[];
}

/** Where the model has a vacuum of its own, that state's `vacuum` shares count as Coulomb's and not as polar. */
export function bindingShares(
  assembly: Assembly,
  estimate: Estimate<unknown>,
  { uniform, vanDerWaals, nonpolar: energies }: DirectTerms,
): { byTerm: Shares<'polar' | 'coulomb' | 'total'>; vacuum: Float64Array } {
  const vacuum = lessParts(assembly, (term) => combinedVacuumShares(estimate, term));
  const solved = lessParts(assembly, (term) => combinedShares(estimate, term));
  const [polar, coulomb] = [plus(solved, -1, vacuum), plus(uniform, 1, vacuum)];
  const nonpolar = energies && lessParts(assembly, (term) => energies[term].atoms);
  const total = polar.map(
    (share, atom) => share + coulomb[atom] + (nonpolar?.[atom] ?? 0) + (vanDerWaals?.[atom] ?? 0),
  );
  const byTerm = {
    ...(vanDerWaals && { vanDerWaals }),
    polar,
    coulomb,
    ...(nonpolar && { nonpolar }),
    total,
  };
  return { byTerm, vacuum };
}
