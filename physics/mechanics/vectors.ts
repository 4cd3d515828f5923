// Vectors of three, and flat x, y, z arrays of them.
import { largestOf } from '../../core/arrays.ts';
import { dot, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';

export function lengthOf(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** From point `from` of `points` to point `to`. */
export function between(points: Float64Array, from: number, to: number): Vec3 {
  return [
    points[3 * to] - points[3 * from],
    points[3 * to + 1] - points[3 * from + 1],
    points[3 * to + 2] - points[3 * from + 2],
  ];
}

/** Adds `factor` × `vector` to item `index` of `vectors`. */
export function addAt(vectors: Float64Array, index: number, factor: number, vector: Vec3): void {
  vectors[3 * index] += factor * vector[0];
  vectors[3 * index + 1] += factor * vector[1];
  vectors[3 * index + 2] += factor * vector[2];
}

/** The sum of arrays of one length. */
export function added([first, ...rest]: readonly Float64Array[]): Float64Array {
  const sum = first.slice();
  for (const part of rest) for (let at = 0; at < sum.length; at++) sum[at] += part[at];
  return sum;
}

export function lengthsOf(vectors: Float64Array): Float64Array {
  return new Float64Array(vectors.length / 3).map((_, index) => lengthOf(pointAt(vectors, index)));
}

/** NaN if any is. */
export function longest(vectors: Float64Array): number {
  return largestOf(lengthsOf(vectors));
}

export function resultant(vectors: Float64Array): Vec3 {
  const sum = new Float64Array(3);
  for (let at = 0; at < vectors.length; at++) sum[at % 3] += vectors[at];
  return pointAt(sum, 0);
}

/** As results list them: an `[x, y, z]` each. */
export function triples(vectors: Float64Array, convert = (value: number): number => value): Vec3[] {
  return Array.from({ length: vectors.length / 3 }, (_, index) =>
    vec3((axis) => convert(vectors[3 * index + axis])),
  );
}
