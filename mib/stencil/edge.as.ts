import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { CutGrid } from './cut-grid.as';
import { EDGE_SCRATCH, FORM_SLOTS, NODE_SLOTS } from './layout';

/** The side of an edge's lower node, and of its upper node. */
export const LOWER = 0;
export const UPPER = 1;

/** `SOLUTE` of core/surface.ts. */
export const INSIDE: u8 = 1;

/** The doubles at the head of the scratch space that hold `Edge`'s fields. */
const HEAD = 16;
const FORM_COUNT = 8;

/** One cut edge while its stencil is being built. Lengths are in spacings; its nodes are at 0 and 1. */
@unmanaged
export class Edge {
  cut: CutGrid;
  crossing: i32;
  node: i32;
  axis: i32;
  stride: i32;
  /** The lower node's index along the edge. */
  index: i32;
  fraction: f64;
  /** Turns a jump from inside to outside into one from the lower side to the upper. */
  sign: f64;
  epsLower: f64;
  epsUpper: f64;
  /** For each transverse axis: the side that its derivative is of, and the rung that gave it. */
  sides: Span<i32>;
  rungs: Span<i32>;
  /** The node of each slot. */
  nodes: Span<i32>;

  /** This thread's edge, set to `crossing`, with all forms zero. */
  static at(scratch: Span<f64>, cut: CutGrid, crossing: i32, epsIn: f64, epsOut: f64): Edge {
    const space = scratch.from(threadIndex() * EDGE_SCRATCH);
    space.from(HEAD).clear(FORM_COUNT * FORM_SLOTS);
    const edge = changetype<Edge>(space);
    const node = cut.nodes[crossing];
    const lowerInside = cut.labels[node] === INSIDE;
    edge.cut = cut;
    edge.crossing = crossing;
    edge.node = node;
    edge.axis = cut.axes[crossing];
    edge.stride = cut.stride(edge.axis);
    edge.index = cut.coordinate(node, edge.axis);
    edge.fraction = cut.fractions[crossing];
    edge.sign = lowerInside ? 1 : -1;
    edge.epsLower = lowerInside ? epsIn : epsOut;
    edge.epsUpper = lowerInside ? epsOut : epsIn;
    edge.nodes = changetype<Span<i32>>(space.from(HEAD + FORM_COUNT * FORM_SLOTS));
    edge.sides = edge.nodes.from(NODE_SLOTS);
    edge.rungs = edge.sides.from(2);
    // Unused slots keep a weight of zero on something that exists, so that no reader needs a branch.
    for (let slot = 0; slot < NODE_SLOTS; slot++) edge.nodes[slot] = node;
    edge.nodes[2] = node + edge.stride;
    return edge;
  }

  @inline
  private form(index: i32): Span<f64> {
    return changetype<Span<f64>>(this).from(HEAD + index * FORM_SLOTS);
  }

  /** A side's value at the crossing. */
  @inline
  value(side: i32): Span<f64> {
    return this.form(side);
  }

  /** A side's derivative along the edge. */
  @inline
  slope(side: i32): Span<f64> {
    return this.form(2 + side);
  }

  /** The derivative along the first or second transverse axis. */
  @inline
  transverse(which: i32): Span<f64> {
    return this.form(4 + which);
  }

  /** The jump conditions on the value and on the slope, as forms that vanish. */
  @inline
  condition(which: i32): Span<f64> {
    return this.form(6 + which);
  }

  @inline
  transverseAxis(which: i32): i32 {
    return (this.axis + 1 + which) % 3;
  }

  @inline
  normal(axis: i32): f64 {
    return this.cut.normals[3 * this.crossing + axis];
  }

  @inline
  eps(side: i32): f64 {
    return side === LOWER ? this.epsLower : this.epsUpper;
  }

  /** Whether the node `step` along the edge's axis and `shift` nodes aside is in the box and on `side`. */
  @inline
  holds(side: i32, step: i32, shift: i32): bool {
    if (!this.inBox(step)) return false;
    const labels = this.cut.labels;
    return (labels[this.node + step * this.stride + shift] === labels[this.node]) === (side === LOWER);
  }

  @inline
  inBox(step: i32): bool {
    return this.cut.reaches(this.axis, this.index + step);
  }
}
