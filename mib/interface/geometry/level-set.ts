import { InputError, quote } from '../../../core/errors.ts';
import { type Vec3, vec3 } from '../../../core/geometry.ts';
import { AXES, checked, describePoint, moved, type Point, type Scalar, slopeAlong } from '../fields.ts';
import type { Shape } from './shape.ts';

/** In spacings. A fourth-order difference is then good to 1e-12, and seldom straddles a kink. */
const GRADIENT_STEP = 1e-3;

type Gradient = (point: Point) => readonly number[];

/** The user's gradient, if it gives a direction. */
function givenNormal(level: Scalar, gradient: Gradient, point: Point, step: number): Vec3 | undefined {
  const given = gradient(point);
  const refuse = (why: string): InputError =>
    new InputError(`the gradient of the level set is ${quote(given)} at ${describePoint(point, 3)}; ${why}`);
  if (!(given?.length >= 2)) throw refuse('it must be two or three numbers');
  const normal: Vec3 = [given[0], given[1], given[2] ?? 0];
  const length = Math.hypot(...normal);
  if (!Number.isFinite(length)) throw refuse('it must be finite');
  if (length === 0) return undefined;
  if (level(moved(point, normal, step / length)) < 0 && level(moved(point, normal, -step / length)) > 0)
    throw refuse('it must point to where the function is positive');
  return normal;
}

/** Differences across a step would give the same normal to a whole quadrant of the interface. */
function requireContinuous(level: Scalar, inside: Point, outside: Point, step: number): void {
  const here = level(inside);
  const jump = level(outside) - here;
  const changesMore = (axis: Vec3): boolean =>
    [step, -step].some((offset) => Math.abs(level(moved(inside, axis, offset)) - here) > 2 * jump);
  if (!(jump > 0) || AXES.some(changesMore)) return;
  throw new InputError(
    `the level-set function jumps at ${describePoint(inside, 3)}; it must pass through 0, or be given its gradient`,
  );
}

/** Where `level` is negative. Without `gradient`, normals come from differences of `level`. */
export function levelSet(level: Scalar, gradient?: Gradient): Shape {
  if (typeof level !== 'function' || !(gradient === undefined || typeof gradient === 'function'))
    throw new InputError('levelSet takes a function of { x, y, z }, and optionally its gradient as another');
  const levelAt = checked('the level-set function', level, 3);
  return {
    contains: (point) => levelAt(point) < 0,
    normal(inside, outside, spacing) {
      const step = GRADIENT_STEP * spacing;
      const given = gradient && givenNormal(levelAt, gradient, inside, step);
      if (given) return given;
      requireContinuous(levelAt, inside, outside, step);
      return vec3((axis) => slopeAlong(levelAt, inside, AXES[axis], step, 4));
    },
  };
}
