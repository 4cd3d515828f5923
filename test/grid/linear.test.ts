import { expect, test } from 'vitest';
import { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { LINEAR_SOLVER_NAMES, type LinearSolverName } from '../../grid/linear/names.ts';
import { sevenPointSolver } from '../../grid/linear/solvers.ts';
import { denseSolution } from '../../validation/cases/dense.ts';
import { blobSystem, randomVector } from './systems.ts';

const job = new Job({ threads: 2 });

test.each(LINEAR_SOLVER_NAMES)(
  '%s agrees with a dense solve, before and after the diagonal changes',
  async (name) => {
    using arena = new Arena();
    const system = blobSystem(arena, [7, 8, 7]);
    const solver = arena.own(sevenPointSolver(job, system, name));
    const [rhs, x] = [randomVector(arena, system, 1), randomVector(arena, system, 2)];
    for (const factor of [1, 30]) {
      system.diagonal.set(system.diagonal.map((value) => factor * value));
      solver.refreshDiagonal();
      expect((await solver.solve(rhs, x, 1e-11)).reason).toBe('converged');
      expect(
        Math.max(...denseSolution(system, rhs).map((value, node) => Math.abs(value - x[node]))),
      ).toBeLessThan(1e-9);
    }
  },
);

test('each better preconditioner takes fewer iterations', async () => {
  using arena = new Arena();
  const system = blobSystem(arena, [25, 22, 20]);
  const rhs = randomVector(arena, system, 1);
  const iterations = async (name: LinearSolverName): Promise<number> =>
    (await arena.own(sevenPointSolver(job, system, name)).solve(rhs, arena.f64(rhs.length), 1e-6)).iterations;
  let last = Infinity;
  for (const name of ['cg', 'jacobi-cg', 'iccg', 'miccg', 'amg'] as const) {
    const count = await iterations(name);
    expect(count, name).toBeLessThan(last);
    last = count;
  }
  expect(last).toBeLessThanOrEqual(12);
});
