import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';

/**
 * One grid of the hierarchy. Node I of the next coarser grid is node 2I of this one, or its last; a grid that
 * is too thin along z keeps its planes.
 *
 * Each row is stored as two half rows, the even nodes and then the odd, padded to groups of four. So the nodes
 * of one colour fill whole SIMD vectors.
 */
@unmanaged
export class MultigridLevel {
  nx: i32;
  ny: i32;
  nz: i32;
  /** The length of a half row. */
  half: i32;
  x: Span<f32>;
  rhs: Span<f32>;
  /** 1 over the matrix's diagonal; 0 on the shell, on padding and where a node has no connection. */
  inverse: Span<f32>;
  /**
   * One for each group. Most groups lie in one medium, and this holds the bits of their common face.
   * A negative entry is the complement of the place in `mixedFaces` of the group's 6 × 4 faces.
   */
  groups: Span<i32>;
  mixedFaces: Span<f32>;
  /** Entry I is the weight of coarse node I in fine node 2I + 1; coarse node I + 1 has the rest. */
  xShares: Span<f32>;
  yShares: Span<f32>;
  /** Not given if the planes are kept. */
  zShares: Span<f32>;
  /** For each thread a half row with a group on either side, and three planes of half rows. */
  scratch: Span<f32>;
  scratchPerThread: i32;

  @inline
  get ownScratch(): Span<f32> {
    return this.scratch.from(threadIndex() * this.scratchPerThread);
  }

  @inline
  halfRow(j: i32, k: i32, parity: i32): i32 {
    return (2 * (j + this.ny * k) + parity) * this.half;
  }
}

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Every other one of the eight values from `at` on. */
export function alternate(values: Span<f32>, at: i32): v128 {
  return v128.shuffle<f32>(values.lanes(at), values.lanes(at + 4), 0, 2, 4, 6);
}

/**
 * Writes the Gauss–Seidel values of a half row into `out`, which may be that half row itself.
 * Hot loops test at their end: V8 recomputes the addresses in every turn of a loop that might not run.
 */
export function relaxHalfRow(level: MultigridLevel, j: i32, k: i32, parity: i32, out: Span<f32>): void {
  const half = level.half;
  const first = level.halfRow(j, k, parity);
  const x = level.x.from(first);
  const west = x.from(parity ? -half : half - 1);
  const south = x.from(-2 * half);
  const north = x.from(2 * half);
  const down = x.from(-2 * half * level.ny);
  const up = x.from(2 * half * level.ny);
  const rhs = level.rhs.from(first);
  const inverse = level.inverse.from(first);
  const groups = level.groups.from(first >> 2);
  let at = 0;
  do {
    const group = groups[at >> 2];
    let sum = rhs.lanes(at);
    const fromWest = west.lanes(at);
    const fromEast = v128.load(west.address(at), 4);
    const fromSouth = south.lanes(at);
    const fromNorth = north.lanes(at);
    const fromDown = down.lanes(at);
    const fromUp = up.lanes(at);
    if (group >= 0) {
      const across = f32x4.add(f32x4.add(fromSouth, fromNorth), f32x4.add(fromDown, fromUp));
      sum = multiplyAdd(sum, i32x4.splat(group), f32x4.add(f32x4.add(fromWest, fromEast), across));
    } else {
      const faces = level.mixedFaces.address(~group);
      sum = multiplyAdd(multiplyAdd(sum, v128.load(faces, 0), fromWest), v128.load(faces, 16), fromEast);
      sum = multiplyAdd(multiplyAdd(sum, v128.load(faces, 32), fromSouth), v128.load(faces, 48), fromNorth);
      sum = multiplyAdd(multiplyAdd(sum, v128.load(faces, 64), fromDown), v128.load(faces, 80), fromUp);
    }
    out.setLanes(at, f32x4.mul(sum, inverse.lanes(at)));
    at += 4;
  } while (at < half);
}
