import { InputError, quote } from '../../core/errors.ts';
import type { Vec3 } from '../../core/geometry.ts';

/** In two dimensions z is 0. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A point of an interface, with the unit normal there. */
export interface InterfacePoint extends Point {
  readonly nx: number;
  readonly ny: number;
  readonly nz: number;
}

/** A constant, or a function of the place. */
export type Field<Value = number, Place = Point> = Value | ((place: Place) => Value);

export interface Scalar<Place = Point> {
  (place: Place): number;
  /** Its one value, where it is known to have only one. */
  readonly constant?: number;
}

export function describePoint({ x, y, z }: Point, dimension: number): string {
  const rounded = [x, y, z].slice(0, dimension).map((value) => Number(value.toPrecision(6)));
  // Nodes are sampled a hair off their places, which should not show.
  return `(${rounded.map((value) => (Math.abs(value) < 1e-10 ? 0 : value)).join(', ')})`;
}

/** What a field's values must be, beyond finite. */
export interface Demand {
  readonly holds: (value: number) => boolean;
  readonly text: string;
}

const FINITE: Demand = { holds: () => true, text: 'a finite number' };
export const POSITIVE: Demand = { holds: (value) => value > 0, text: 'a finite number above 0' };
export const NOT_NEGATIVE: Demand = { holds: (value) => value >= 0, text: 'a finite number, 0 or more' };

/** A field as a function that refuses a bad value, naming the field and the place. */
export function checked<Place extends Point>(
  name: string,
  field: Field<number, Place>,
  dimension: number,
  demand = FINITE,
): Scalar<Place> {
  if (typeof field !== 'function') {
    if (Number.isFinite(field) && demand.holds(field)) return Object.assign(() => field, { constant: field });
    throw new InputError(`${name} is ${quote(field)}; it must be ${demand.text}`);
  }
  return (place) => {
    const value = field(place);
    if (Number.isFinite(value) && demand.holds(value)) return value;
    throw new InputError(
      `${name} is ${quote(value)} at ${describePoint(place, dimension)}; it must be ${demand.text}`,
    );
  };
}

/** The two components of a vector field, each checked. */
export function checkedPair<Place extends Point>(
  name: string,
  field: Field<readonly number[], Place>,
): Scalar<Place>[] {
  const pair = (value: readonly number[], place?: Place): readonly number[] => {
    if (value?.length === 2) return value;
    const where = place ? ` at ${describePoint(place, 2)}` : '';
    throw new InputError(`${name} is ${quote(value)}${where}; it must be two numbers, [x, y]`);
  };
  return [0, 1].map((axis) => {
    const own =
      typeof field === 'function' ? (place: Place) => pair(field(place), place)[axis] : pair(field)[axis];
    return checked<Place>(`the ${'xy'[axis]} component of ${name}`, own, 2);
  });
}

/** Weights of f(k) − f(−k), k = 1, 2, …, in the central first differences of order 2, 4 and 6. */
const CENTRAL = [[1 / 2], [2 / 3, -1 / 12], [3 / 4, -3 / 20, 1 / 60]];

/** The derivative of `f` at 0 by a central difference, exact for polynomials up to degree `order`. */
export function slopeAtZero(f: (offset: number) => number, step: number, order: number): number {
  const weights = CENTRAL[order / 2 - 1];
  let sum = 0;
  for (let k = 1; k <= weights.length; k++) sum += weights[k - 1] * (f(k * step) - f(-k * step));
  return sum / step;
}

export function moved({ x, y, z }: Point, along: Vec3, offset: number): Point {
  return { x: x + offset * along[0], y: y + offset * along[1], z: z + offset * along[2] };
}

export function slopeAlong(f: Scalar, point: Point, along: Vec3, step: number, order: number): number {
  if (f.constant !== undefined) return 0;
  return slopeAtZero((offset) => f(moved(point, along, offset)), step, order);
}

export const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** In spacings: the step of the differences that give the slopes of a user's coefficients and jumps. */
export const SLOPE_STEP = 1 / 32;
