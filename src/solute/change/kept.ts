import type { Lattice } from '../../../core/geometry.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { Method } from '../../solvers/solver.ts';
import { type HeldSolution, solveOn } from '../refine/held.ts';
import type { Fineness } from '../refine/precision.ts';
import type { Solute } from '../solute.ts';
import { Focus } from './focus.ts';
import { gradingAround } from './grading.ts';
import { PoseBars } from './pose-bars.ts';

/**
 * A receptor whose nodes, trees and solutions serve any number of ligands in one site:
 *
 *     using kept = new KeptReceptor(receptor, positionsOfAllPoses);
 *     for (const pose of poses) await estimateFor(study, { ...request, terms: termsOf(pose), kept });
 *
 * Each pose takes the steps that earlier ones took, as far as it needs to go.
 */
export class KeptReceptor implements Disposable {
  readonly solute: Solute;
  readonly focus: Focus;
  readonly bars = new PoseBars();
  /** By level, as are the solutions. */
  readonly steps: Fineness[] = [];
  readonly #arena = new Arena();
  readonly #solved: HeldSolution[] = [];

  /** @param site x, y, z of the points around which the surface is to be fine, Å */
  constructor(solute: Solute, site: Float64Array) {
    this.solute = solute;
    this.focus = this.#arena.own(new Focus(solute.job, site));
  }

  /** The step at which the receptor was solved, or else the one that is wanted. */
  stepAt(level: number, wanted: Fineness): Fineness {
    if (level >= this.#solved.length) this.steps[level] = wanted;
    return this.steps[level];
  }

  /** It lasts as long as this does. */
  async solvedAt(level: number, lattice: Lattice, method: Method): Promise<HeldSolution> {
    const known = this.#solved[level];
    if (known?.scene.lattice.spacing === lattice.spacing) return known;
    const start = {
      guess: this.#solved[level - 1]?.solution,
      grading: gradingAround(this.focus),
      isForEnergy: true,
    };
    const solved = await solveOn(this.solute, lattice, method, start);
    known?.[Symbol.dispose]();
    this.#solved[level] = this.#arena.own(solved);
    return solved;
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
