import { expect, test } from 'vitest';
import { Job } from '../../../core/job.ts';
import { BoxGrid } from '../../../mib/interface/geometry/box-grid.ts';
import { partitionByShapes } from '../../../mib/interface/geometry/partition.ts';
import {
  circle,
  cone,
  cuboid,
  cylinder,
  difference,
  ellipsoid,
  halfSpace,
  levelSet,
  parametricCurve,
  polarCurve,
  type Shape,
  sphere,
  union,
} from '../../../src/interface.ts';

const CELLS = 40;

function partition(shapes: Shape[], dimension: number) {
  const h = 2 / CELLS;
  const grid = new BoxGrid(
    [-1, -1, dimension === 3 ? -1 : 0],
    [h, h, h],
    [CELLS + 1, CELLS + 1, dimension === 3 ? CELLS + 1 : 1],
  );
  return partitionByShapes(new Job(), grid, shapes);
}

/** The volume from the crossings' places, and the area from their normals. */
async function measures(shape: Shape, dimension: number): Promise<number[]> {
  const { grid, crossings } = await partition([shape], dimension);
  let [volume, area] = [0, 0];
  for (const { node, axis, fraction, regions, normal } of crossings) {
    volume +=
      ((regions[1] - regions[0]) * (grid.indexAlong(node, axis) + fraction) * grid.spacing ** dimension) /
      dimension;
    area += normal[axis] * grid.spacing ** (dimension - 1);
  }
  return [volume, area];
}

const { PI, SQRT2, cos, sin } = Math;
const tilt = 0.8 / Math.sqrt(3);
const SHAPES: [string, Shape, number, number, number][] = [
  ['sphere', sphere({ centre: [0.01, 0.02, 0.03], radius: 0.8 }), 3, (4 / 3) * PI * 0.512, 4 * PI * 0.64],
  [
    'cylinder',
    cylinder({ from: [-tilt / 2, -tilt / 2, -tilt / 2], to: [tilt / 2, tilt / 2, tilt / 2], radius: 0.5 }),
    3,
    0.2 * PI,
    1.3 * PI,
  ],
  [
    'cone',
    cone({ base: [0.01, 0.02, -0.32], apex: [0.01, 0.02, 0.48], radius: 0.6 }),
    3,
    0.096 * PI,
    0.96 * PI,
  ],
  ['ring', difference(circle({ radius: 0.91 }), circle({ radius: 0.41 })), 2, 0.66 * PI, 2.64 * PI],
  [
    'two rectangles',
    union(cuboid({ min: [-0.5, -0.5], max: [0.5, 0] }), cuboid({ min: [0, -0.5], max: [0.5, 0.5] })),
    2,
    0.75,
    4,
  ],
  [
    'cardioid',
    polarCurve({ centre: [-0.4, 0.01], radius: (angle) => 0.6 * (1 + cos(angle)) }),
    2,
    0.54 * PI,
    4.8,
  ],
  [
    'diamond, clockwise',
    parametricCurve((t) =>
      [cos(t), -sin(t)].map((own) => 0.01 + (0.8 * own) / (Math.abs(cos(t)) + Math.abs(sin(t)))),
    ),
    2,
    1.28,
    3.2 * SQRT2,
  ],
];

test.for(SHAPES)('the volume and the area of: %s', async ([, shape, dimension, volume, area]) => {
  const found = await measures(shape, dimension);
  expect(found[0] / volume).toBeCloseTo(1, 1.5);
  // A strip along each sharp edge has no crossings.
  expect(Math.abs(found[1] / area - 1)).toBeLessThan(2 / CELLS);
});

test('a level set and a parametric curve give the crossings of the same ellipse', async () => {
  const [reference, ...others] = await Promise.all(
    [
      ellipsoid({ semiAxes: [0.83, 0.41] }),
      levelSet(({ x, y }) => Math.hypot(x / 0.83, y / 0.41) - 1),
      parametricCurve((t) => [0.83 * cos(t + 1), 0.41 * sin(t + 1)]),
    ].map(async (shape) =>
      (await partition([shape], 2)).crossings.flatMap(({ node, fraction, normal }) => [
        node,
        fraction,
        ...normal,
      ]),
    ),
  );
  for (const other of others) {
    expect(other).toHaveLength(reference.length);
    expect(Math.max(...other.map((value, at) => Math.abs(value - reference[at])))).toBeLessThan(1e-9);
  }
});

test('two shapes that meet along a line of nodes leave no gap between them', async () => {
  const { labels, crossings } = await partition(
    [halfSpace({ normal: [1, 1] }), halfSpace({ normal: [-1, -1] })],
    2,
  );
  expect(labels).not.toContain(2);
  expect(crossings.flatMap(({ regions }) => regions)).not.toContain(2);
});
