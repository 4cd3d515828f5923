import { Span } from '../../core/parallel/span.as';
import { FORM_SLOTS } from './layout';

/** form += weight · other. */
export function addForm(form: Span<f64>, weight: f64, other: Span<f64>): void {
  const weights = f64x2.splat(weight);
  for (let slot = 0; slot < FORM_SLOTS; slot += 2)
    form.setLanes(slot, f64x2.add(form.lanes(slot), f64x2.mul(weights, other.lanes(slot))));
}

export function clearForm(form: Span<f64>): void {
  for (let slot = 0; slot < FORM_SLOTS; slot += 2) form.setLanes(slot, f64x2.splat(0));
}

export function evaluateForm(form: Span<f64>, quantities: Span<f64>): f64 {
  let sum: f64 = 0;
  for (let slot = 0; slot < FORM_SLOTS; slot++) sum += form[slot] * quantities[slot];
  return sum;
}

/** The weight at t of the value at x, in the parabola through x, y and z. */
export function parabolaWeight(t: f64, x: f64, y: f64, z: f64): f64 {
  return ((t - y) * (t - z)) / ((x - y) * (x - z));
}

/** The same for the parabola's slope. */
export function parabolaSlope(t: f64, x: f64, y: f64, z: f64): f64 {
  return (2 * t - y - z) / ((x - y) * (x - z));
}
