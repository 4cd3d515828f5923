import { times } from '../core/arrays.ts';
import type { Convergence } from '../core/errors.ts';
import { chargingEnergy, type Samples, type Solution, type SurfaceValues } from '../core/solution.ts';
import type { Pieces } from '../core/surface.ts';
import type { SumResult } from '../treecode/types.ts';
import { likelyErrorOfChange } from './graded/likely-error.ts';
import { sampleCrossings, samplePoints } from './sample.ts';
import type { SolvedBoundary } from './solved.ts';

/** A solution as densities on the surface. */
export class BoundarySolution implements Solution {
  readonly energy: number;
  readonly reactionPotentials: Float64Array;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
  /** What another solve may start from. */
  readonly solved: SolvedBoundary;

  /** @param reaction the reaction potential at the charges, e/Å */
  constructor(solved: SolvedBoundary, reaction: Float64Array, convergence: Convergence) {
    const { targets, treecode, details } = solved.representation.boundary;
    this.solved = solved;
    this.reactionPotentials = times(solved.problem.model.coulombConstant, reaction);
    this.energy = chargingEnergy(solved.charges.charges, this.reactionPotentials);
    this.convergence = convergence;
    this.details = {
      ...details,
      unknowns: targets.count * (solved.densities.fluxes ? 2 : 1),
      treecode: { ...treecode },
    };
  }

  get pieces(): Pieces {
    const { nodes, components } = this.solved.representation.boundary;
    return { crossings: nodes, components };
  }

  async sample(points: Float64Array, { gradients = false } = {}): Promise<Samples> {
    const sides = await this.solved.problem.surface.classify(points);
    return { isReaction: sides, ...this.#inKcal(await samplePoints(this.solved, points, sides, gradients)) };
  }

  async surfaceValues(): Promise<SurfaceValues> {
    return this.#inKcal(await sampleCrossings(this.solved));
  }

  async contactPotentials(): Promise<Float64Array> {
    return times(this.solved.problem.model.coulombConstant, this.solved.densities.potentials);
  }

  likelyError(): number | undefined {
    return likelyErrorOfChange(this.solved);
  }

  [Symbol.dispose](): void {
    // Its arrays are its own, and the garbage collector's.
  }

  #inKcal({ potentials, gradients }: SumResult): SumResult {
    const { coulombConstant } = this.solved.problem.model;
    return { potentials: times(coulombConstant, potentials), gradients: times(coulombConstant, gradients) };
  }
}
