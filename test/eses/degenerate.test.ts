import { expect, test } from 'vitest';
import { DEGENERATE } from '../../bench/degenerate-molecules.ts';
import { pointAt } from '../../core/geometry.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { ARC_DOUBLES } from '../../eses/constants.ts';
import { buildExactShape } from '../../eses/exact/build.ts';
import { job, shifted, surfaceOf } from './support.ts';

const [RADIUS, PROBE] = [1.7, 1.4];

/** Of all points within `RADIUS` of a disc of radius 1 Å, less the two dimples that the probe presses into it. */
function areaOverRing(): number {
  const angle = Math.asin(1 / (RADIUS + PROBE));
  const tube = 4 * Math.PI * RADIUS * (Math.PI / 2 + angle + RADIUS * Math.cos(angle));
  return tube + 4 * Math.PI * PROBE ** 2 * (1 - Math.cos(angle));
}

const DENSE = [
  ['small ring', 600, areaOverRing()],
  ['small shell', 1500, 4 * Math.PI * (1 + RADIUS) ** 2],
  ['short line', 1000, 4 * Math.PI * RADIUS ** 2 + 2 * Math.PI * RADIUS * Math.sqrt(3)],
] as const;

test.each(DENSE)('a %s of %d atoms has the area of its envelope', async (name, count, area) => {
  const molecule = DEGENERATE[name](count);
  using surface = await surfaceOf(molecule, shifted(0.3));
  expect(Math.abs(surface.area / area - 1)).toBeLessThan(0.004);

  // No neighbour was passed over: each crossing's probe touches an atom and enters none.
  const { count: crossingCount, positions, normals } = surface.crossings;
  for (let at = 0; at < crossingCount; at += 5) {
    const [x, y, z] = pointAt(positions, at).map((part, axis) => part + PROBE * normals[3 * at + axis]);
    let nearest = Infinity;
    for (let atom = 0; atom < count; atom++) {
      const [a, b, c] = pointAt(molecule.positions, atom);
      nearest = Math.min(nearest, (a - x) ** 2 + (b - y) ** 2 + (c - z) ** 2);
    }
    expect(Math.sqrt(nearest)).toBeCloseTo(RADIUS + PROBE, 5);
  }
});

test.each(DENSE)('a %s of %d atoms keeps a few arcs and blockers for each', async (name, count) => {
  using arena = new Arena();
  const { arcs, blockers } = await buildExactShape(job, arena, DEGENERATE[name](count), PROBE);
  expect(arcs.length / ARC_DOUBLES).toBeLessThan(4 * count);
  expect(blockers.length).toBeLessThan(12 * count);
});
