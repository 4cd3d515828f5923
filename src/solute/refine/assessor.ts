import { joined } from '../../../core/arrays.ts';
import { type Pocket, worstPocket } from '../pockets.ts';
import { withDepths } from './depths.ts';
import { type ErrorLaw, errorLawOf } from './error-law.ts';
import { ErrorModel, type Level } from './error-model.ts';
import { Patches } from './patches.ts';
import type { Estimate, Request, Solve } from './request.ts';
import type { Series } from './series.ts';
import { reweighed, signedSum } from './sums.ts';

export interface Assessment<Extra> {
  readonly estimate: Estimate<Extra> & { readonly error: number };
  readonly model: ErrorModel;
  /** The one with most at stake on the finest grid. The estimate's bar includes it. */
  readonly pocket: Pocket | undefined;
}

/** Turns the solves of a series into a value with its error bar. */
export class Assessor<Extra> {
  readonly law: ErrorLaw;
  readonly #series: Series<Extra>;
  readonly #patches: Patches;
  readonly #solverErrors = new Map<Solve<Extra>, number>();

  constructor({ method, terms }: Request<Extra>, series: Series<Extra>, order: number) {
    const { model, molecule } = terms[0].solute;
    this.law = withDepths(errorLawOf(method.solver, order, model), molecule);
    this.#series = series;
    this.#patches = new Patches(joined(terms.map(({ solute }) => solute.molecule.positions)));
  }

  /** Call it after each solve, with the relative error that the solver was allowed in that one. */
  assess(latest: Solve<Extra>, solverError: number): Assessment<Extra> {
    this.#solverErrors.set(latest, solverError);
    const { solves, signs } = this.#series;
    const finest = solves[solves.length - 1];
    const model = new ErrorModel(this.#levels(signs), this.law);
    const { weights, value, error } = model.combine();
    const pocket = worstPocket(finest.terms, signs);
    const estimate = {
      value,
      error: Math.hypot(error, pocket?.stake ?? 0),
      finest,
      solves: solves.map((solve, index) => ({ ...solve, weight: weights[index] })),
      withSigns: (others: readonly number[]) => {
        const sum = reweighed(this.#levels(others), this.law, weights);
        return { ...sum, error: Math.hypot(sum.error, worstPocket(finest.terms, others)?.stake ?? 0) };
      },
    };
    return { estimate, model, pocket };
  }

  #levels(signs: readonly number[]): Level[] {
    const { solves, terms } = this.#series;
    return solves.map((solve) => {
      const shares = solve.terms.map((term) => term.shares);
      return {
        spacing: solve.spacing,
        value: signedSum(solve.terms, signs),
        patches: this.#patches.sums(joined(shares, signs)),
        solverError: (this.#solverErrors.get(solve) ?? 0) * terms.magnitudeOf(solve, signs),
      };
    });
  }
}
