import { CALIBRATION } from '../../../physics/titration/constants.ts';
import { accuracyOptions } from '../../options/accuracy.ts';
import { integer, list, outputFiles, text } from '../../options/kinds.ts';
import type { OptionGroup } from '../../options/option.ts';
import { PART_FORMATS, partOptions, reportOptions } from '../../options/output.ts';
import { DEFAULT_PKA_TOLERANCE, DEFAULT_SEED } from '../../solute/titration/solve.ts';
import { framesOptions } from '../shared/average.ts';
import { solveOptions } from '../shared/study.ts';

const { absoluteTolerance, spacing, timeLimit } = accuracyOptions(DEFAULT_PKA_TOLERANCE);

export const titrateOptions = {
  chains: {
    kind: list(text),
    placeholder: 'A,B,…',
    help: 'also titrate these chains apart, for the binding energy against pH; H+L joins two, and a single one binds to the rest',
  },
  absoluteTolerance: {
    ...absoluteTolerance,
    help: 'the numerical error of each pKa that is small enough',
    default: DEFAULT_PKA_TOLERANCE,
  },
  spacing,
  timeLimit,
  seed: {
    kind: integer({ min: 0, max: 2 ** 31 - 1 }),
    placeholder: 'N',
    help: 'of the Monte Carlo',
    default: DEFAULT_SEED,
  },
  out: {
    ...partOptions.out,
    kind: outputFiles([...PART_FORMATS, '.pqr']),
    help: 'write the pKa values with the curves beside them (.csv, .tex), the figures (.svg), or the structure at --ph (.pqr); may be repeated',
  },
  ...solveOptions,
  epsIn: { ...solveOptions.epsIn, default: CALIBRATION.epsIn },
  ph: {
    ...solveOptions.ph,
    help: 'say which sites leave their standard state at this pH, and write a .pqr in those states',
    conflicts: ['frames'],
  },
  frames: {
    ...framesOptions.frames,
    help: 'average the curves over these models or frames: all, 1-100, 1-100:10, …',
  },
  report: { ...reportOptions.report, conflicts: [] },
} satisfies OptionGroup;
