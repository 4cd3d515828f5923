import { InputError } from '../../../core/errors.ts';
import type { Vec3 } from '../../../core/geometry.ts';
import type { Point } from '../fields.ts';

/** A set of points. Its boundary is found by bisection, so it may have corners and edges. */
export interface Shape {
  contains(point: Point): boolean;
  /**
   * An outward normal, of any length, of the boundary that passes between two all but equal points.
   * @param spacing of the grid: the scale for a numerical derivative
   */
  normal(inside: Point, outside: Point, spacing: number): Vec3;
}

export function isShape(value: unknown): value is Shape {
  const shape = value as Partial<Shape> | undefined;
  return typeof shape?.contains === 'function' && typeof shape.normal === 'function';
}

function requireShapes(operation: string, shapes: readonly Shape[]): void {
  if (shapes.length > 0 && shapes.every(isShape)) return;
  throw new InputError(
    `${operation} takes one or more shapes, each as an argument of its own; a molecular surface cannot be one`,
  );
}

/** The boundary of a union or an intersection is that of a part which tells the two points apart. */
function combined(parts: readonly Shape[], contains: Shape['contains']): Shape {
  return {
    contains,
    normal(inside, outside, spacing) {
      const part = parts.find((shape) => shape.contains(inside) && !shape.contains(outside)) ?? parts[0];
      return part.normal(inside, outside, spacing);
    },
  };
}

export function union(...shapes: Shape[]): Shape {
  requireShapes('union', shapes);
  return combined(shapes, (point) => shapes.some((shape) => shape.contains(point)));
}

export function intersection(...shapes: Shape[]): Shape {
  requireShapes('intersection', shapes);
  return combined(shapes, (point) => shapes.every((shape) => shape.contains(point)));
}

export function complement(shape: Shape): Shape {
  requireShapes('complement', [shape]);
  return {
    contains: (point) => !shape.contains(point),
    normal(inside, outside, spacing) {
      const [x, y, z] = shape.normal(outside, inside, spacing);
      return [-x, -y, -z];
    },
  };
}

/** `shape` without any of `holes`. */
export function difference(shape: Shape, ...holes: Shape[]): Shape {
  requireShapes('difference', [shape, ...holes]);
  return intersection(shape, ...holes.map(complement));
}
