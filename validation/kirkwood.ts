import type { Vec3 } from '../core/geometry.ts';
import type { Model } from '../core/model.ts';

/**
 * A unit charge at `source` in a sphere about the origin (Kirkwood 1934): the reaction potential at a point
 * inside, or the total at one outside, kcal/(mol·e).
 */
export function kirkwoodPotential(radius: number, model: Model, source: Vec3, point: Vec3): number {
  const { epsIn, epsOut, kappa, coulombConstant } = model;
  const [a, r] = [Math.hypot(...source), Math.hypot(...point)];
  const cosine = a * r === 0 ? 1 : source.reduce((sum, x, axis) => sum + x * point[axis], 0) / (a * r);
  // x k_{l+1}(x) / k_l(x) of the decaying spherical Bessel functions, at the surface and at the point.
  let [atSurface, atPoint] = [1 + kappa * radius, 1 + kappa * r];
  let decay = (Math.exp(-kappa * (r - radius)) * radius) / r;
  let [legendre, previous] = [1, 0];
  let sum = 0;
  for (let l = 0, power = 1; l < 400 && power > 1e-17; l++, power *= a / radius) {
    const slope = l - atSurface;
    const reaction = (epsIn * (l + 1) + epsOut * slope) / (epsIn * (epsIn * l - epsOut * slope));
    const term = r <= radius ? reaction * (r / radius) ** l : (1 / epsIn + reaction) * decay;
    sum += term * power * legendre;
    [legendre, previous] = [((2 * l + 1) * cosine * legendre - l * previous) / (l + 1), legendre];
    decay *= (atPoint * radius) / (atSurface * r);
    atSurface = 2 * l + 3 + (kappa * radius) ** 2 / atSurface;
    atPoint = 2 * l + 3 + (kappa * r) ** 2 / atPoint;
  }
  return (coulombConstant * sum) / radius;
}
