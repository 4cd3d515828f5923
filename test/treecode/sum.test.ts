import { describe, expect, test } from 'vitest';
import { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import { Random } from '../../core/random.ts';
import { treecodeFor } from '../../treecode/accuracy.ts';
import { directSum } from '../../treecode/direct.ts';
import { nearestPoints, pointsWithin } from '../../treecode/nearest.ts';
import { kernelSum, planSum, TreeSum } from '../../treecode/sum.ts';
import { buildTree } from '../../treecode/tree.ts';

const job = new Job();
const CHECKED = 150;

/** Points about 1.5 Å apart, as atoms are, with random strengths. */
function cloud(side, seed) {
  const random = new Random(seed);
  const count = side ** 3;
  const node = (at) => Math.floor(Math.floor(at / 3) / side ** (at % 3)) % side;
  const draw = (length) => Float64Array.from({ length }, () => random.normal());
  const sources = Float64Array.from(
    { length: 3 * count },
    (_, at) => 1.5 * node(at) + random.between(-0.4, 0.4),
  );
  return { sources, normals: draw(3 * count), charges: draw(count), dipoles: draw(count) };
}

function relativeError(found, exact) {
  return Math.hypot(...exact.map((value, index) => found[index] - value)) / Math.hypot(...exact);
}

function expectClose(found, geometry, terms, tolerance) {
  const exact = directSum({ ...geometry, targets: geometry.targets.subarray(0, 3 * CHECKED) }, terms);
  expect(relativeError(found.potentials, exact.potentials)).toBeLessThan(tolerance);
  if (terms.gradients) expect(relativeError(found.gradients, exact.gradients)).toBeLessThan(tolerance);
}

test("the direct sum's dipoles and gradients are derivatives of its kernel", () => {
  const [source, normal, target, step] = [[0.1, 0.2, 0.3], [0.6, 0, 0.8], [1, -1, 2], 1e-5];
  const at = (from, to, terms) =>
    directSum(
      {
        sources: Float64Array.from(from),
        normals: Float64Array.from(normal),
        targets: Float64Array.from(to),
      },
      { kappa: 0.3, ...terms },
    );
  const moved = (point, by) => point.map((x, axis) => x + by * normal[axis]);
  const [charges, dipoles] = [Float64Array.of(1), Float64Array.of(1)];
  const r = Math.hypot(0.9, 1.2, 1.7);
  expect(at(source, target, { charges }).potentials[0]).toBeCloseTo(Math.exp(-0.3 * r) / r, 12);
  const bySource = [step, -step].map((by) => at(moved(source, by), target, { charges }).potentials[0]);
  expect(at(source, target, { dipoles }).potentials[0]).toBeCloseTo(
    (bySource[0] - bySource[1]) / (2 * step),
    8,
  );
  const byTarget = [step, -step].map(
    (by) => at(source, moved(target, by), { charges, dipoles }).potentials[0],
  );
  const { gradients } = at(source, target, { charges, dipoles, gradients: true });
  expect(0.6 * gradients[0] + 0.8 * gradients[2]).toBeCloseTo((byTarget[0] - byTarget[1]) / (2 * step), 8);
});

describe('the treecode', () => {
  const { sources, normals, charges, dipoles } = cloud(17, 7);
  const geometry = { sources, normals, targets: sources };

  test.each([1e-2, 1e-3, 1e-4, 1e-5])(
    'meets a tolerance of %s for every kernel, on one plan',
    async (tolerance) => {
      using plan = await planSum(job, geometry, tolerance);
      for (const terms of [
        { charges },
        { dipoles },
        { charges, gradients: true },
        { charges, kappa: 0.125 },
        { charges, dipoles, kappa: 0.125, gradients: true },
      ]) {
        expectClose(await plan.apply(terms), geometry, terms, tolerance);
      }
    },
  );

  test('gives the same bits on any number of threads, and frees its memory', async () => {
    const before = sharedMemory().used;
    const sum = { ...geometry, charges, dipoles, kappa: 0.1 };
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => kernelSum(new Job({ threads }), sum, 1e-3)),
    );
    expect(three.potentials).toEqual(one.potentials);
    expect(sharedMemory().used).toBe(before);
  });

  test('keeps its digits for molecules 9,000 Å apart, in strong salt too', async () => {
    const small = cloud(8, 3);
    const apart = small.sources.map((x, at) => x + (Math.floor(at / 3) % 2 ? 9000 : -9000));
    const far = { sources: apart, normals: small.normals, targets: apart.map((x) => x + 0.3) };
    for (const kappa of [0, 1]) {
      const terms = { charges: small.charges, dipoles: small.dipoles, kappa, gradients: true };
      expectClose(await kernelSum(job, { ...far, ...terms }, 1e-5), far, terms, 1e-5);
    }
  });

  test('leaves out a source on the target, however many lie there', async () => {
    const heap = new Float64Array(3 * 500).fill(2).fill(5, 0, 3);
    const { potentials } = await kernelSum(
      job,
      { sources: heap, targets: heap, charges: new Float64Array(500).fill(1) },
      1e-5,
    );
    expect(potentials[0]).toBeCloseTo(499 / Math.sqrt(27), 3);
    expect(potentials[499]).toBeCloseTo(1 / Math.sqrt(27), 6);
  });

  test('sums nothing to zero', async () => {
    const none = new Float64Array(0);
    const { potentials } = await kernelSum(
      job,
      { sources: none, targets: Float64Array.of(1, 2, 3), charges: none },
      1e-3,
    );
    expect([...potentials]).toEqual([0]);
  });
});

test('look-ups on the tree agree with a search of every point', async () => {
  using arena = new Arena();
  const { sources } = cloud(9, 5);
  const tree = await buildTree(job, arena, { positions: sources }, 8);
  const weights = arena.copy(new Float64Array(729).map((_, point) => point % 3));
  const points = cloud(3, 6).sources.map((x) => 5 * x - 3);
  const away = (point, from) => Math.hypot(...from.map((x, axis) => x - sources[3 * point + axis]));
  const { indices } = await nearestPoints(job, { tree, weights }, points);
  for (const [index, found] of indices.entries()) {
    const from = [...points.subarray(3 * index, 3 * index + 3)];
    const all = [...weights.keys()];
    expect(away(found, from)).toBe(
      Math.min(...all.filter((point) => weights[point]).map((point) => away(point, from))),
    );
    expect([...pointsWithin(tree, sources, from, 4).sort()]).toEqual(
      all.filter((point) => away(point, from) <= 4),
    );
  }
});

test.each([0, 1e-6, 1e-3])(
  'points within %d Å of one spot meet few leaves each, and sum right',
  async (blur) => {
    const { sources, charges } = cloud(24, 3);
    const heap = sources.map((x, at) => (at < 30 ? x : 7 + (blur * x) / 36));
    using arena = new Arena();
    const settings = treecodeFor(1e-3);
    const tree = await buildTree(job, arena, { positions: heap }, settings.leafSize);
    const sum = await TreeSum.plan(job, arena, { sources: tree, targets: tree }, settings);
    expect(sum.pair.near.clusters.length).toBeLessThan(tree.leaves.length ** 2 / 4);
    const terms = { charges, gradients: true };
    expectClose(await sum.apply(terms), { sources: heap, targets: heap }, terms, 1e-3);
  },
);
