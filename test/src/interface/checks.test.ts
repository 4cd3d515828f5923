import { expect, test } from 'vitest';
import {
  circle,
  cuboid,
  type EllipticProblem,
  errorsOf,
  halfSpace,
  InputError,
  levelSet,
  MemoryError,
  molecularSurface,
  parametricCurve,
  polarCurve,
  refine,
  solveElasticity,
  solveElliptic,
  sphere,
  union,
  writeVtk,
} from '../../../src/interface.ts';
import { EXAMPLE } from '../../support/cli.ts';

const box = { min: [-1, -1], max: [1, 1] };
const shape = circle({ radius: 0.55 });
const problemWith = (core: object, rest: object = {}): EllipticProblem => ({
  box,
  regions: [{ name: 'core', shape, coefficient: 1, source: 1, ...core }, { coefficient: 2 }],
  ...rest,
});
const solve = (core: object, rest?: object, options: object = { cells: 8 }) =>
  solveElliptic(problemWith(core, rest), options);
const stretch = (core: object) =>
  solveElasticity(
    {
      box,
      regions: [
        { shape, mu: 1, ...core },
        { mu: 1, lambda: 1 },
      ],
    },
    { cells: 8 },
  );
const nanAt = ({ x, y }: { x: number; y: number }): number => (x === 0.25 && y === 0 ? Number.NaN : 1);

// biome-ignore format: a case a line
const REFUSED: [() => unknown, RegExp][] = [
  [() => solve({ coefficient: 0 }), /coefficient of region "core" is 0; it must be a finite number above 0/],
  [() => solve({ coefficient: ({ x }: { x: number }) => 0.4 - x }), /coefficient of region "core" is -0\.0?\d+ at \(0\.5, 0\)/],
  [() => solve({ reaction: -1 }), /reaction of region "core" is -1/],
  [() => solve({ source: nanAt }), /source of region "core" is NaN at \(0\.25, 0\)/],
  [() => solve({}, { boundary: () => undefined }), /boundary value of region 1 is undefined at \(-1, -1\)/],
  [() => solve({}, { jumps: [{ flux: () => Infinity }] }), /jump in flux from region "core" to region 1 is Infinity at \(/],
  [() => solve({}, { jumps: [{ from: 'core', to: 'shell' }] }), /jumps\[0\]\.to is "shell"; it must be one of the regions "core", 1/],
  [() => solve({}, { jumps: [{ value: 1 }, { from: 1, to: 0 }] }), /is given twice/],
  [() => solve({ shape: levelSet(({ x }) => Math.sqrt(x)) }), /level-set function is NaN at \(-1, -1/],
  [() => solve({ shape: undefined }), /region "core" needs a shape/],
  [() => solve({ sorce: 1 }), /region "core" has the unknown key "sorce"/],
  [() => solve({}, { box: { min: [0, 0], max: [1, 0] } }), /max must exceed min/],
  [() => solve({}, {}, {}), /give the grid/],
  [() => solve({}, {}, { cells: 6, order: 6 }), /6 × 6 cells; order 6 needs 8/],
  [() => solve({}, {}, { cells: 8, order: 3 }), /order must be 2, 4 or 6/],
  [() => solve({ shape: molecularSurface(EXAMPLE) }), /molecular surface needs a box in three dimensions/],
  [() => stretch({ poissonRatio: 0.5 }), /poissonRatio of region 0 is 0.5; it must be above −1 and below 0.5/],
  [() => stretch({ lambda: () => -2 }), /lambda \+ mu of region 0 is -1 at \(/],
  [() => stretch({}), /either lambda or poissonRatio/],
  [() => stretch({ lambda: 1, source: () => 1 }), /source of region 0 is 1 at .*two numbers/],
  [() => sphere({ radius: -1 }), /radius must be a finite number above 0/],
  [() => sphere({ center: [1, 0, 0], radius: 1 } as never), /a sphere has the unknown key "center"; the keys are centre, radius/],
  [() => halfSpace({ origin: [1, 0], normal: [1, 0] } as never), /half-space has the unknown key "origin"/],
  [() => polarCurve(undefined as never), /a polar curve must be an object/],
  [() => cuboid({ min: [0, 0], max: [1, 1, 1] }), /2 coordinates in min and 3 in max/],
  [() => solve({ coefficient: '2' }), /coefficient of region "core" is "2"/],
  [() => solve({ shape: levelSet(({ x, y }) => (x * x + y * y < 0.3 ? -1 : 1)) }), /level-set function jumps at \(/],
  [() => solve({ shape: levelSet(({ x }) => x - 0.1, () => [-1, 0]) }), /gradient .* at \(0\.1, -1, 0\); it must point to where/],
  [() => solve({ shape: levelSet(({ x }) => x - 0.1, () => [Number.NaN, 0]) }), /gradient .* at \(0\.1, -1, 0\); it must be finite/],
  [() => solve({ shape: parametricCurve((t) => [Math.sin(t) / 2, Math.sin(2 * t) / 2]) }), /crosses itself and loops around \(/],
  [() => solve({}, {}, { cells: 8, oder: 4 }), /unknown option "oder"/],
  [() => solve({}, {}, { spacing: Number.MIN_VALUE }), /Infinity × Infinity cells/],
  [() => errorsOf(solve({}) as never, () => 0), /once awaited/],
  [async () => writeVtk(3 as never, await solve({})), /takes a file name first/],
  [() => union(), /union takes one or more shapes/],
  [() => parametricCurve((t) => [Math.cos(t / 2), Math.sin(t / 2)]), /not closed/],
  [async () => (await solve({})).sample([2, 0]), /\(2, 0\) is not in the box/],
  [() => refine((spacing) => solve({}, {}, { spacing }), { spacings: [0.25, 0.2, 0.1] }), /must hold the nodes of the one before/],
];

test.for(REFUSED.map(([run, message]) => ({ run, message })))(
  'refuses: $message',
  async ({ run, message }) => {
    const error = await (async () => run())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect((error as InputError).message).toMatch(message);
  },
);

test('a grid too large for the memory is refused before any work', async () => {
  await expect(solve({}, {}, { cells: 1e6 })).rejects.toThrow(MemoryError);
});

test('the grid that a refusal offers is solved in the memory that was allowed', async () => {
  const maxMemory = 80 * 2 ** 20;
  const { message } = await solve({}, {}, { cells: 1000, maxMemory }).catch((error) => error);
  const cells = JSON.parse(/cells: (\[.*\])/.exec(message)?.[1] ?? '');
  expect(cells[0]).toBeGreaterThan(100);
  expect((await solve({}, {}, { cells, maxMemory })).grid.size[0]).toBe(cells[0] + 1);
});

test('a level set whose given gradient vanishes takes its normals from differences', async () => {
  const level = ({ x, y }: { x: number; y: number }): number => 3 * x + 4 * y - 0.1;
  const { normals } = (await solve({ shape: levelSet(level, () => [0, 0]) })).crossings;
  expect(normals[0]).toBeCloseTo(0.6, 9);
  expect(normals[1]).toBeCloseTo(0.8, 9);
});

test('a region that no node falls in is named in a warning', async () => {
  const { warnings } = await solve({ shape: circle({ centre: [0.1, 0.1], radius: 0.01 }) });
  expect(warnings).toEqual(['region "core" holds no node of the grid']);
});

test('a solve can be aborted', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }: { stage: string }) => stage === 'solve' && controller.abort();
  await expect(solve({}, {}, { cells: 8, signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
});

test('without an exact solution, refinement measures the change to the next grid', async () => {
  const { against, rows, order } = await refine(
    (spacing) => solve({ source: ({ x }: { x: number }) => Math.cos(5 * x) }, {}, { spacing }),
    {
      spacings: [0.2, 0.1, 0.05, 0.025],
    },
  );
  expect([against, rows.length]).toEqual(['next grid', 3]);
  expect(order).toBeGreaterThan(1.7);
  expect(order).toBeLessThan(2.6);
});
