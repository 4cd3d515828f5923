import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distance, type Vec3, vec3 } from '../../../core/geometry.ts';
import { createModel } from '../../../core/model.ts';
import { moleculeOf } from '../../../core/molecule.ts';
import { KJ_PER_KCAL } from '../../../core/units.ts';
import { potential } from '../../../src/index.ts';
import type { PointValue } from '../../../src/studies/potential/places.ts';
import { kirkwoodPotential } from '../../../validation/kirkwood.ts';
import { bjerrum, scratchFolder } from '../../support/cli.ts';

const RADIUS = 3;
const SOURCE: Vec3 = [0.8, 0.5, 0.3];
const SPHERE = moleculeOf([
  { position: [0, 0, 0], charge: 0, radius: RADIUS },
  { position: SOURCE, charge: 1, radius: 0 },
]);
const MEDIUM = { epsIn: 4, salt: 0.3 };
const MODEL = createModel(MEDIUM);

const coulomb = (point: Vec3): number => MODEL.coulombConstant / (MODEL.epsIn * distance(point, SOURCE));

function total(point: Vec3): number {
  const inside = Math.hypot(...point) <= RADIUS;
  return kirkwoodPotential(RADIUS, MODEL, SOURCE, point) + (inside ? coulomb(point) : 0);
}

/** The largest relative errors of the potential and of the field. */
function worstErrors(values: readonly PointValue[], exact: (point: Vec3) => number): [number, number] {
  const step = 1e-5;
  const errors = values.map(({ position, potential, field = [0, 0, 0] }) => {
    const moved = (axis: number, by: number): number =>
      exact(vec3((each) => position[each] + (each === axis ? by : 0)));
    const exactField = vec3((axis) => (moved(axis, -step) - moved(axis, step)) / (2 * step));
    return [
      Math.abs(potential / exact(position) - 1),
      distance(field, exactField) / Math.hypot(...exactField),
    ];
  });
  return [Math.max(...errors.map(([each]) => each)), Math.max(...errors.map(([, each]) => each))];
}

describe.each(['bem', 'mib'])('%s on a sphere', (solver) => {
  const directions = [
    [0.6, 0.8, 0],
    [0, -0.6, 0.8],
    [-0.8, 0, -0.6],
  ];
  const at = [-1, -0.3, -0.001, 0.001, 0.1, 0.4, 2, 7].flatMap((height) =>
    directions.map((direction) => vec3((axis) => direction[axis] * (RADIUS + height))),
  );
  const options = { ...MEDIUM, solver, spacing: 0.3, at, field: true };

  test('the potential and the field are right up to the surface and on it', async () => {
    const { points = [], vertices = [] } = await potential(SPHERE, { ...options, vertices: true });
    const justOutside = vertices
      .filter((_, vertex) => vertex % 25 === 0)
      .map((value) => ({
        ...value,
        position: vec3((axis) => value.position[axis] + 1e-4 * value.normal[axis]),
      }));
    expect(points).toHaveLength(at.length);
    for (const values of [points, justOutside]) {
      const [ofPotential, ofField] = worstErrors(values, total);
      expect(ofPotential).toBeLessThan(0.015);
      expect(ofField).toBeLessThan(0.06);
    }
  });

  test('the reaction potential lacks the Coulomb part on both sides, and an atom lacks its own', async () => {
    const { points = [], atoms = [] } = await potential(SPHERE, { ...options, reaction: true, atoms: 'all' });
    const [ofPotential, ofField] = worstErrors(points, (point) => total(point) - coulomb(point));
    expect(ofPotential).toBeLessThan(0.005);
    expect(ofField).toBeLessThan(0.05);
    const inKj = (await potential(SPHERE, { ...MEDIUM, solver, spacing: 0.3, atoms: [2, 1], units: 'kj' }))
      .atoms;
    expect(atoms[1].potential / kirkwoodPotential(RADIUS, MODEL, SOURCE, SOURCE)).toBeCloseTo(1, 2);
    expect(inKj?.[0].potential).toBeCloseTo(KJ_PER_KCAL * atoms[1].potential, 3);
    expect(inKj?.[1].potential).toBeCloseTo(KJ_PER_KCAL * (atoms[0].potential + coulomb([0, 0, 0])), 2);
  });

  test('a closed cavity is at the potential of its shell', async () => {
    // A shell of balls around a void. With a conducting solvent the field in the void vanishes.
    const shell = Array.from({ length: 60 }, (_, ball) => {
      const z = 1 - (2 * ball + 1) / 60;
      const [across, turn] = [Math.sqrt(1 - z * z), 2.399963 * ball];
      const position = [across * Math.cos(turn), across * Math.sin(turn), z].map((x) => 4.5 * x);
      return { position, radius: 2, charge: 1 / 60 };
    });
    const inVoid: Vec3[] = [
      [0, 0, 0],
      [1.5, 0, 1.5],
    ];
    const { points = [] } = await potential(moleculeOf(shell), { solver, salt: 0, epsIn: 2, at: inVoid });
    // A charged spherical shell at 4.5 Å in a solute that ends between 6.2 and 6.5 Å.
    const shellPotential = (outer: number): number =>
      MODEL.coulombConstant * ((1 / 4.5 - 1 / outer) / 2 + 1 / (80 * outer));
    expect(points[0].potential).toBeGreaterThan(shellPotential(6.2));
    expect(points[0].potential).toBeLessThan(shellPotential(6.5));
    expect(points[1].potential / points[0].potential).toBeCloseTo(1, 2);
  });
});

test('the CSV file can be read again as points', async () => {
  const csv = join(scratchFolder(), 'values.csv');
  const first = await potential(SPHERE, { spacing: 1, at: [[1, 2, 9]], atoms: [1], out: csv });
  const again = await potential(SPHERE, { spacing: 1, points: csv });
  expect(again.points?.map(({ position }) => position)).toEqual([
    [1, 2, 9],
    [0, 0, 0],
  ]);
  expect(again.points?.[1].potential).toBeCloseTo(first.atoms?.[0].potential ?? 0, 2);
});

test.each([
  [{ field: true }, /--field needs places/],
  [{ out: 'a.csv' }, /--out FILE.csv needs places/],
  [{ atoms: [3] }, /names atom 3, but the molecule has 2/],
  [{ map: ['dielectric'] }, /--map needs a map to write/],
  [{ map: ['cations', 'anions'], out: 'a.dx' }, /once for each/],
  [{ map: ['ion:2'], out: 'a.dx' }, /use ion:1 or ion:-1/],
  [{ map: ['ions'], out: 'a.dx', salt: 0 }, /needs ions/],
  [{ out: ['a.dx', 'a.dx'] }, /different/],
  [{ out: ['a.dx', 'absent/b.dx'] }, /its folder does not exist/],
  [{ out: 'a.dx', mapSpacing: 0.01 }, /past the limit/],
])('%j is refused', async (options, message) => {
  await expect(potential(SPHERE, options)).rejects.toThrow(message);
});

test('the command names the line of a bad point', async () => {
  const { status, stderr } = await bjerrum(['potential', 'any.pqr', '--points', '-'], {
    input: '1 2 3\n1 2\n',
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: standard input, line 2: /)]);
});
