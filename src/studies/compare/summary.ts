import { sumOf } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { type SetResult, type Spread, spreadOf } from '../shared/set.ts';
import type { Study } from '../shared/study.ts';
import { largestAsymmetry, relativeGap } from '../symmetry/reciprocity.ts';
import { checkSymmetrySet } from '../symmetry/summary.ts';
import type { CompareResult, compareOptions } from './compare.ts';
import { readEnergies } from './outsiders.ts';

/** One solver at one spacing, over the molecules that have it. */
export interface SolverSummary {
  readonly solver: string;
  readonly spacing: number | null;
  readonly molecules: number;
  /** The relative distance from the solver's own limit, and from the first solver's best energy. */
  readonly error: Spread | null;
  readonly fromFirst: Spread | null;
  /** For all of them together. */
  readonly seconds: number | null;
}

export interface CompareSummary {
  readonly difference: Spread | null;
  readonly limitDifference: Spread | null;
  readonly asymmetry: Spread | null;
  readonly solvers: readonly SolverSummary[];
}

export type CompareSetResult = SetResult<CompareResult, CompareSummary>;

export async function checkCompareSet(study: Study<typeof compareOptions>): Promise<void> {
  checkSymmetrySet(study);
  const file = study.options.energies;
  if (file === undefined) return;
  const unnamed = (await readEnergies(study.job, file)).find(({ molecule }) => molecule === undefined);
  if (unnamed)
    throw new InputError('this energy names no molecule; add a column "molecule"', {
      file,
      line: unnamed.line,
    });
}

export function summariseComparisons(results: readonly CompareResult[]): CompareSummary {
  const all = results.flatMap(({ solvers, energies }) => {
    const best = solvers[0].limit ?? energies[solvers[0].solver];
    return solvers.flatMap(({ solver, limit, energies: own }) =>
      own.map((each) => ({
        ...each,
        solver,
        error: limit === null ? null : relativeGap(each.energy, limit),
        fromFirst: relativeGap(each.energy, best),
      })),
    );
  });
  const solvers = [...new Set(all.map(({ solver }) => solver))].flatMap((solver) => {
    const own = all.filter((each) => each.solver === solver);
    return [...new Set(own.map(({ spacing }) => spacing))]
      .sort((a, b) => Number(b) - Number(a))
      .map((spacing) => {
        const rows = own.filter((each) => each.spacing === spacing);
        const times = rows.flatMap(({ seconds }) => seconds ?? []);
        return {
          solver,
          spacing,
          molecules: rows.length,
          error: spreadOf(rows.map(({ error }) => error)),
          fromFirst: spreadOf(rows.map(({ fromFirst }) => fromFirst)),
          seconds: times.length === rows.length ? sumOf(times) : null,
        };
      });
  });
  return {
    difference: spreadOf(results.map(({ difference }) => difference)),
    limitDifference: spreadOf(results.map(({ limitDifference }) => limitDifference)),
    asymmetry: spreadOf(results.map(({ symmetry }) => largestAsymmetry(symmetry))),
    solvers,
  };
}
