import { Span } from '../core/parallel/span.as';
import { threadIndex } from '../core/parallel/thread.as';
import { COINCIDENT, SCRATCH_BYTES } from './layout';
import { ClusterTree } from './tree.as';

/** Beyond this many Debye lengths the screened kernel is nothing. */
export const SCREENED_OUT: f64 = 60;

/**
 * Cartesian Taylor expansions of exp(−κr)/r about each cluster's centre, in units of its radius.
 * The kernel obeys ∂z² = κ² − ∂x² − ∂y², so only the terms with z⁰ and z¹ are stored: (p + 1)² of them, not p³/6.
 * They lie in pairs, by the degree in x and y together and then by the degree in y.
 */
@unmanaged
export class Expansions {
  order: i32;
  /** Floats a cluster: a multiple of 4. */
  stride: i32;
  kappa: f64;
  multipoles: Span<f32>;
  locals: Span<f32>;
  /** 1/n!. */
  inverseFactorials: Span<f64>;
  /** For each pair, its byte offset in a table of derivatives in which offsets add as degrees do. */
  derivativeOffsets: Span<i32>;
  scratches: Span<u8>;

  @inline
  get scratch(): usize {
    return this.scratches.address(threadIndex() * SCRATCH_BYTES);
  }

  /** Room for all of an expansion's terms: that of xⁱ yʲ zᵏ is at `term(i, j, k)`. It follows 16 kB of scratch. */
  @inline
  get cube(): Span<f64> {
    return changetype<Span<f64>>(this.scratch + 16384);
  }

  @inline
  term(i: i32, j: i32, k: i32): i32 {
    return i + (this.order + 1) * (j + (this.order + 1) * k);
  }

  /** κ², in the units of a cluster. */
  @inline
  screening(scale: f64): f64 {
    const kappa = min(this.kappa * scale, SCREENED_OUT);
    return kappa * kappa;
  }
}

export function scaleOf(tree: ClusterTree, cluster: i32): f64 {
  return max(tree.radius(cluster), COINCIDENT / 10);
}

/** Copies stored terms into the cube, each times `ratio` to its degree. */
export function unpack(series: Expansions, stored: Span<f32>, ratio: f64, cube: Span<f64>): void {
  let power: f64 = 1;
  for (let degree = 0, at = 0; degree <= series.order; degree++, power *= ratio) {
    for (let j = 0; j <= degree; j++, at += 2) {
      cube[series.term(degree - j, j, 0)] = power * stored[at];
      cube[series.term(degree - j, j, 1)] = power * ratio * stored[at + 1];
    }
  }
}

/** Adds the cube's terms in z⁰ and z¹ to stored ones, each times `ratio` to its degree. */
export function addPacked(series: Expansions, cube: Span<f64>, ratio: f64, stored: Span<f32>): void {
  let power: f64 = 1;
  for (let degree = 0, at = 0; degree <= series.order; degree++, power *= ratio) {
    for (let j = 0; j <= degree; j++, at += 2) {
      stored[at] += <f32>(power * cube[series.term(degree - j, j, 0)]);
      if (degree < series.order) stored[at + 1] += <f32>(power * ratio * cube[series.term(degree - j, j, 1)]);
    }
  }
}

/** Writes tⁿ/n! for a child's offset t from its parent along `axis`, in the parent's units and times `sign`. */
export function offsetPowers(
  series: Expansions,
  tree: ClusterTree,
  child: i32,
  axis: i32,
  sign: f64,
): Span<f64> {
  const parent = tree.parents[child];
  const offset = (sign * (tree.centre(child, axis) - tree.centre(parent, axis))) / scaleOf(tree, parent);
  const powers = changetype<Span<f64>>(series.scratch);
  let power: f64 = 1;
  for (let n = 0; n <= series.order; n++, power *= offset) powers[n] = power * series.inverseFactorials[n];
  return powers;
}
