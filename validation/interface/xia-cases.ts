import { circle, halfSpace, intersection, levelSet, type Shape, union } from '../../src/interface.ts';
import { cube, differentiated, ellipticProblem, type Function3 } from './manufactured.ts';

export interface Case {
  readonly name: string;
  /** Of all regions but the last. */
  readonly shapes: readonly Shape[];
  readonly coefficients: readonly (number | Function3)[];
  readonly solutions: readonly Function3[];
  /** The maximum errors with 20, 40, 80 and 160 cells a side. */
  readonly printed: readonly (number | null)[];
}

export function problemOf({ shapes, coefficients, solutions }: Case) {
  const materials = coefficients.map((coefficient, region) => ({
    shape: shapes[region],
    solution: differentiated(solutions[region], 2),
    coefficient: typeof coefficient === 'number' ? coefficient : differentiated(coefficient, 2),
  }));
  return ellipticProblem(cube(1, 2), materials);
}

const sum =
  (...terms: (number | Function3)[]): Function3 =>
  (point) =>
    terms.reduce<number>((total, term) => total + (typeof term === 'number' ? term : term(point)), 0);
const sines =
  (k: number): Function3 =>
  ({ x, y }) =>
    Math.sin(k * Math.PI * x) * Math.sin(k * Math.PI * y);
const [s1, s2, s4] = [1, 2, 4].map(sines);
const rho: Function3 = ({ x, y }) => x * x + y * y;
const ripple: Function3 = ({ x, y }) => Math.sin(x + y);
const growth: Function3 = ({ x, y }) => Math.exp(x + y);

/** The points behind two lines through `apex`, given by their outward normals. */
const wedge = (apex: number[], first: number[], second: number[]): Shape =>
  intersection(halfSpace({ point: apex, normal: first }), halfSpace({ point: apex, normal: second }));
/** |y| ≤ slope · x about `apex`, or with `way` −1 its mirror image. */
const sideways = (apex: number[], slope: number, way: number): Shape =>
  wedge(apex, [-way * slope, 1], [-way * slope, -1]);
const upright = (apex: number[], slope: number, way: number): Shape =>
  wedge(apex, [1, -way * slope], [-1, -way * slope]);
/** y < height + bend · x². */
const below = (height: number, bend: number, way = 1): Shape =>
  levelSet(({ x, y }) => way * y - height - bend * x * x);
const between = (height: number, bend: number): Shape =>
  intersection(below(height, bend), below(height, bend, -1));

const ORIGIN = [0, 0];
const NINTHS = [1 / 9, 1 / 9];
const CIRCLES = [-1, 1].map((way) => circle({ centre: [(way * 8) / 17, 0], radius: 8 / 17 }));
const WAVY = [sum(8, s4), sum(4, s2), sum(rho, s4)];

// biome-ignore format: a few lines a case
export const CASES: readonly Case[] = [
  { name: '1, thin wedges',
    shapes: [union(...[-1, 1].flatMap((way) => [sideways(ORIGIN, 1 / 20, way), upright(ORIGIN, 1 / 20, way)]))],
    coefficients: [1, 2], solutions: [sum(2, s4), s2], printed: [3.762e-1, 6.804e-2, 2.413e-2, 4.653e-3] },
  { name: '2, triangle and parabola',
    shapes: [union(intersection(upright(ORIGIN, 7, 1), below(1 / 9, 0)), below(-1 / 9, -3))],
    coefficients: [1, 2], solutions: [sum(2, s2), s2], printed: [1.973e-1, 1.645e-2, 2.202e-3, 8.049e-4] },
  { name: '3a, touching circles', shapes: CIRCLES,
    coefficients: [1, 2, 3], solutions: WAVY, printed: [0.5172, null, null, null] },
  { name: '3b', shapes: CIRCLES,
    coefficients: [1, sum(2, ripple), sum(3, rho)], solutions: WAVY, printed: [null, null, null, null] },
  { name: '3c', shapes: CIRCLES,
    coefficients: [1e-4, 1e4, 3e4], solutions: [sum(4, rho), sum(6, growth), ({ x, y }) => x + y + x * y],
    printed: [7.304e-4, 9.681e-5, 1.198e-5, 3.598e-6] },
  { name: '3d', shapes: CIRCLES,
    coefficients: [100, 100, 3000], solutions: [sum(8, ripple), sum(4, ripple), sum(rho, ripple)],
    printed: [9.51e-4, 2.491e-4, 3.974e-5, 1.021e-5] },
  { name: '3e', shapes: CIRCLES,
    coefficients: [1, 2, 3000], solutions: WAVY, printed: [6.811e-1, 1.702e-1, 3.707e-2, 6.408e-3] },
  { name: '3f', shapes: CIRCLES,
    coefficients: [1000, 2, 3000], solutions: [({ x, y }) => 4 + Math.sin(x) * Math.sin(y), sum(8, s1), sum(rho, s1)],
    printed: [9.207e-3, 2.158e-3, 5.585e-4, 1.49e-4] },
  { name: '4, diamond',
    shapes: [
      intersection(sideways([-0.5, 0], 0.4, 1), sideways([0.5, 0], 0.4, -1)),
      union(...[-1, 1].flatMap((way) => [sideways([0.5 * way, 0], 0.4, way), upright([0, 0.2 * way], 2.5, way)])),
    ],
    coefficients: [1, 2, 3], solutions: [sum(6, s4), sum(4, s4), sum(rho, ripple)],
    printed: [2.334e-1, 4.102e-2, 9.859e-3, 2.429e-3] },
  { name: '5, crossing lines', shapes: [sideways(NINTHS, 1.5, 1), sideways(NINTHS, 1.5, -1)],
    coefficients: [1, 2, 3], solutions: [sum(6, s2), sum(8, ripple), rho], printed: [2e-1, 5.01e-2, 6.168e-3, 6.443e-4] },
  { name: '6, crossing parabolas', shapes: [between(1 / 3, -4), between(-1 / 3, 4)],
    coefficients: [1, 2, 3], solutions: [sum(6, s2), sum(8, s2), rho], printed: [3.786e-2, 8.523e-3, 2.083e-3, 5.492e-4] },
  { name: '7, triple junction', shapes: [wedge(NINTHS, [1, 0], [2, -1]), wedge(NINTHS, [-1, 0], [-1, -1])],
    coefficients: [sum(1, growth), sum(2, ripple), sum(3, rho)], solutions: [sum(8, s1), sum(4, s2), sum(rho, s1)],
    printed: [7.466e-2, 1.334e-2, 3.2e-3, 7.596e-4] },
  { name: '8, junction on a node', shapes: [sideways(ORIGIN, 3 ** -0.5, -1), sideways(ORIGIN, 3 ** -0.5, 1)],
    coefficients: [1, 2, 3],
    solutions: [sum(4, s2), ({ x, y }) => Math.hypot(x, y) ** (8 / 3) * Math.sin((8 / 3) * Math.atan2(y, x)), sum(rho, s1)],
    printed: [1.646e-1, 4.062e-2, 1.057e-2, 2.781e-3] },
];
