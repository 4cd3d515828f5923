import {
  circle,
  ellipsoid,
  type Field,
  parametricCurve,
  polarCurve,
  type Shape,
} from '../../src/interface.ts';
import { type Box, cube, elasticProblem, type Function3, type Solid } from './manufactured.ts';

type Displacement = Solid['displacement'];
type Moduli = Pick<Solid, 'mu' | 'lambda'>;

export interface Case {
  readonly name: string;
  readonly body: { readonly shape: Shape; readonly box: Box };
  /** Inside and outside. */
  readonly displacements: readonly Displacement[];
  readonly moduli: readonly Moduli[];
  /** On the coarsest grid. */
  readonly cells: readonly number[];
  /** Where the table is mislabelled: what it gives for `cells`. */
  readonly statedCells?: readonly number[];
  /** The maximum errors of each component as the cells double. */
  readonly printed: readonly (readonly number[])[];
}

export function problemOf({ body, displacements, moduli }: Case) {
  const solids = moduli.map((own, side) => ({
    ...own,
    displacement: displacements[side],
    shape: side ? undefined : body.shape,
  }));
  return elasticProblem(body.box, solids);
}

/** The outer material and its displacement in all of the box. */
export function problemWithoutInterface({ body, displacements, moduli }: Case) {
  return elasticProblem(body.box, [{ ...moduli[1], displacement: displacements[1] }]);
}

const ELLIPSE = { shape: ellipsoid({ semiAxes: [0.35, 0.175] }), box: cube(0.5, 2) };
const CIRCLE = { shape: circle({ radius: 0.5 }), box: cube(1, 2) };
const FLOWER = { shape: polarCurve({ radius: (angle) => 0.5 + Math.sin(5 * angle) / 7 }), box: cube(1, 2) };
const JIGSAW = {
  shape: parametricCurve((t) => [
    0.6 * Math.cos(t) - 0.3 * Math.cos(3 * t),
    1.5 + 0.7 * Math.sin(t) - 0.07 * Math.sin(3 * t) + 0.2 * Math.sin(7 * t),
  ]),
  box: { min: [-1, 0], max: [1, 3] },
};

const r2: Function3 = ({ x, y }) => x * x + y * y;
const U1 = [0, 1].map(
  (side): Displacement => [
    ({ x, y }) =>
      x * y + Math.sin(1 + x * x + y * y) - 3 * x * x + y * y + side * (x * x + 4 * y * y - 0.35 ** 2),
    ({ x, y }) =>
      Math.cos(1 + x * x - y * y) +
      5 * x * x * y +
      x * x -
      y * y +
      2 +
      2 * side * (x * x + 4 * y * y - 0.35 ** 2),
  ],
);
const U2 = [0, 1].map(
  (side): Displacement => [
    (point) => (side ? -(r2(point) ** 2 - 0.05 * Math.log(4 * r2(point))) / 10 - 0.25 + 0.00625 : -r2(point)),
    ({ x, y }) => Math.log(1 + x * x + 3 * y * y) + Math.sin(x * y) + side * (1 - 4 * (x * x + y * y)),
  ],
);
const U3 = [0, 1].map((side): Displacement => {
  const first: Function3 = ({ x, y }) => {
    const square = x * x + y * y;
    const petals = 7 * square ** 3 - 5 * x ** 4 * y + 10 * x * x * y ** 3 - y ** 5;
    return Math.exp(side ? -petals * petals : -(3.5 ** 2) * square ** 5);
  };
  return [first, (point) => first(point) + point.x * point.y];
});

const solid = (mu: number, nu: number): Moduli => ({ mu, lambda: (2 * mu * nu) / (1 - 2 * nu) });
const pair = (inside: number, outside: number, nu = 0.2): Moduli[] => [
  solid(inside, nu),
  solid(outside, 0.24),
];
const tilted =
  (base: number, slope: number): Field =>
  ({ x, y }) =>
    base + slope * (x + y);
const twisted = (base: number, twist: number): Moduli => {
  const mu: Field = ({ x, y }) => base + twist * x * y;
  return { mu, lambda: mu };
};
const M6 = [{ mu: tilted(1.5e6, 2e6), lambda: tilted(1e6, 4e6 / 3) }, twisted(2e6, 1.5e6)];
const M7 = [{ mu: tilted(2.5e6, 3e6), lambda: tilted(5e6, 2e6) }, twisted(3e6, 2.5e6)];

function row(
  name: string,
  body: Case['body'],
  displacements: Displacement[],
  moduli: Moduli[],
  ...printed: number[][]
): Case {
  return { name, body, displacements, moduli, cells: [20, 20], printed };
}

const DOUBLED = { cells: [40, 40], statedCells: [20, 20] };

// Tables 7 to 9 are labelled with half their cells: Table 13 has Example 4's errors at twice the cells. Table 10
// has half its cells along y: its figure says 80 × 120. Examples 4 and 5 name no materials, and take the first's.
// biome-ignore format: a few lines a case
export const CASES: readonly Case[] = [
  row('1a, ellipse', ELLIPSE, U1, pair(1.5e6, 2e6),
    [4.4e-4, 1.1e-4, 2.42e-5, 5.88e-6, 1.38e-6], [2.15e-4, 8.9e-5, 2.03e-5, 4.83e-6, 1.07e-6]),
  row('1b', ELLIPSE, U1, pair(1.5e6, 2e6, 0.00024),
    [3.84e-4, 1.06e-4, 2.34e-5, 5.66e-6, 1.33e-6], [1.89e-4, 8.1e-5, 1.85e-5, 4.39e-6, 9.7e-7]),
  row('1c', ELLIPSE, U1, pair(2000, 2e6),
    [2.87e-4, 8.29e-5, 2.01e-5, 6.92e-6, 1.72e-6], [2.51e-4, 7.12e-5, 1.65e-5, 4.59e-6, 1.04e-6]),
  row('2a, circle', CIRCLE, U2, pair(2.5e6, 3e6),
    [3.1e-3, 8.62e-4, 1.9e-4, 4.39e-5, 1.26e-5], [8.97e-3, 1.04e-3, 2.27e-4, 6.04e-5, 2.04e-5]),
  row('2b', CIRCLE, U2, pair(2.5e6, 3e6, 0.00024),
    [3.39e-3, 8.92e-4, 1.99e-4, 4.79e-5, 1.34e-5], [9.53e-3, 9.37e-4, 2.22e-4, 6.95e-5, 1.73e-5]),
  row('2c', CIRCLE, U2, pair(3000, 3e6),
    [5.99e-3, 1.45e-3, 3.66e-4, 1.04e-4, 2.5e-5], [9.9e-3, 2.04e-3, 5.41e-4, 1.48e-4, 3.15e-5]),
  { ...row('3a, flower', FLOWER, U3, pair(1.5e6, 2e6),
    [2.83e-2, 5.1e-3, 2.08e-3, 5.09e-4, 1.26e-4], [2.66e-2, 5.58e-3, 2.29e-3, 4.99e-4, 1.08e-4]), ...DOUBLED },
  { ...row('3b', FLOWER, U3, pair(1.5e6, 2e6, 0.00024),
    [3.22e-2, 6.48e-3, 2.48e-3, 6.01e-4, 1.4e-4], [2.46e-2, 6.22e-3, 2.6e-3, 5.75e-4, 1.26e-4]), ...DOUBLED },
  { ...row('4, flower with jumps', FLOWER, U1, pair(1.5e6, 2e6),
    [1.38e-3, 3.2e-4, 6.35e-5, 1.5e-5, 3.53e-6], [1.55e-3, 2.64e-4, 5.89e-5, 1.51e-5, 4e-6]), ...DOUBLED },
  { ...row('5, jigsaw', JIGSAW, U1, pair(1.5e6, 2e6),
    [9.07e-3, 2.48e-3, 6.04e-4, 1.58e-4], [8.42e-3, 2.2e-3, 5.4e-4, 1.3e-4]), cells: [40, 60], statedCells: [40, 30] },
  row('6, ellipse, variable moduli', ELLIPSE, U1, M6,
    [5.27e-4, 1.17e-4, 2.55e-5, 6.23e-6, 1.46e-6], [2.38e-4, 9.25e-5, 2.12e-5, 5.06e-6, 1.11e-6]),
  row('7, circle, variable moduli', CIRCLE, U2, M7,
    [4.08e-3, 1.01e-3, 2.23e-4, 5.17e-5, 1.4e-5], [1.01e-2, 1.97e-3, 3.47e-4, 8.07e-5, 2.81e-5]),
];
