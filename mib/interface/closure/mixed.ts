import type { Closure } from './closure.ts';
import { Form } from './form.ts';

/** Opposite ones are neighbours in the list. */
const QUADRANTS = [
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];

/**
 * ∂²/∂x∂y at an interior node, from the cells around it whose corners all have a real or a fictitious value of
 * its region: all four give the usual central difference, and two opposite ones are of second order too.
 * A node that has no such cell has no such derivative.
 */
export function mixedDerivative(closure: Closure, node: number): Form | undefined {
  const { grid, labels } = closure.partition;
  const row = grid.strides[1];
  const at = (step: number): Form | undefined => closure.continued(labels[node], node + step);
  const corners = QUADRANTS.map(([x, y]) => at(x + y * row));
  const pairs = corners.map((own, index) => corners[index ^ 1] && own);
  const used = pairs.some(Boolean) ? pairs : corners;
  const count = used.filter(Boolean).length;
  if (count === 0) return undefined;
  const form = new Form();
  used.forEach((corner, index) => {
    if (!corner) return;
    const [x, y] = QUADRANTS[index];
    const weight = (x * y) / (count * grid.spacings[0] * grid.spacings[1]);
    form.addForm(corner, weight);
    if (count === QUADRANTS.length) return;
    // The node itself gives its two neighbours a value.
    for (const step of [0, x, y * row]) form.addForm(at(step) as Form, step === 0 ? weight : -weight);
  });
  return form;
}
