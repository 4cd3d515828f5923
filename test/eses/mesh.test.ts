import { expect, test } from 'vitest';
import { Arena } from '../../core/parallel/arena.ts';
import { Random } from '../../core/random.ts';
import { BRANCHING_EDGE, MISTURNED_EDGE, NONE, OPEN_EDGE, SOUND_EDGE } from '../../eses/constants.ts';
import { fidelityOf } from '../../eses/mesh/fidelity.ts';
import { improveMesh } from '../../eses/mesh/improve.ts';
import { inspectMesh } from '../../eses/mesh/inspect.ts';
import { measureTriangles } from '../../eses/mesh/measure.ts';
import { triangleQuality } from '../../eses/mesh/quality.ts';
import { edgesOf, nextCorner, shareMesh } from '../../eses/mesh/topology.ts';
import { balls, isClosed, job, shell, shifted, surfaceOf } from './support.ts';
import { randomCluster } from './twin.ts';

test('a 3-4-5 triangle has its area, angle and aspect ratio', async () => {
  using arena = new Arena();
  const positions = Float64Array.of(0, 0, 0, 3, 0, 0, 0, 0, 4);
  const { areas, smallestAngles, aspectRatios } = await measureTriangles(job, arena, {
    positions,
    normals: positions,
    triangles: Uint32Array.of(0, 1, 2),
  });
  expect(areas[0]).toBe(6);
  expect(smallestAngles[0]).toBeCloseTo(36.8699, 4);
  expect(aspectRatios[0]).toBeCloseTo(5 / (2 * Math.sqrt(3)), 12);
});

test('a ring has one handle, and nested pieces alternate between solute and cavity', async () => {
  const ring = Array.from({ length: 12 }, (_, at) => [
    30 + 5 * Math.cos(at / 1.91),
    5 * Math.sin(at / 1.91),
    0,
    1.7,
  ]);
  using surface = await surfaceOf(balls([[0, 0, 0, 1.5], ...shell(150, 8, 2), ...ring]), shifted(0.7));
  const { pieces, faults, euler, volume } = await inspectMesh(job, await surface.mesh());
  const bySize = pieces.toSorted((a, b) => b.volume - a.volume);
  expect(bySize.map(({ cavity, genus }) => `${cavity} ${genus}`)).toEqual([
    'false 0',
    'true 0',
    'false 1',
    'false 0',
  ]);
  expect([faults, euler]).toEqual([[], 6]);
  expect(volume / surface.volume).toBeCloseTo(1, 1);
});

test('a sphere that is a tenth too large is that far from the surface', async () => {
  using surface = await surfaceOf(balls([[0, 0, 0, 2]]), shifted(0.25));
  const mesh = await surface.mesh();
  const { vertexDistance, normalError } = await fidelityOf(
    job,
    { ...mesh, positions: mesh.positions.map((x) => 1.1 * x) },
    surface,
  );
  expect(vertexDistance.min).toBeCloseTo(0.2, 6);
  expect(vertexDistance.max).toBeCloseTo(0.2, 6);
  expect(normalError.mean).toBeLessThan(3);
});

test('the improvement removes slivers, and keeps the topology and the surface', async () => {
  const slivers = { before: 0, after: 0 };
  for (let seed = 0; seed < 30; seed++) {
    const { molecule, probe, lattice } = randomCluster(new Random(seed));
    using surface = await surfaceOf(molecule, lattice, probe);
    const mesh = await surface.mesh();
    const better = await improveMesh(job, mesh, surface);
    const [before, after] = await Promise.all([mesh, better].map((each) => inspectMesh(job, each)));
    expect(isClosed(better), `seed ${seed}`).toBe(true);
    expect([after.euler, after.pieces.length, after.faults], `seed ${seed}`).toEqual([
      before.euler,
      before.pieces.length,
      [],
    ]);
    expect((await fidelityOf(job, better, surface)).vertexDistance.max, `seed ${seed}`).toBeLessThan(1e-5);
    slivers.before += (await triangleQuality(job, mesh)).slivers.count;
    slivers.after += (await triangleQuality(job, better)).slivers.count;
  }
  expect(slivers.after).toBeLessThan(slivers.before / 50);
});

test('edges are paired as a table of all corners pairs them, in any heap of triangles', async () => {
  const random = new Random(5);
  const seen = new Set<number>();
  for (let heap = 0; heap < 20; heap++) {
    const corners = Array.from({ length: 5 + heap }, () =>
      Array.from({ length: 8 }, (_, vertex) => ({ vertex, rank: random.between(0, 1) }))
        .sort((a, b) => a.rank - b.rank)
        .slice(0, 3),
    ).flatMap((triangle) => triangle.map(({ vertex }) => vertex));
    using arena = new Arena();
    const positions = new Float64Array(24);
    const mesh = shareMesh(arena, { positions, normals: positions, triangles: Uint32Array.from(corners) });
    const { twins, kinds, count } = await edgesOf(job, arena, mesh);
    const names = corners.map((vertex, corner) => String([vertex, corners[nextCorner(corner)]].sort()));
    expect(count).toBe(new Set(names).size);
    for (const [corner, name] of names.entries()) {
      const [first, ...others] = [...names.keys()].filter((each) => names[each] === name);
      const paired = corners[first] === corners[others[0]] ? MISTURNED_EDGE : SOUND_EDGE;
      expect(twins[corner]).toBe(others.length === 1 ? first + others[0] - corner : NONE);
      expect(kinds[corner]).toBe(
        corner === first ? ([OPEN_EDGE, paired][others.length] ?? BRANCHING_EDGE) : 0,
      );
      seen.add(kinds[corner]);
    }
  }
  expect(seen.size).toBe(5);
});
