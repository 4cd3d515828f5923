import {
  cone,
  cuboid,
  cylinder,
  ellipsoid,
  type Field,
  type Geometry,
  halfSpace,
  intersection,
  levelSet,
  molecularSurface,
  moleculeOf,
  polarCurve,
  sphere,
  union,
} from '../../src/interface.ts';
import { type Box, cube, ellipticProblem, type Smooth } from './manufactured.ts';
import { CONSTANT_COEFFICIENTS, SOLUTIONS, VARIABLE_COEFFICIENTS } from './waves.ts';

interface Body {
  readonly name: string;
  readonly shape: Geometry;
  readonly box: Box;
  /** Without corners or edges. */
  readonly smooth?: boolean;
}

/** The paper counts a node on the surface as inside. */
const GROWN = 1 + 1e-9;

const DIATOM = [
  [-1.52, 0, 0],
  [1.35, 0, 0],
];
export const CARBONS = [
  [-2.027, 0.954, -0.651],
  [-1.669, 0.234, 0.665],
  [-0.453, -0.687, 0.441],
  [0.751, 0.148, -0.04],
  [0.393, 0.868, -1.356],
  [-0.823, 1.788, -1.132],
];
export const HYDROGENS = [
  [-2.284, 0.208, -1.418],
  [-2.888, 1.617, -0.483],
  [-2.527, -0.368, 0.997],
  [-1.426, 0.98, 1.435],
  [-0.196, -1.189, 1.385],
  [-0.701, -1.441, -0.32],
  [1.007, 0.894, 0.727],
  [1.612, -0.515, -0.208],
  [0.149, 0.121, -2.126],
  [1.251, 1.47, -1.688],
  [-1.081, 2.291, -2.076],
  [-0.575, 2.543, -0.371],
];

const balls = (centres: number[][], radius: number) => centres.map((centre) => sphere({ centre, radius }));
const box = (min: number[], max: number[]): Box => ({ min, max });

const diatom: Body = {
  name: 'diatom',
  shape: molecularSurface(moleculeOf(DIATOM.map((position) => ({ position, charge: 0, radius: 1.5 })))),
  box: box([-6, -4, -4], [6, 5, 4]),
  smooth: true,
};

export const BODIES = {
  diatom,
  widerDiatom: { ...diatom, box: box([-6, -4, -4], [6.16, 4.96, 4]) },
  twoSpheres: { name: 'two spheres', shape: union(...balls(DIATOM, 1.5)), box: box([-5, -3, -3], [4, 3, 3]) },
  threeSpheres: {
    name: 'three spheres',
    shape: union(...balls([...DIATOM, [0, 1.62, 0]], 1.5)),
    box: box([-5, -3, -3], [4, 5, 3]),
  },
  eighteenSpheres: {
    name: '18 spheres',
    shape: union(...balls(CARBONS, 1.7), ...balls(HYDROGENS, 1.2)),
    box: box([-6, -4, -5], [4, 5, 4]),
  },
  ellipsoid: {
    name: 'ellipsoid',
    shape: ellipsoid({ semiAxes: [20 / 7, 25 / 14, 25 / 14] }),
    box: cube(5),
    smooth: true,
  },
  sphere: { name: 'sphere', shape: sphere({ radius: 2 * GROWN }), box: cube(5), smooth: true },
  cylinder: {
    name: 'cylinder',
    shape: cylinder({ from: [0, 0, 0], to: [0, 0, 2 * Math.PI], radius: Math.PI / 2 }),
    box: box([-4, -4, -2], [4, 4, 8.4]),
  },
  // The paper prints the cone's apex at −6/7, which leaves the body unbounded.
  acorn: {
    name: 'acorn',
    shape: union(
      cone({ base: [0, 0, 0], apex: [0, 0, 6 / 7], radius: Math.sqrt((15 / 7) ** 2 - 1 / 4) }),
      intersection(sphere({ centre: [0, 0, 0.5], radius: 15 / 7 }), halfSpace({ normal: [0, 0, 1] })),
    ),
    box: cube(5),
  },
  apple: {
    name: 'apple',
    shape: levelSet(
      ({ x, y, z }) => x * x + y * y + z * z - 1.9 * (Math.sqrt(x * x + y * y + z * z) - z),
      ({ x, y, z }) =>
        [x, y, z].map((own, axis) => own * (2 - 1.9 / Math.hypot(x, y, z)) + (axis === 2 ? 1.9 : 0)),
    ),
    box: box([-5, -5, -8], [5, 5, 4]),
  },
  flower: {
    name: 'flower',
    shape: intersection(
      cuboid({ min: [-4, -4, -2 / 3], max: [4, 4, 2 / 3] }),
      polarCurve({ radius: (angle) => 5 / 2 + (5 / 7) * Math.sin(5 * angle) }),
    ),
    box: box([-5, -5, -2], [5, 5, 2]),
  },
} satisfies { [key: string]: Body };

export interface Case {
  readonly table: number;
  readonly body: Body;
  readonly solution: keyof typeof SOLUTIONS;
  readonly k: number;
  readonly coarsest: number;
  /** By order: the maximum errors as the spacing halves. Null where the paper's is lost or not to be trusted. */
  readonly printed: { readonly [order: number]: readonly (number | null)[] };
  readonly coefficients?: readonly (number | Smooth)[];
  readonly reactionScale?: number;
}

export function problemOf({
  body,
  solution,
  k,
  coefficients = CONSTANT_COEFFICIENTS,
  reactionScale = 0,
}: Case) {
  const reactions: Field[] = [
    ({ x }) => 10 * reactionScale * Math.exp(-x),
    ({ y }) => 20 * reactionScale * y * y,
  ];
  const materials = SOLUTIONS[solution](k).map((own, side) => ({
    shape: side === 0 ? body.shape : undefined,
    solution: own,
    coefficient: coefficients[side],
    reaction: reactionScale ? reactions[side] : undefined,
  }));
  return ellipticProblem(body.box, materials);
}

export function row(
  table: number,
  body: Body,
  name: `${Case['solution']}${1 | 3}`,
  coarsest: number,
  printed: Case['printed'],
  more: Partial<Case> = {},
): Case {
  return {
    table,
    body,
    solution: name[0] as Case['solution'],
    k: Number(name[1]),
    coarsest,
    printed,
    ...more,
  };
}

const variable = { coefficients: VARIABLE_COEFFICIENTS };

// biome-ignore format: one row of the paper a line
export const CASES: readonly Case[] = [
  row(1, BODIES.diatom, 'A1', 0.5, { 2: [1.3e-1, 3.4e-2, 8.9e-3] }),
  row(5, BODIES.twoSpheres, 'A1', 0.5, { 2: [2.57e-1, 3.21e-2, 7.21e-3] }),
  row(5, BODIES.threeSpheres, 'A1', 0.5, { 2: [2.14e-1, 3.73e-2, 8.66e-3] }),
  row(5, BODIES.eighteenSpheres, 'A1', 0.5, { 2: [2.38e-1, 5.83e-2, 1.42e-2] }),
  row(7, BODIES.ellipsoid, 'A1', 0.4, { 2: [1.25e-1, 3.42e-2, 8.7e-3], 4: [2.23e-3, 1.44e-4, 1.04e-5] }),
  row(7, BODIES.ellipsoid, 'A3', 0.4, { 2: [1.02, 3.32e-1, 8.45e-2], 4: [3.18e-1, 1.87e-2, 1.06e-3] }),
  row(7, BODIES.cylinder, 'A1', 0.4, { 2: [1.13e-1, 3.01e-2, 7.68e-3], 4: [2.11e-3, 1.28e-4, 9.01e-6] }),
  row(7, BODIES.cylinder, 'A3', 0.4, { 2: [1.08, 3.17e-1, 7.97e-2], 4: [2.57e-1, 1.71e-2, 8.95e-4] }),
  row(7, BODIES.acorn, 'A1', 0.2, { 2: [2.24e-2, 5.69e-3, 1.43e-3], 4: [1.05e-4, 6.84e-6, 4.42e-7] }),
  row(7, BODIES.acorn, 'A3', 0.2, { 2: [3.1e-1, 7.81e-2, 2.01e-2], 4: [1.51e-2, 9.59e-4, 5.94e-5] }),
  row(8, BODIES.apple, 'A1', 0.4, { 4: [9.83e-3, 1e-4, 7.15e-6] }),
  row(8, BODIES.flower, 'A1', 0.1, { 4: [1.3e-5, 5.73e-7, 1.79e-8] }),
  row(9, BODIES.ellipsoid, 'A1', 0.4, { 2: [2e-1, 4.76e-2, 1.14e-2], 4: [1.76e-2, 1.03e-3, 4.92e-5] }, variable),
  row(9, BODIES.acorn, 'A1', 0.2, { 2: [3.79e-2, 9.17e-3, 2.32e-3], 4: [4.82e-4, 2.52e-5, 1.82e-6] }, variable),
  row(10, BODIES.acorn, 'A1', 0.2, { 2: [7.99e-3, 2.02e-3, 5.07e-4], 4: [5.98e-5, 2.55e-6, 1.62e-7] }, { reactionScale: 1 }),
  row(10, BODIES.acorn, 'A1', 0.2, { 2: [1.27e-3, 3.08e-4, 5.14e-5], 4: [1.52e-5, 1.37e-6, 7.98e-8] }, { reactionScale: 100 }),
  row(11, BODIES.sphere, 'B1', 0.2, { 2: [3.5e-3, 9e-4, 2.3e-4], 4: [1.5e-5, 1e-6, 7e-8], 6: [5.3e-7, 5.4e-9, 5.3e-11] }),
  row(11, BODIES.sphere, 'B3', 0.2, { 2: [3.3e-2, 8.1e-3, 2e-3], 4: [2.8e-3, 1e-4, 5.8e-6], 6: [7.7e-4, 8.3e-6, 5.8e-8] }),
  row(12, BODIES.ellipsoid, 'C1', 0.2, { 2: [4.9e-3, null, 2.9e-4], 4: [9.9e-5, 4.7e-6, 2.2e-7], 6: [3.5e-6, 4.2e-8, 5.1e-10] }, variable),
  row(12, BODIES.ellipsoid, 'C3', 0.2, { 2: [4.6e-2, 9.2e-3, 2e-3], 4: [1.3e-2, 5.2e-4, 2.1e-5], 6: [2.7e-3, 3.7e-5, 3.5e-7] }, variable),
  row(13, BODIES.widerDiatom, 'A3', 0.16, { 2: [2.11e-1, 5.32e-2, 1.34e-2], 4: [1.12e-2, 4.14e-4, 2.62e-5], 6: [5.2e-3, 2.56e-5, null] }),
];
