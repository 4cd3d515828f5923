// The solutions and coefficients of Yu and Wei's (2007) tests in three dimensions.
import type { Point } from '../../src/interface.ts';
import type { Smooth } from './manufactured.ts';

const along = ({ x, y, z }: Point, axis: number): number => (axis === 0 ? x : axis === 1 ? y : z);

/** `offset` + `amplitude` cos kx cos ky cos kz. */
export function wave(k: number, amplitude = 1, offset = 0): Smooth {
  const product = ({ x, y, z }: Point): number =>
    amplitude * Math.cos(k * x) * Math.cos(k * y) * Math.cos(k * z);
  return {
    value: (point) => offset + product(point),
    slope: (point, axis) =>
      -k *
      amplitude *
      Math.sin(k * along(point, axis)) *
      Math.cos(k * along(point, (axis + 1) % 3)) *
      Math.cos(k * along(point, (axis + 2) % 3)),
    laplacian: (point) => -3 * k * k * product(point),
  };
}

export function linear(constant: number, slopes: readonly number[]): Smooth {
  const [a, b, c] = slopes;
  return {
    value: ({ x, y, z }) => constant + a * x + b * y + c * z,
    slope: (_, axis) => slopes[axis],
    laplacian: () => 0,
  };
}

const bell = ({ x, y, z }: Point): number => Math.exp(-(x * x + y * y + z * z) / 20);

/** exp(−r² / 20). */
export const BELL: Smooth = {
  value: bell,
  slope: (point, axis) => (-along(point, axis) / 10) * bell(point),
  laplacian: (point) => ((point.x ** 2 + point.y ** 2 + point.z ** 2) / 100 - 0.3) * bell(point),
};

/** Inside and outside. */
export const SOLUTIONS = {
  A: (k: number) => [wave(k, 10, 20), linear(1, [10, 10, 10])],
  B: (k: number) => [wave(k), linear(0, [0, 0, 0])],
  C: (k: number) => [wave(k), BELL],
};

export const CONSTANT_COEFFICIENTS = [1, 80];
export const VARIABLE_COEFFICIENTS = [linear(10, [0.5, 0.5, 0]), linear(15, [0, 0, 1])];
