import { expect, test } from 'vitest';
import type { Vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { cg } from '../../core/linalg/cg.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { Multigrid } from '../../grid/multigrid/multigrid.ts';
import { closeWalls, type SevenPoint, sevenPointOperator } from '../../grid/seven-point.ts';
import { blobSystem, randomVector } from './systems.ts';

const job = new Job({ threads: 2 });

async function iterations(system: SevenPoint, multigrid: Multigrid): Promise<number> {
  using arena = new Arena();
  const rhs = randomVector(arena, system, 1);
  const options = { tolerance: 1e-6, preconditioner: multigrid.cycle };
  const outcome = await cg(job, sevenPointOperator(job, system), rhs, arena.f64(rhs.length), options);
  expect(outcome.reason).toBe('converged');
  return outcome.iterations;
}

const SIZES: Vec3[] = [
  [3, 3, 3],
  [4, 9, 5],
  [17, 17, 17],
  [18, 23, 28],
  [34, 35, 44],
];

test.each(SIZES)('the cycle count stays small on %i × %i × %i nodes', async (...size) => {
  using arena = new Arena();
  const system = blobSystem(arena, size);
  expect(await iterations(system, arena.own(new Multigrid(job, system)))).toBeLessThanOrEqual(11);
});

test.each(SIZES)('the cycle is symmetric, and the same on any threads, on %i × %i × %i', async (...size) => {
  using arena = new Arena();
  const system = blobSystem(arena, size);
  const [u, v, ofU, ofV, alone] = [1, 2, 3, 4, 5].map((seed) => randomVector(arena, system, seed));
  const { cycle } = arena.own(new Multigrid(job, system));
  await cycle(u, ofU);
  await cycle(v, ofV);
  await arena.own(new Multigrid(new Job({ threads: 1 }), system)).cycle(u, alone);
  const space = arena.own(new VectorSpace(job, u.length));
  expect(Math.abs(space.dot(v, ofU) - space.dot(u, ofV))).toBeLessThan(1e-5 * space.dot(u, ofU));
  expect(alone.every((value, node) => value === ofU[node])).toBe(true);
});

test('walls without flux do not slow the cycle', async () => {
  using arena = new Arena();
  const system = blobSystem(arena, [33, 38, 35]);
  system.diagonal.fill(0);
  closeWalls(system, 0);
  closeWalls(system, 1);
  expect(await iterations(system, arena.own(new Multigrid(job, system)))).toBeLessThanOrEqual(12);
});

test('a refreshed diagonal reaches the coarse levels', async () => {
  using arena = new Arena();
  const system = blobSystem(arena, [33, 33, 33]);
  const multigrid = arena.own(new Multigrid(job, system));
  system.diagonal.set(system.diagonal.map((value) => 100 * value));
  multigrid.refreshDiagonal();
  expect(await iterations(system, multigrid)).toBeLessThanOrEqual(8);
});

test('a single plane between closed walls is coarsened in two dimensions', async () => {
  using arena = new Arena();
  const system = blobSystem(arena, [130, 97, 3]);
  closeWalls(system, 2);
  expect(await iterations(system, arena.own(new Multigrid(job, system)))).toBeLessThanOrEqual(12);
});
