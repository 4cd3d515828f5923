import { sumOf } from '../../../core/arrays.ts';
import type { Lattice } from '../../../core/geometry.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { Solution } from '../../../core/solution.ts';
import { DEFAULT_TOLERANCE } from '../../options/accuracy.ts';
import type { Method } from '../../solvers/solver.ts';
import { findPockets } from '../pockets.ts';
import { type HeldSolution, LastSolutions, solveOn } from '../refine/held.ts';
import { FIRST_STEP, firstSpacing, tidy } from '../refine/ladder.ts';
import { changePrecision, type Fineness } from '../refine/precision.ts';
import { MOST_SOLVES } from '../refine/refine.ts';
import type { Request, Solve } from '../refine/request.ts';
import type { Target } from '../refine/target.ts';
import { recordOf, type TermSolve } from '../refine/term-solve.ts';
import type { Footprint, TermSolver } from '../refine/terms.ts';
import type { Solute } from '../solute.ts';
import { type Family, familiesOf, focusOf, isLarge } from './families.ts';
import type { Focus } from './focus.ts';
import { FINEST_SIZE, gradingAround, gradingFactor } from './grading.ts';

/** kcal/mol. A run that may leave less starts on finer lattices. */
const USUAL_ERROR = 0.05;

/** Solves on graded surfaces that are fine around what changes, and each term that has parents as a change to them. */
export class GradedTerms<Extra> implements TermSolver<Extra> {
  readonly #request: Request<Extra>;
  readonly #families: readonly Family[];
  readonly #arena = new Arena();
  readonly #last = this.#arena.own(new LastSolutions());
  readonly #focus: Focus;

  constructor(request: Request<Extra>) {
    this.#request = request;
    this.#families = familiesOf(request.terms);
    this.#focus = request.kept?.focus ?? this.#arena.own(focusOf(this.#families));
  }

  async firstStep(target: Target): Promise<Fineness> {
    const { terms, method, offset = 0 } = this.#request;
    const tightness = target.absolute
      ? target.allowedAt(-offset) / USUAL_ERROR
      : target.relative / DEFAULT_TOLERANCE;
    const tolerance = DEFAULT_TOLERANCE * Math.min(1, tightness);
    // The second solve must be fine enough for each molecule's own energy, and the first is there to be compared with it.
    const large = terms.map(({ solute }) => solute).filter(isLarge);
    const second = Math.min(
      ...large.map(({ molecule, model }) => firstSpacing(molecule, model.probe, tolerance)),
    );
    const step = this.#step(
      0,
      tidy(FINEST_SIZE * FIRST_STEP * second),
      target.allowedAt(0),
      Math.abs(offset),
    );
    for (const { child, parents } of this.#families) {
      const even = await this.#evenSpacing(child, step.spacing);
      await child.requireMemory(method, parents.length > 0 ? even / Math.SQRT2 : even);
    }
    return step;
  }

  nextStep(solves: readonly Solve<Extra>[], spacing: number, allowed: number): Fineness {
    const signs = this.#request.terms.map(({ sign }) => sign);
    return this.#step(solves.length, spacing, allowed, this.magnitudeOf(solves[solves.length - 1], signs));
  }

  /** Parents cancel against their child, and only the change is left to be resolved. */
  magnitudeOf({ terms }: Solve<unknown>, signs: readonly number[]): number {
    const energyOf = (solute: Solute): number => terms[this.#termOf(solute)].energy;
    const changes = this.#families.map(
      ({ child, parents }) => signs[this.#termOf(child)] * (energyOf(child) - sumOf(parents.map(energyOf))),
    );
    return sumOf(changes.map(Math.abs));
  }

  async footprint(method: Method, wanted: number): Promise<Footprint> {
    const each: ((spacing: number) => number)[] = [];
    for (const { solute } of this.#request.terms) {
      const [bytes, even] = [await solute.memory(method), await this.#evenSpacing(solute, wanted)];
      each.push((spacing) => bytes((even * spacing) / wanted));
    }
    const byFamily = (spacing: number): number[] =>
      this.#families.map(({ child, parents }) =>
        sumOf([child, ...parents].map((one) => each[this.#termOf(one)](spacing))),
      );
    return {
      largest: (spacing) => Math.max(...byFamily(spacing)),
      all: (spacing) => sumOf(byFamily(spacing)),
    };
  }

  async solve(method: Method, spacing: number, level: number, keep: boolean): Promise<TermSolve<Extra>[]> {
    const { terms, kept, mean, observe } = this.#request;
    // Frames that hardly differ must not share a lattice, or their noise would not average out.
    const shift = level + MOST_SOLVES * (mean?.count ?? 0);
    const lattice = (kept?.solute ?? terms[0].solute).lattice(spacing / FINEST_SIZE, shift);
    const records: TermSolve<Extra>[] = [];
    const record = async (solute: Solute, { scene, solution }: HeldSolution): Promise<Solution> => {
      const term = this.#termOf(solute);
      // Far from the change, where the nodes are coarse, the terms' pockets cancel.
      const pieces = level > 0 ? solution.pieces : undefined;
      const pockets = pieces && findPockets(solute.job, scene, pieces, spacing);
      const found = recordOf(scene, solution, true, await observe(solution, scene, term));
      records[term] = { ...found, pockets, likelyError: solution.likelyError?.() };
      return solution;
    };
    for (const { child, parents } of this.#families) {
      const solutions: Solution[] = [];
      for (const parent of parents)
        solutions.push(await record(parent, await this.#solveParent(parent, lattice, method, level)));
      using solved = await solveOn(child, lattice, method, {
        grading: gradingAround(this.#focus, solutions),
        isForEnergy: true,
      });
      await record(child, solved);
      if (!keep) for (const parent of parents) this.#last.forget(parent);
    }
    return records;
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #termOf(solute: Solute): number {
    return this.#request.terms.findIndex((term) => term.solute === solute);
  }

  #step(level: number, spacing: number, allowed: number, magnitude: number): Fineness {
    const step = { spacing, precision: changePrecision(spacing / FINEST_SIZE, allowed, magnitude) };
    return this.#request.kept?.stepAt(level, step) ?? step;
  }

  /** Of the uniform lattice that gives a solute as many nodes, Å. */
  async #evenSpacing({ molecule }: Solute, finest: number): Promise<number> {
    const coarsest = finest / FINEST_SIZE;
    return coarsest / Math.sqrt(await gradingFactor(this.#focus, molecule.positions, coarsest));
  }

  #solveParent(parent: Solute, lattice: Lattice, method: Method, level: number): Promise<HeldSolution> {
    const { kept } = this.#request;
    return parent === kept?.solute
      ? kept.solvedAt(level, lattice, method)
      : this.#last.solve(parent, lattice, method, { grading: gradingAround(this.#focus), isForEnergy: true });
  }
}
