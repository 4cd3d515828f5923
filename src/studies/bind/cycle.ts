import type { Job } from '../../../core/job.ts';
import type { Membrane, Model } from '../../../core/model.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { SignedSolute } from '../../solute/refine/request.ts';
import { Solute } from '../../solute/solute.ts';

/**
 * The complex and then each part, once for each salt. Every salt is solved on the first one's grids, so that the
 * differences between them are all but free of noise.
 */
export class BindingCycle implements Disposable {
  /** Their sum is the binding energy at the first salt. */
  readonly terms: readonly SignedSolute[];
  readonly #arena = new Arena();
  readonly #molecules: readonly Molecule[];
  readonly #models: readonly Model[];

  /** @param membranes one for each of `molecules` */
  constructor(
    job: Job,
    molecules: readonly Molecule[],
    membranes: readonly (Membrane | undefined)[],
    models: readonly Model[],
  ) {
    this.#molecules = molecules;
    this.#models = models;
    const shaped = molecules.map((each) => this.#arena.own(new Solute(job, each, models[0])));
    const signs = this.signsAt(0);
    this.terms = models
      .flatMap((model) => {
        const [complex, ...parts] = shaped.map((each, at) =>
          this.#arena.own(each.inModel({ ...model, membrane: membranes[at] })),
        );
        return [{ solute: complex, from: parts }, ...parts.map((solute) => ({ solute }))];
      })
      .map((term, at) => ({ ...term, sign: signs[at] }));
  }

  /** The terms' signs in a sum of the salts' binding energies with these weights. */
  signsOf(weights: readonly number[]): number[] {
    return weights.flatMap((weight) => this.#molecules.map((_, at) => (at === 0 ? weight : -weight)));
  }

  /** Those in the binding energy at one salt, counted from 0. */
  signsAt(salt: number): number[] {
    return this.signsOf(this.#models.map((_, each) => Number(each === salt)));
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
