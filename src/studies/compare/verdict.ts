// Whether solvers agree: at the finest spacing, or in their limits.
import { maxBy } from '../../../core/arrays.ts';
import { percent } from '../../../core/text.ts';
import { pairsOf } from '../../solute/sites/matrix.ts';
import { overLimit, relativeGap } from '../symmetry/reciprocity.ts';
import { type Extrapolation, extrapolate } from './extrapolate.ts';

export interface ComparedEnergy {
  /** Null where no spacing applies: on a file's own triangles, or in a file of energies that gives none. */
  readonly spacing: number | null;
  readonly energy: number;
  readonly seconds?: number;
}

export interface ComparedSolver extends Extrapolation {
  readonly solver: string;
  /** From the coarsest spacing to the finest. */
  readonly energies: readonly ComparedEnergy[];
  /** The file of `--energies`, if it was not run here. */
  readonly file?: string;
}

export interface Agreement {
  /** The largest relative gap between two solvers' energies at the finest spacing; null with one solver. */
  readonly difference: number | null;
  /** The same between their limits; null unless two have one. */
  readonly limitDifference: number | null;
  readonly within: number;
  readonly agree: boolean;
  /** False unless every solver has a limit. */
  readonly limitsAgree: boolean;
  /** The test that the energies passed. With `either`, some pairs of solvers passed one and some the other. */
  readonly passedBy: 'both' | 'finest' | 'limits' | 'either' | null;
}

export function comparedSolver(
  solver: string,
  energies: readonly ComparedEnergy[],
  nominalOrder: number | null,
): ComparedSolver {
  const spacings = energies.map(({ spacing }) => spacing ?? 0);
  return {
    solver,
    ...extrapolate(
      spacings,
      energies.map(({ energy }) => energy),
      nominalOrder,
    ),
    energies,
  };
}

export function finestOf({ energies }: ComparedSolver): ComparedEnergy {
  return energies[energies.length - 1];
}

/** How far a solver's finest energy still lies from its limit, relative to that. */
export function remainingError(solver: ComparedSolver, floor: number): number {
  return solver.limit === null ? 0 : relativeGap(finestOf(solver).energy, solver.limit, floor);
}

/**
 * Each pair of solvers must pass one of the two tests. A limit's uncertainty widens neither.
 * @param floor an energy below this is nothing, and is not compared digit by digit
 */
export function judgeEnergies(
  solvers: readonly ComparedSolver[],
  within: number,
  floor: number,
): Agreement & { readonly failure?: string } {
  const pairs = pairsOf(solvers.length).map(([first, second]) => {
    const [a, b] = [solvers[first], solvers[second]];
    const finest = relativeGap(finestOf(a).energy, finestOf(b).energy, floor);
    const limits = a.limit === null || b.limit === null ? null : relativeGap(a.limit, b.limit, floor);
    return { a, b, finest, limits, least: Math.min(finest, limits ?? Infinity) };
  });
  const widest = (gaps: readonly number[]): number | null => (gaps.length > 0 ? Math.max(...gaps) : null);
  const agree = pairs.every(({ finest }) => finest <= within);
  const limitsAgree =
    solvers.every(({ limit }) => limit !== null) && pairs.every(({ limits }) => Number(limits) <= within);
  const findings = {
    difference: widest(pairs.map(({ finest }) => finest)),
    limitDifference: widest(pairs.flatMap(({ limits }) => limits ?? [])),
    within,
    agree,
    limitsAgree,
  };
  if (pairs.every(({ least }) => least <= within))
    return {
      ...findings,
      passedBy: agree ? (limitsAgree ? 'both' : 'finest') : limitsAgree ? 'limits' : 'either',
    };
  const { a, b, finest, limits } = maxBy(pairs, ({ least }) => least);
  const inLimits = limits === null ? '' : `by ${percent(limits, 3)} in their limits and `;
  const what = `the energies of ${a.solver} and ${b.solver} differ ${inLimits}`.trimEnd();
  return {
    ...findings,
    passedBy: null,
    failure: overLimit(what, finest, finestOf(a).spacing ?? finestOf(b).spacing, within),
  };
}
