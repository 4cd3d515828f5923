import { largestOf } from '../core/arrays.ts';
import { distance, pointAt, type Vec3, vec3 } from '../core/geometry.ts';
import type { Model } from '../core/model.ts';
import type { Molecule } from '../core/molecule.ts';

export interface Sphere {
  readonly centre: Vec3;
  readonly radius: number;
}

/** The series is summed until its terms have fallen to this share of the first. */
const LAST_TERM = 1e-16;
const MOST_TERMS = 100_000;

/** The ball of the atom that holds all the others, if there is one. */
export function soleSphere({ positions, radii }: Molecule): Sphere | undefined {
  const radius = largestOf(radii);
  const centre = pointAt(positions, radii.indexOf(radius));
  const holdsAll = radii.every(
    (each, atom) => each === 0 || distance(centre, pointAt(positions, atom)) + each <= radius,
  );
  return holdsAll ? { centre, radius } : undefined;
}

/** The reaction potential between two points in a sphere, for the linear equation (Kirkwood 1934), kcal/(mol·e). */
export function sphereReaction({ centre, radius }: Sphere, model: Model, source: Vec3, target: Vec3): number {
  const { epsIn, epsOut, kappa, stern, coulombConstant } = model;
  const [from, to] = [source, target].map((point) => vec3((axis) => (point[axis] - centre[axis]) / radius));
  const ratio = Math.hypot(...from) * Math.hypot(...to);
  const cosine = ratio === 0 ? 1 : from.reduce((sum, part, axis) => sum + part * to[axis], 0) / ratio;
  const outer = radius + stern;
  // x k_{l+1}(x) / k_l(x) of the decaying spherical Bessel functions, where the ions begin.
  let bessel = 1 + kappa * outer;
  let [legendre, previous, sum] = [1, 0, 0];
  for (let l = 0, power = 1; l < MOST_TERMS && power > LAST_TERM; l++, power *= ratio) {
    // Between the sphere and the ions, the growing harmonic's share gives the slope r φ′ / φ at the sphere.
    const growing = ((radius / outer) ** (2 * l + 1) * (2 * l + 1 - bessel)) / bessel;
    const slope = (l * growing - l - 1) / (growing + 1);
    sum += (power * legendre * (epsIn * (l + 1) + epsOut * slope)) / (epsIn * l - epsOut * slope);
    [legendre, previous] = [((2 * l + 1) * cosine * legendre - l * previous) / (l + 1), legendre];
    bessel = 2 * l + 3 + (kappa * outer) ** 2 / bessel;
  }
  return (coulombConstant * sum) / (epsIn * radius);
}
