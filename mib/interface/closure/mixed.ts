import { Form } from './form.ts';
import type { Scheme } from './piece.ts';

const QUADRANTS = [
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];

/**
 * ∂²/∂x∂y at an interior node, from the cells around it that lie wholly in its region: all four give the usual
 * central difference, and two opposite ones are of second order too. Without any, it comes from a fit, and
 * failing that there is none.
 */
export function mixedDerivative({ partition, variables, fitter }: Scheme, node: number): Form | undefined {
  const { grid, labels } = partition;
  const region = labels[node];
  const row = grid.strides[1];
  const perArea = 1 / (grid.spacings[0] * grid.spacings[1]);
  const whole = QUADRANTS.map(([x, y]) =>
    [x, y * row, x + y * row].every((step) => labels[node + step] === region),
  );
  const paired = whole.map((own, at) => own && whole[at ^ 1]);
  const cells = QUADRANTS.filter((_, at) => (paired.includes(true) ? paired : whole)[at]);
  if (cells.length === 0) {
    const place = { region, node, centre: [0, 0, 0] } as const;
    return fitter
      .fit(place, 2, (fit) => fit.coefficient([1, 1, 0], variables.components))
      ?.form.scale(perArea);
  }
  const form = new Form();
  for (const [x, y] of cells) {
    const weight = (x * y * perArea) / cells.length;
    form.add(variables.node(node), weight).add(variables.node(node + x + y * row), weight);
    form.add(variables.node(node + x), -weight).add(variables.node(node + y * row), -weight);
  }
  return form;
}
