import { fileURLToPath } from 'node:url';
import type { Lattice } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Model } from '../../core/model.ts';
import type { Molecule } from '../../core/molecule.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';
import type { Solution } from '../../core/solution.ts';
import { solvate } from '../../src/library/solvate.ts';
import { Solute } from '../../src/solute/solute.ts';
import type { Method } from '../../src/solvers/solver.ts';
import type { SolvateOptions } from '../../src/studies/solvate/solvate.ts';
import { moleculeAt } from '../references.ts';

export type Outcome = Pick<Solution, 'energy' | 'energyTerms' | 'convergence' | 'details'>;

/** One solve as the commands do it, on a lattice, or on the commands' own lattice of a spacing. */
export async function solveOnce(
  job: Job,
  molecule: Molecule,
  model: Model,
  method: Method,
  where: Lattice | number,
): Promise<Outcome> {
  using solute = new Solute(job, molecule, model);
  using scene = solute.on(typeof where === 'number' ? solute.lattice(where) : where);
  using plan = await scene.plan(method);
  using solution = await plan.solve();
  const { energy, energyTerms, convergence, details } = solution;
  return { energy, energyTerms, convergence, details };
}

/** `solvate` as a user calls it, on the threads of a job. */
export function solvateOn({ threads }: Job, molecule: Molecule, options: SolvateOptions) {
  return solvate(molecule, { ...options, threads });
}

/** 1AJJ. */
export function exampleProtein(): Promise<Molecule> {
  return moleculeAt(fileURLToPath(new URL('../../examples/1ajj.pqr', import.meta.url)));
}

/** What `work` returns, its CPU time on all threads, and the most shared memory that it held at once. */
export async function measured<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; seconds: number; bytes: number }> {
  const started = process.cpuUsage();
  const [result, bytes] = await sharedMemory().metered(async (peak) => [await work(), peak()] as const);
  const { user, system } = process.cpuUsage(started);
  return { result, seconds: (user + system) / 1e6, bytes };
}
