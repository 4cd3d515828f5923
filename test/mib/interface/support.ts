import type { Random } from '../../../core/random.ts';
import {
  cone,
  cuboid,
  cylinder,
  difference,
  ellipsoid,
  polarCurve,
  type Shape,
  sphere,
  union,
} from '../../../src/interface.ts';
import { differentiated, type Smooth } from '../../../validation/interface/manufactured.ts';

/** Differences of polynomials are exact over any step, and a long one keeps the rounding small. */
export const POLYNOMIAL_STEP = 0.25;

/** A sum of powers of random linear functions, which has every monomial up to `degree`. */
export function randomPolynomial(random: Random, degree: number, dimension: number): Smooth {
  const terms = Array.from({ length: 3 }, () => Array.from({ length: 5 }, () => random.between(-0.6, 0.6)));
  const value: Smooth['value'] = ({ x, y, z }) => {
    let sum = 0;
    for (const term of terms) {
      let power = term[4];
      for (let times = 0; times < degree; times++) power *= term[0] * x + term[1] * y + term[2] * z + term[3];
      sum += power;
    }
    return sum;
  };
  return differentiated(value, dimension, POLYNOMIAL_STEP);
}

/**
 * A shape within about 0.9 of the origin. With `snap`, its measures are multiples of that, so on a grid of
 * that spacing its faces, edges, tips and poles run through nodes.
 */
export function randomShape(random: Random, kind: number, dimension: number, snap = 0): Shape {
  const measure = (low: number, high: number): number => {
    const value = random.between(low, high);
    return snap ? snap * Math.round(value / snap) : value;
  };
  const vector = (low: number, high: number): number[] =>
    Array.from({ length: dimension }, () => measure(low, high));
  const ball = (): Shape => sphere({ centre: vector(-0.3, 0.3), radius: measure(0.3, 0.6) });
  const brick = (): Shape => cuboid({ min: vector(-0.7, -0.2), max: vector(0.2, 0.7) });
  const makers = [
    ball,
    () => ellipsoid({ centre: vector(-0.2, 0.2), semiAxes: vector(0.2, 0.7) }),
    brick,
    () => cylinder({ from: vector(-0.5, -0.2), to: vector(0.2, 0.5), radius: measure(0.2, 0.4) }),
    () => cone({ base: vector(-0.4, -0.2), apex: vector(0.2, 0.7), radius: measure(0.3, 0.5) }),
    () => union(ball(), ball(), brick()),
    () => difference(brick(), ball()),
    () => polarCurve({ centre: vector(-0.1, 0.1), radius: (angle) => 0.5 + 0.125 * Math.cos(4 * angle) }),
  ];
  return makers[kind % makers.length]();
}
