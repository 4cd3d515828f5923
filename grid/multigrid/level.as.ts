import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { SevenPointArrays } from '../seven-point.as';

/** One grid of the hierarchy. Node I of the next coarser grid is node 2I of this one, or its last. */
@unmanaged
export class MultigridLevel {
  system: SevenPointArrays;
  x: Span<f32>;
  rhs: Span<f32>;
  /** Entry I is the weight of coarse node I in fine node 2I + 1; coarse node I + 1 has the rest. */
  xShares: Span<f32>;
  yShares: Span<f32>;
  zShares: Span<f32>;
  /** For each thread a row and three planes, whose rims stay 0. */
  scratch: Span<f32>;
  scratchPerThread: i32;

  @inline
  get ownScratch(): Span<f32> {
    return this.scratch.from(threadIndex() * this.scratchPerThread);
  }
}

/** All bits set in the first `count` of four lanes. */
export function firstLanes(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}
