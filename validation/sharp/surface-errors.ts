import { distance, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import { type Run, solved } from './solve.ts';
import { chargedSphere, exactField, PAPER_MODEL, RADIUS } from './sphere.ts';

/** Å: the step of the exact gradient's differences, which are taken just clear of the surface. */
const STEP = 1e-5;

/** Root-mean-square errors over the crossings of the potential and of its gradient, relative to their own sizes. */
export async function surfaceErrors(sources: readonly Vec3[], run: Run, model: Model = PAPER_MODEL) {
  using result = await solved(chargedSphere(sources), model, { precision: 1e-5, ...run });
  const values = await result.solution.surfaceValues?.();
  if (!values) throw new TypeError('the solver has no surface');
  const exact = exactField(sources, model);
  const { count, positions } = result.surface.crossings;
  const sums = { potentialErrors: 0, potentials: 0, gradientErrors: 0, gradients: 0 };
  for (let crossing = 0; crossing < count; crossing++) {
    const point = vec3((axis) => positions[3 * crossing + axis] * (1 + (2 * STEP) / RADIUS));
    const beside = (axis: number, step: number): number =>
      exact(vec3((each) => point[each] + (each === axis ? step : 0)));
    const gradient = vec3((axis) => (beside(axis, STEP) - beside(axis, -STEP)) / (2 * STEP));
    sums.potentialErrors += (values.potentials[crossing] - exact(point)) ** 2;
    sums.potentials += exact(point) ** 2;
    sums.gradientErrors += distance(pointAt(values.gradients, crossing), gradient) ** 2;
    sums.gradients += Math.hypot(...gradient) ** 2;
  }
  return {
    potentials: Math.sqrt(sums.potentialErrors / sums.potentials),
    gradients: Math.sqrt(sums.gradientErrors / sums.gradients),
  };
}
