import { reporter } from '../report/attach.ts';
import type { MoleculeSource } from '../structure/input.ts';
import * as study from '../studies/compare/compare.ts';
import { type CompareSetResult, checkCompareSet, summariseComparisons } from '../studies/compare/summary.ts';

import { oneOrSet } from '../studies/shared/set.ts';

const report = reporter(async () => (await import('../report/pages/compare.ts')).comparePage);

/**
 * Several solvers on one surface over several spacings, with the symmetry check.
 * A list of molecules gives each one's result, and a summary.
 */
export const compare = oneOrSet({
  command: 'compare',
  options: study.compareOptions,
  check: checkCompareSet,
  one: (source: MoleculeSource, options: study.CompareOptions) => study.compare(source, options, report),
  summarise: summariseComparisons,
  report: reporter<[CompareSetResult]>(async () => (await import('../report/pages/sets.ts')).compareSetPage),
});
