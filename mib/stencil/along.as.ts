import { Edge, LOWER } from './edge.as';
import { parabolaSlope, parabolaWeight } from './form.as';
import { FICTITIOUS } from './layout';

/**
 * A side's value and slope at the crossing, from the parabola through its node, the one behind that and its
 * fictitious value. Without a node behind it is a straight line.
 */
export function fitAlongEdge(edge: Edge, side: i32): void {
  // Seen from this side: its node is at 0, and its fictitious value at 1.
  const direction: f64 = side === LOWER ? 1 : -1;
  const t = side === LOWER ? edge.fraction : 1 - edge.fraction;
  const step = 3 * side - 1;
  const value = edge.value(side);
  const slope = edge.slope(side);
  const own = 1 + side;
  if (!edge.holds(side, step, 0)) {
    value[own] = 1 - t;
    value[FICTITIOUS + side] = t;
    slope[own] = -direction;
    slope[FICTITIOUS + side] = direction;
    return;
  }
  edge.nodes[3 * side] = edge.node + step * edge.stride;
  value[own] = parabolaWeight(t, 0, -1, 1);
  value[FICTITIOUS + side] = parabolaWeight(t, 1, -1, 0);
  value[3 * side] = parabolaWeight(t, -1, 0, 1);
  slope[own] = direction * parabolaSlope(t, 0, -1, 1);
  slope[FICTITIOUS + side] = direction * parabolaSlope(t, 1, -1, 0);
  slope[3 * side] = direction * parabolaSlope(t, -1, 0, 1);
}
