import { pick, sumOf, times } from '../core/arrays.ts';
import { type Boundary, pointsByComponent } from './boundary.ts';

/** The targets on one cavity's wall. */
export interface Wall {
  readonly component: number;
  readonly targets: Int32Array;
  /** Å², and each target's share of that. */
  readonly area: number;
  readonly shares: Float64Array;
}

export function wallsOf(boundary: Boundary): Wall[] {
  return pointsByComponent(boundary, boundary.targets).flatMap((targets, component) => {
    const weights = pick(boundary.targets.weights, targets);
    const area = sumOf(weights);
    return area > 0 ? { component, targets, area, shares: times(1 / area, weights) } : [];
  });
}

export function meanOn({ targets, shares }: Wall, values: Float64Array): number {
  let mean = 0;
  for (let at = 0; at < targets.length; at++) mean += shares[at] * values[targets[at]];
  return mean;
}

export function addOn({ targets }: Wall, level: number, out: Float64Array): void {
  for (let at = 0; at < targets.length; at++) out[targets[at]] += level;
}
