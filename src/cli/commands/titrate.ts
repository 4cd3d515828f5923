import { fixed } from '../../../core/text.ts';
import { titrate } from '../../library/titrate.ts';
import { describeInput, describeModel } from '../../report/describe.ts';
import {
  curveTable,
  describeAsymmetry,
  describeMethod,
  describeStates,
  modelErrorNote,
  pkaTable,
} from '../../report/tables/titrate.ts';
import { describeFixed } from '../../solute/titration/sites.ts';
import { titrateOptions } from '../../studies/titrate/options.ts';
import { defineCommand } from '../command.ts';
import { facts, table } from '../text.ts';

const PH_STEP = 2;

export const command = defineCommand({
  operands: ['<file>'],
  options: titrateOptions,
  examples: [
    'bjerrum titrate 1fas.cif --out pkas.csv --report pkas.html',
    'bjerrum titrate 1fas.cif --ph 5 --out 1fas.pqr',
    'bjerrum titrate 1brs.pdb --chains A,D',
  ],
  run: ([file], options) => titrate(file, options),
  print(result) {
    const { input, model, isoelectricPoint, atPh } = result;
    return [
      describeInput(input),
      describeModel(model),
      '',
      table(...pkaTable(result)),
      '',
      table(...curveTable(result, PH_STEP)),
      '',
      facts([
        [
          'isoelectric point',
          isoelectricPoint === null ? 'none: the net charge is never 0' : fixed(isoelectricPoint),
        ],
        atPh && ['states', describeStates(atPh)],
        result.fixed.length > 0 && ['not titrated', describeFixed(result.fixed)],
        ['method', describeMethod(result)],
        ['asymmetry', describeAsymmetry(result)],
      ]),
      '',
      `${modelErrorNote(result)}.`,
    ];
  },
});
