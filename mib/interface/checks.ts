import { InputError, quote } from '../../core/errors.ts';
import type { Vec3 } from '../../core/geometry.ts';

/** Two numbers or three. */
export type Coordinates = readonly number[] | Float64Array;

/** A misspelt key would otherwise stand for a default. */
export function requireKeys(what: string, value: unknown, keys: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError(`${what} must be an object, with keys from: ${keys.join(', ')}`);
  }
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown)
    throw new InputError(`${what} has the unknown key "${unknown}"; the keys are ${keys.join(', ')}`);
}

export function coordinates(name: string, values: Coordinates, missingZ = 0): Vec3 {
  const isList = Array.isArray(values) || values instanceof Float64Array;
  if (isList && [2, 3].includes(values.length) && [...values].every(Number.isFinite)) {
    return [values[0], values[1], values[2] ?? missingZ];
  }
  throw new InputError(`${name} must be a list of two or three finite numbers, found ${quote(values)}`);
}

/** Refuses two points of which one lies in the plane and the other in space. */
export function requireOneDimension(what: string, min: Coordinates, max: Coordinates): void {
  if (min.length !== max.length)
    throw new InputError(
      `${what} has ${min.length} coordinates in min and ${max.length} in max; give both as many`,
    );
}
