import { reporter } from '../report/attach.ts';
import type { MoleculeSource } from '../structure/input.ts';
import { oneOrSet } from '../studies/shared/set.ts';
import { checkSymmetrySet, type SymmetrySetResult, summariseSymmetry } from '../studies/symmetry/summary.ts';
import * as study from '../studies/symmetry/symmetry.ts';

const report = reporter(async () => (await import('../report/pages/symmetry.ts')).symmetryPage);

/**
 * Whether, in each solver, the potential at B of a charge at A is that at A of a charge at B.
 * A list of molecules gives each one's result, and a summary.
 */
export const symmetry = oneOrSet({
  command: 'symmetry',
  options: study.symmetryOptions,
  check: checkSymmetrySet,
  one: (source: MoleculeSource, options: study.SymmetryOptions) => study.symmetry(source, options, report),
  summarise: summariseSymmetry,
  report: reporter<[SymmetrySetResult]>(
    async () => (await import('../report/pages/sets.ts')).symmetrySetPage,
  ),
});
