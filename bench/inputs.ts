import { basename } from 'node:path';
import { boundsOf } from '../core/geometry.ts';
import type { Molecule } from '../core/molecule.ts';
import {
  HAS_REFERENCES,
  type ReferenceEnergy,
  referenceEnergies,
  referencePath,
} from '../validation/references.ts';

/** The example's converged energies, for a checkout without the reference data. */
const EXAMPLE: ReferenceEnergy = {
  file: 'examples/1ajj.pqr',
  saltFree: -1134.8,
  salted: -1139.3,
  drift: 0.0002,
};

/** Å between the boxes of neighbouring copies. No atoms overlap, and the probe fuses copies where they come close. */
const GAP = 0.5;

export const NO_REFERENCES = 'the reference data in ../shared is absent';

export function skip(what: string, why: string): void {
  console.log(`SKIPPED: ${what}, because ${why}`);
}

export function nameOf(file: string): string {
  return basename(file, '.pqr');
}

export function benchmarkProteins(): ReferenceEnergy[] {
  if (HAS_REFERENCES) return referenceEnergies().filter(({ file }) => file.includes('benchmark'));
  skip('all proteins but the example', NO_REFERENCES);
  return [EXAMPLE];
}

export function largeProteins(): string[] {
  if (HAS_REFERENCES)
    return ['mache', 'achbp', '2zx6'].map((name) => referencePath(`proteins/large/${name}.pqr`));
  skip('the large proteins', NO_REFERENCES);
  return [];
}

/** `copies` of a molecule, side by side in a cubic array. */
export function packed(molecule: Molecule, copies: number): Molecule {
  const { min, max } = boundsOf(molecule.positions, molecule.radii);
  const side = Math.ceil(Math.cbrt(copies) - 1e-9);
  const repeat = (values: Float64Array): Float64Array =>
    new Float64Array(copies * values.length).map((_, at) => values[at % values.length]);
  const positions = repeat(molecule.positions).map((x, at) => {
    const [copy, axis] = [Math.floor(at / molecule.positions.length), at % 3];
    return x + (Math.floor(copy / side ** axis) % side) * (max[axis] - min[axis] + GAP);
  });
  return {
    atomCount: copies * molecule.atomCount,
    positions,
    charges: repeat(molecule.charges),
    radii: repeat(molecule.radii),
  };
}
