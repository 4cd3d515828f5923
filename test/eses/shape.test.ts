import { expect, test } from 'vitest';
import { InputError, MemoryError } from '../../core/errors.ts';
import { distance, nodeCount, pointAt, type Vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { Random } from '../../core/random.ts';
import { SOLUTE, SOLVENT } from '../../core/surface.ts';
import { CASE_BYTES } from '../../eses/constants.ts';
import { nearestBalls } from '../../eses/exact/points.ts';
import { marchingCases } from '../../eses/lattice/cases.ts';
import { buildShape } from '../../eses/shape.ts';
import { readStructure } from '../../src/structure/structure.ts';
import { balls, checkCluster, isClosed, job, shell, shifted, surfaceOf } from './support.ts';
import { slowDistance } from './twin.ts';

const { molecule: protein } = await readStructure(job, 'examples/1ajj.pqr');
const sphereArea = (radius: number): number => 4 * Math.PI * radius ** 2;

test('random clusters match the slow twin', async () => {
  for (let seed = 0; seed < 15; seed++) await checkCluster(seed);
});

test('two atoms have the area of two caps and a torus', async () => {
  const [radius, probe, half] = [1.7, 1.4, 1.5];
  const angle = Math.asin(half / (radius + probe));
  const ring = (radius + probe) * Math.cos(angle);
  const exact =
    sphereArea(radius) * (1 + Math.sin(angle)) +
    4 * Math.PI * probe * (ring * angle - probe * Math.sin(angle));
  using surface = await surfaceOf(
    balls([
      [-0.9, -1.2, 0, radius],
      [0.9, 1.2, 0, radius],
      [0.9, 1.2, 0, radius],
      [9, 0, 0, 0],
    ]),
    shifted(0.1),
  );
  expect(surface.area / exact).toBeCloseTo(1, 3);
  const shares = [...(await surface.atomAreas())].map((area) => Math.round((100 * area) / exact));
  expect(shares).toEqual([50, 50, 0, 0]);
});

test('the marching-cubes table closes the mesh on random labels', () => {
  using arena = new Arena();
  const cases = marchingCases(job, arena);
  const random = new Random(2);
  const side = 18;
  const offset = (corner: number): number =>
    (corner & 1) + side * ((corner >> 1) & 1) + side * side * ((corner >> 2) & 1);
  const isInner = (node: number): boolean =>
    [1, side, side * side].every((by) => (Math.floor(node / by) % side) % (side - 1) > 0);
  const labels = new Uint8Array(side ** 3).map((_, node) => Number(isInner(node) && random.uniform() < 0.5));
  const seen = new Set<number>();
  const corners = [...labels.keys()].flatMap((node) => {
    const solute = [0, 1, 2, 3, 4, 5, 6, 7].reduce(
      (bits, corner) => bits | (labels[node + offset(corner)] << corner),
      0,
    );
    const row = cases.subarray(CASE_BYTES * solute);
    seen.add(solute);
    return Array.from(row.subarray(1, 1 + row[0]), (edge) => 3 * (node + offset(edge)) + (edge >> 3));
  });
  const positions = new Float64Array(9 * labels.length);
  expect(seen.size).toBe(256);
  expect(isClosed({ positions, normals: positions, triangles: Uint32Array.from(corners) })).toBe(true);
});

test('components nest, and filling a cavity takes what floats in it', async () => {
  const molecule = balls([[0, 0, 0, 1.5], ...shell(150, 8, 2), [20, 0, 0, 1.5]]);
  const points = Float64Array.of(0, 0, 0, 3.5, 0, 0, 0, 8, 0, 14, 0, 0, 1e7, 0, 0);
  using kept = await surfaceOf(molecule, shifted(0.5));
  const [outer, cavity, floating] = [...kept.components].sort((a, b) => b.area - a.area);
  const roles = kept.components.map(
    (each) => `${each.cavity} in ${[outer, cavity].indexOf(kept.components[each.enclosedBy])}`,
  );
  expect(roles.sort()).toEqual(['false in -1', 'false in -1', 'false in 1', 'true in 0']);
  expect(floating.volume / ((4 / 3) * Math.PI * 1.5 ** 3)).toBeCloseTo(1, 1);
  expect([...(await kept.classify(points))]).toEqual([SOLUTE, SOLVENT, SOLUTE, SOLVENT, SOLVENT]);

  using filled = await surfaceOf(molecule, shifted(0.5), 1.4, { cavities: 'fill' });
  expect(filled.components.length).toBe(2);
  expect(filled.volume).toBeCloseTo(kept.volume + cavity.volume - floating.volume, -0.5);
  expect([...(await filled.classify(points))]).toEqual([SOLUTE, SOLUTE, SOLUTE, SOLVENT, SOLVENT]);
  const { distances } = await filled.project(points);
  expect(distances[1]).toBeLessThan(-6);
  expect(distances[4]).toBeCloseTo(1e7 - 21.5, 6);
  expect(isClosed(await filled.mesh())).toBe(true);
});

test('a box that cuts through the solute gets the labels of its nodes', async () => {
  using arena = new Arena();
  const surface = arena.own(await surfaceOf(balls([[0, 0, 0, 2.2]]), { origin: [0, 0, 0], spacing: 1 }));
  const grid = { origin: [1, 0, 0] as Vec3, spacing: 1, size: [3, 2, 1] as Vec3 };
  const labels = arena.u8(nodeCount(grid)).fill(7);
  await surface.label(grid, labels);
  expect([...labels]).toEqual([1, 1, 0, 1, 0, 0]);
});

test('a point between two cusps projects on to the nearer one', async () => {
  using surface = await surfaceOf(
    balls([
      [-2.7, 0, 0, 1.5],
      [2.7, 0, 0, 1.5],
    ]),
    shifted(0.5),
  );
  const cusp = Math.sqrt(1.4 ** 2 - (2.9 ** 2 - 2.7 ** 2));
  const { positions } = await surface.project(Float64Array.of(0.2, 0.01, 0.02));
  expect(Math.hypot(positions[0] - cusp, positions[1], positions[2])).toBeLessThan(1e-6);
});

test('the threads change nothing, the estimate is near, and nothing leaks', async () => {
  const used = sharedMemory().used;
  {
    using shape = await buildShape(new Job({ threads: 1 }), protein, 1.4);
    using alone = await shape.sample(shifted(0.5));
    using shared = await surfaceOf(protein, shifted(0.5));
    expect(shared.crossings.positions.join()).toBe(alone.crossings.positions.join());
    expect((await shared.mesh()).triangles.join()).toBe((await alone.mesh()).triangles.join());
    expect(Math.abs(shape.estimatedArea / alone.area - 1)).toBeLessThan(0.1);
  }
  expect(sharedMemory().used).toBe(used);
});

test('memory follows the surface, not the box', async () => {
  const used = sharedMemory().used;
  using surface = await surfaceOf(
    balls([
      [0, 0, 0, 2],
      [9000, -9000, 9000, 2],
    ]),
    shifted(0.25),
  );
  expect(sharedMemory().used - used).toBeLessThan(2e6);
  expect(surface.volume / ((2 / 3) * sphereArea(2) * 2)).toBeCloseTo(1, 3);
});

test('ten thousand atoms on one spot are one sphere', async () => {
  const random = new Random(1);
  for (const blur of [0, 1e-3]) {
    const rows = Array.from({ length: 10_000 }, () => [0, 1, 2].map(() => blur * random.uniform()).concat(2));
    using surface = await surfaceOf(balls(rows), shifted(0.5));
    expect(surface.area / sphereArea(2)).toBeCloseTo(1, 2);
  }
});

test('atoms crowded with small ones have the exact surface', async () => {
  const molecule = balls([[0, 0, 0, 12], [3, 0, 0, 10], ...shell(110, 12, 0.6)]);
  using surface = await surfaceOf(molecule, shifted(2));
  const depthAt = slowDistance(molecule, 1.4);
  const { count, positions } = surface.crossings;
  for (let at = 0; at < count; at++)
    expect(depthAt([positions[3 * at], positions[3 * at + 1], positions[3 * at + 2]])).toBeCloseTo(1.4, 6);
});

test('what cannot be sampled is refused with the cause', async () => {
  await expect(surfaceOf(protein, shifted(1e-5))).rejects.toThrow(MemoryError);
  await expect(surfaceOf(protein, shifted(Number.NaN))).rejects.toThrow(InputError);
  await expect(surfaceOf(balls([[0, 0, 0, 0]]), shifted(1))).rejects.toThrow(/radius 0/);
  await expect(surfaceOf(balls([[0.5, 0.5, 0.5, 0.1]]), shifted(1))).rejects.toThrow(/smaller --spacing/);
  await expect(surfaceOf(balls([[0, Number.NaN, 0, 1]]), shifted(1))).rejects.toThrow(/atom 1/);
});

test('the nearest ball is that of a search through all, inside a protein and far from it', async () => {
  const { positions, radii } = protein;
  const random = new Random(3);
  const points = positions.slice(0, 300).map((x, at) => x + random.normal() * (at < 150 ? 1 : 50));
  const slowly = (point: number): number => {
    const gaps = radii.map((radius, atom) =>
      radius > 0 ? distance(pointAt(points, point), pointAt(positions, atom)) - radius : Infinity,
    );
    return gaps.indexOf(Math.min(...gaps));
  };
  expect(await nearestBalls(job, protein, points)).toEqual(
    new Int32Array(100).map((_, point) => slowly(point)),
  );
});
