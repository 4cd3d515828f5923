// Each function adds its forces, kcal/(mol·Å), and returns its energy, kcal/mol.

import { sumOf } from '../../core/arrays.ts';
import type { ForceField } from '../../core/force-field.ts';
import { dot } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { chargingEnergy } from '../../core/solution.ts';
import { kernelSum } from '../../treecode/sum.ts';
import { buildTree, spread } from '../../treecode/tree.ts';
import { addAt, between } from './vectors.ts';

/** Relative. The bonded pairs that are subtracted are the largest of the sum. */
const COULOMB_TOLERANCE = 1e-6;
const ATOMS_PER_LEAF = 24;

/** Each atom's excluded partners and itself, in rising order. */
export interface ExclusionLists {
  readonly starts: Int32Array;
  readonly excluded: Int32Array;
}

export function exclusionLists({ masses, exclusions }: ForceField): ExclusionLists {
  const lists = Array.from(masses, (_, atom) => [atom]);
  for (let at = 0; at < exclusions.length; at++) lists[exclusions[at]].push(exclusions[at ^ 1]);
  const starts = new Int32Array(lists.length + 1);
  for (const [atom, list] of lists.entries()) starts[atom + 1] = starts[atom] + list.length;
  return { starts, excluded: Int32Array.from(lists.flatMap((list) => list.sort((a, b) => a - b))) };
}

/** The sum over `pairs` of strength / r^power. */
function addPowers(
  pairs: Int32Array,
  power: 1 | 6 | 12,
  strength: (first: number, second: number, pair: number) => number,
  positions: Float64Array,
  forces: Float64Array,
): number {
  let sum = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const arm = between(positions, pairs[at], pairs[at + 1]);
    const squared = dot(arm, arm);
    const energy = strength(pairs[at], pairs[at + 1], at / 2) / squared ** (power / 2);
    sum += energy;
    addAt(forces, pairs[at], (-power * energy) / squared, arm);
    addAt(forces, pairs[at + 1], (power * energy) / squared, arm);
  }
  return sum;
}

/**
 * All pairs by the treecode, with no cutoff, less the excluded ones.
 * @param constant Coulomb's over the permittivity
 */
export async function addCoulomb(
  job: Job,
  { exclusions, scaledPairs }: ForceField,
  { positions, charges }: Charges,
  constant: number,
  forces: Float64Array,
): Promise<number> {
  const sum = { sources: positions, targets: positions, charges, gradients: true };
  const { potentials, gradients } = await kernelSum(job, sum, COULOMB_TOLERANCE);
  for (let at = 0; at < forces.length; at++)
    forces[at] -= constant * charges[Math.floor(at / 3)] * gradients[at];
  const product = (first: number, second: number): number => constant * charges[first] * charges[second];
  const { atoms, parameters } = scaledPairs;
  return (
    constant * chargingEnergy(charges, potentials) +
    addPowers(exclusions, 1, (first, second) => -product(first, second), positions, forces) +
    addPowers(
      atoms,
      1,
      (first, second, pair) => parameters[2 * pair] * product(first, second),
      positions,
      forces,
    )
  );
}

/** Excluded pairs are skipped, not subtracted: the repulsion of bonded atoms would drown the rest. */
export async function addLennardJones(
  job: Job,
  { types, typeCount, repulsions, attractions, scaledPairs }: ForceField,
  { starts, excluded }: ExclusionLists,
  positions: Float64Array,
  forces: Float64Array,
): Promise<number> {
  using arena = new Arena();
  const atoms = {
    tree: await buildTree(job, arena, { positions }, ATOMS_PER_LEAF),
    positions: arena.share(positions),
    types: arena.share(types),
    typeCount,
    repulsions: arena.share(repulsions),
    attractions: arena.share(attractions),
    starts: arena.share(starts),
    excluded: arena.share(excluded),
    energies: arena.f64(types.length),
    forces: arena.copy(forces),
  };
  await job.runLong.lennardJonesPairs(...spread(job, 0, types.length, 32, 128), atoms);
  forces.set(atoms.forces);
  const scaled = (table: Float64Array, sign: number) => (first: number, second: number, pair: number) =>
    sign * scaledPairs.parameters[2 * pair + 1] * table[typeCount * types[first] + types[second]];
  return (
    sumOf(atoms.energies) +
    addPowers(scaledPairs.atoms, 12, scaled(repulsions, 1), positions, forces) +
    addPowers(scaledPairs.atoms, 6, scaled(attractions, -1), positions, forces)
  );
}
