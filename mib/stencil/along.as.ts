import { Span } from '../../core/parallel/span.as';
import { Edge, LOWER } from './edge.as';
import { parabolaSlope, parabolaWeight } from './form.as';
import { FICTITIOUS, NO_CROSSING, VALUE_JUMP } from './layout';

/** Spacings. A second crossing nearer to the node than this would make the parabola through both wild. */
const LEAST_THICKNESS = 0.1;

/**
 * Adds `weight` times the value of a side one node thick at its second crossing, `depth` behind that node:
 * the other side's parabola across the layer, less the jump there (Yu, Zhou and Wei 2007).
 */
function addFarValue(form: Span<f64>, edge: Edge, side: i32, depth: f64, weight: f64): void {
  const behind = 3 * side;
  const ahead = 2 - side;
  form[behind] += weight * parabolaWeight(-depth, -1, 0, 1);
  form[FICTITIOUS + 1 - side] += weight * parabolaWeight(-depth, 0, -1, 1);
  form[ahead] += weight * parabolaWeight(-depth, 1, -1, 0);
  form[VALUE_JUMP + 1 + side] -= weight * (side === LOWER ? edge.sign : -edge.sign);
}

/** How far behind its node a side one node thick ends, or 0 where that is of no use. */
function layerDepth(edge: Edge, side: i32): f64 {
  const crossing = edge.cut.crossingAt(edge.node + (2 * side - 1) * edge.stride, edge.axis);
  if (crossing === NO_CROSSING) return 0;
  edge.neighbours[side] = crossing;
  const fraction = edge.cut.fractions[crossing];
  const depth = side === LOWER ? 1 - fraction : fraction;
  return depth < LEAST_THICKNESS ? 0 : depth;
}

/**
 * A side's value and slope at the crossing, from the parabola through its node, the one behind that and its
 * fictitious value. Without a node behind it is a straight line, or with `strict` ends at the second crossing.
 */
export function fitAlongEdge(edge: Edge, side: i32): void {
  // Seen from this side: its node is at 0, and its fictitious value at 1.
  const direction: f64 = side === LOWER ? 1 : -1;
  const t = side === LOWER ? edge.fraction : 1 - edge.fraction;
  const step = 3 * side - 1;
  const value = edge.value(side);
  const slope = edge.slope(side);
  const own = 1 + side;
  const thick = edge.holds(side, step, 0);
  const depth = thick ? 1 : edge.strict && edge.inBox(step) ? layerDepth(edge, side) : 0;
  if (depth === 0) {
    value[own] = 1 - t;
    value[FICTITIOUS + side] = t;
    slope[own] = -direction;
    slope[FICTITIOUS + side] = direction;
    return;
  }
  edge.nodes[3 * side] = edge.node + step * edge.stride;
  value[own] = parabolaWeight(t, 0, -depth, 1);
  value[FICTITIOUS + side] = parabolaWeight(t, 1, -depth, 0);
  slope[own] = direction * parabolaSlope(t, 0, -depth, 1);
  slope[FICTITIOUS + side] = direction * parabolaSlope(t, 1, -depth, 0);
  const farValue = parabolaWeight(t, -depth, 0, 1);
  const farSlope = direction * parabolaSlope(t, -depth, 0, 1);
  if (thick) {
    value[3 * side] = farValue;
    slope[3 * side] = farSlope;
  } else {
    addFarValue(value, edge, side, depth, farValue);
    addFarValue(slope, edge, side, depth, farSlope);
  }
}
