import { Span } from '../../core/parallel/span.as';
import { NO_CROSSING } from './layout';

/** A box of labelled nodes, with one crossing on each edge whose ends differ. */
@unmanaged
export class CutGrid {
  nx: i32;
  ny: i32;
  nz: i32;
  count: i32;
  spacing: f64;
  /** Bit a is set where the walls across axis a let no flux through, so that their nodes hold no values. */
  closedAxes: i32;
  labels: Span<u8>;
  /** Each crossing's lower node in the box. */
  nodes: Span<i32>;
  axes: Span<u8>;
  fractions: Span<f64>;
  normals: Span<f64>;
  /** The crossings whose lower node is on row j + ny · k stand in `order` from that row's start to the next's. */
  rowStarts: Span<i32>;
  order: Span<i32>;

  @inline
  size(axis: i32): i32 {
    return axis === 0 ? this.nx : axis === 1 ? this.ny : this.nz;
  }

  @inline
  stride(axis: i32): i32 {
    return axis === 0 ? 1 : axis === 1 ? this.nx : this.nx * this.ny;
  }

  @inline
  coordinate(node: i32, axis: i32): i32 {
    return (node / this.stride(axis)) % this.size(axis);
  }

  /** A crossing's coordinate, in spacings from the first node. */
  @inline
  position(crossing: i32, axis: i32): f64 {
    const along = <i32>this.axes[crossing] === axis ? this.fractions[crossing] : 0;
    return <f64>this.coordinate(this.nodes[crossing], axis) + along;
  }

  /** Whether nodes with this coordinate exist and hold values. */
  @inline
  reaches(axis: i32, coordinate: i32): bool {
    const closed = (this.closedAxes >> axis) & 1;
    return <u32>(coordinate - closed) < <u32>(this.size(axis) - 2 * closed);
  }

  /** The crossing on the edge from `node` along `axis`. */
  crossingAt(node: i32, axis: i32): i32 {
    const row = node / this.nx;
    for (let at = this.rowStarts[row]; at < this.rowStarts[row + 1]; at++) {
      const crossing = this.order[at];
      if (this.nodes[crossing] === node && <i32>this.axes[crossing] === axis) return crossing;
    }
    return NO_CROSSING;
  }
}
