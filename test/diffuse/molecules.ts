import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { Random } from '../../core/random.ts';

/** Its hydrogens have no radius. */
export const WATER = moleculeOf([
  { position: [0, 0, 0], charge: -0.834, radius: 1.77 },
  { position: [0.757, 0.586, 0], charge: 0.417, radius: 0 },
  { position: [-0.757, 0.586, 0], charge: 0.417, radius: 0 },
]);

/** Atoms of 1 to 2 Å at random in a cube of ± `halfWidth` Å. */
export function cluster(count: number, halfWidth: number): Molecule {
  const random = new Random(count);
  return moleculeOf(
    Array.from({ length: count }, () => ({
      position: [0, 1, 2].map(() => halfWidth * (2 * random.uniform() - 1)),
      charge: random.uniform() - 0.5,
      radius: 1 + random.uniform(),
    })),
  );
}
