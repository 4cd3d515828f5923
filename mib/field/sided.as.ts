import { Span } from '../../core/parallel/span.as';
import { CutGrid } from '../stencil/cut-grid.as';

/** A function on a box that is smooth on each side of the surface, and jumps across it. */
@unmanaged
export class SidedField {
  cut: CutGrid;
  originX: f64;
  originY: f64;
  originZ: f64;
  values: Span<f64>;
  /** Each side's limit at the crossings, where that is known. */
  inside: Span<f64>;
  outside: Span<f64>;

  /** A point's coordinate in spacings from the first node. */
  @inline
  locate(points: Span<f64>, point: i32, axis: i32): f64 {
    const origin = axis === 0 ? this.originX : axis === 1 ? this.originY : this.originZ;
    return (points[3 * point + axis] - origin) / this.cut.spacing;
  }
}

/** A side, a value and, if given, x, y, z of the gradient for each point. */
@unmanaged
export class FieldReadings {
  count: i32;
  points: Span<f64>;
  sides: Span<u8>;
  values: Span<f64>;
  gradients: Span<f64>;

  @inline
  setGradient(point: i32, scale: f64, x: f64, y: f64, z: f64): void {
    if (!this.gradients.given) return;
    this.gradients[3 * point] = scale * x;
    this.gradients[3 * point + 1] = scale * y;
    this.gradients[3 * point + 2] = scale * z;
  }
}
