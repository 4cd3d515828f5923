import { sumOf } from '../../core/arrays.ts';
import type { Charges } from '../../core/molecule.ts';
import type { Solution } from '../../core/solution.ts';

/** ½ q φ of each charge. */
export function chargingShares(charges: Float64Array, potentials: Float64Array): Float64Array {
  return charges.map((charge, atom) => (charge * potentials[atom]) / 2);
}

/** Shares that sum to `energy`: what these lack of it is spread over them, in proportion to their sizes. */
function sharesSummingTo(energy: number, shares: Float64Array): Float64Array {
  const rate = (energy - sumOf(shares)) / (sumOf(shares.map(Math.abs)) || 1);
  return shares.map((share) => share + rate * Math.abs(share));
}

/** Each atom's share of a polar energy, kcal/mol. The ions' terms of the nonlinear equation are spread over all. */
export function atomShares({ charges }: Charges, { energy, reactionPotentials }: Solution): Float64Array {
  return sharesSummingTo(energy, chargingShares(charges, reactionPotentials));
}
