import { InputError, quote } from '../../../core/errors.ts';
import { distance, type Vec3, vec3 } from '../../../core/geometry.ts';
import { type Coordinates, coordinates, requireKeys, requireOneDimension } from '../checks.ts';
import { AXES, type Point } from '../fields.ts';
import { intersection, type Shape } from './shape.ts';

function length(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${name} must be a finite number above 0, found ${quote(value)}`);
}

/** With two semi-axes: an ellipse, or in three dimensions the endless cylinder over it. */
export function ellipsoid(options: { centre?: Coordinates; semiAxes: Coordinates }): Shape {
  requireKeys('an ellipsoid', options, ['centre', 'semiAxes']);
  const [cx, cy, cz] = coordinates('centre', options.centre ?? [0, 0]);
  const [a, b, c] = coordinates('semiAxes', options.semiAxes, Infinity).map((semiAxis) => semiAxis ** -2);
  for (const semiAxis of options.semiAxes) length('a semi-axis', semiAxis);
  return {
    contains: ({ x, y, z }) =>
      a * (x - cx) * (x - cx) + b * (y - cy) * (y - cy) + c * (z - cz) * (z - cz) < 1,
    normal: ({ x, y, z }) => [a * (x - cx), b * (y - cy), c * (z - cz)],
  };
}

export function sphere(options: { centre?: Coordinates; radius: number }): Shape {
  requireKeys('a sphere', options, ['centre', 'radius']);
  const { centre, radius } = options;
  return ellipsoid({ centre, semiAxes: vec3(() => length('radius', radius)) });
}

export function circle(options: { centre?: Coordinates; radius: number }): Shape {
  requireKeys('a circle', options, ['centre', 'radius']);
  const { centre, radius } = options;
  return ellipsoid({ centre, semiAxes: [length('radius', radius), radius] });
}

/** All that lies behind the plane, or line, through `point`; `normal` points out of it. */
export function halfSpace(options: { point?: Coordinates; normal: Coordinates }): Shape {
  requireKeys('a half-space', options, ['point', 'normal']);
  const [px, py, pz] = coordinates('point', options.point ?? [0, 0]);
  const normal = coordinates('normal', options.normal);
  length('the length of the normal', Math.hypot(...normal));
  return {
    contains: ({ x, y, z }) => (x - px) * normal[0] + (y - py) * normal[1] + (z - pz) * normal[2] < 0,
    normal: () => normal,
  };
}

/** A rectangle or a cuboid with its edges along the axes. */
export function cuboid(corners: { min: Coordinates; max: Coordinates }): Shape {
  requireKeys('a cuboid', corners, ['min', 'max']);
  const [min, max] = [coordinates('min', corners.min), coordinates('max', corners.max)];
  requireOneDimension('a cuboid', corners.min, corners.max);
  const faces = AXES.slice(0, corners.min.length).flatMap((normal, axis) => {
    length(`max − min along ${'xyz'[axis]}`, max[axis] - min[axis]);
    return [halfSpace({ point: max, normal }), halfSpace({ point: min, normal: normal.map((n) => -n) })];
  });
  return intersection(...faces);
}

/** The solid of revolution whose radius runs linearly between two flat ends. */
function frustum(from: Vec3, to: Vec3, fromRadius: number, toRadius: number): Shape {
  const height = length('the distance between the two ends', distance(from, to));
  const axis = vec3((index) => (to[index] - from[index]) / height);
  const flare = (toRadius - fromRadius) / height;
  const split = ({ x, y, z }: Point): { along: number; radial: Vec3; away: number } => {
    const [dx, dy, dz] = [x - from[0], y - from[1], z - from[2]];
    const along = dx * axis[0] + dy * axis[1] + dz * axis[2];
    const radial: Vec3 = [dx - along * axis[0], dy - along * axis[1], dz - along * axis[2]];
    return { along, radial, away: Math.sqrt(radial[0] ** 2 + radial[1] ** 2 + radial[2] ** 2) };
  };
  const mantle: Shape = {
    contains(point) {
      const { along, away } = split(point);
      return away < fromRadius + flare * along;
    },
    normal(point) {
      const { radial, away } = split(point);
      return vec3((index) => radial[index] - away * flare * axis[index]);
    },
  };
  const backwards = axis.map((component) => -component);
  return intersection(
    halfSpace({ point: from, normal: backwards }),
    halfSpace({ point: to, normal: axis }),
    mantle,
  );
}

/** `from` and `to` are the centres of its flat ends. */
export function cylinder(options: { from: Coordinates; to: Coordinates; radius: number }): Shape {
  requireKeys('a cylinder', options, ['from', 'to', 'radius']);
  const { from, to, radius } = options;
  return frustum(coordinates('from', from), coordinates('to', to), length('radius', radius), radius);
}

/** `base` is the centre of its flat end, which has the `radius`. */
export function cone(options: { base: Coordinates; apex: Coordinates; radius: number }): Shape {
  requireKeys('a cone', options, ['base', 'apex', 'radius']);
  const { base, apex, radius } = options;
  return frustum(coordinates('base', base), coordinates('apex', apex), length('radius', radius), 0);
}
