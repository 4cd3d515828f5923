import type { Lattice } from '../../../core/geometry.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { Solution, SolveOptions } from '../../../core/solution.ts';
import type { Method } from '../../solvers/solver.ts';
import type { Grading, Solute, SoluteScene } from '../solute.ts';

/** A solution with the scene and the plan that it needs. */
export interface HeldSolution extends Disposable {
  readonly scene: SoluteScene;
  readonly solution: Solution;
}

type TermOptions = SolveOptions & { readonly grading?: Grading };

export async function solveOn(
  solute: Solute,
  lattice: Lattice,
  method: Method,
  { grading, ...options }: TermOptions,
): Promise<HeldSolution> {
  using arena = new Arena();
  const scene = arena.own(solute.on(lattice));
  const plan = arena.own(await scene.plan(method, grading));
  return arena.moveInto({ scene, solution: arena.own(await plan.solve(options)) });
}

/** Holds the last solution of each solute, from which its next solve starts. */
export class LastSolutions implements Disposable {
  readonly #held = new Map<Solute, HeldSolution>();

  /** The outcome lasts until the solute is solved again or forgotten. */
  async solve(solute: Solute, lattice: Lattice, method: Method, options: TermOptions): Promise<HeldSolution> {
    const solved = await solveOn(solute, lattice, method, {
      ...options,
      guess: this.#held.get(solute)?.solution,
    });
    this.forget(solute);
    this.#held.set(solute, solved);
    return solved;
  }

  forget(solute: Solute): void {
    this.#held.get(solute)?.[Symbol.dispose]();
    this.#held.delete(solute);
  }

  [Symbol.dispose](): void {
    for (const solute of [...this.#held.keys()]) this.forget(solute);
  }
}
