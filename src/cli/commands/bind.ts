import { fixed, withError } from '../../../core/text.ts';
import { bind, bindOptions } from '../../library/bind.ts';
import { describeInput, describeModel, describeSolves } from '../../report/describe.ts';
import { omissionsOf, saltTable, slopeVerdict, speciesTable } from '../../report/tables/bind.ts';
import { nonpolarRows } from '../../report/tables/nonpolar.ts';
import type { BindResult } from '../../studies/bind/bind.ts';
import { defineCommand } from '../command.ts';
import { orFrames } from '../frames.ts';
import { shareLines } from '../shares.ts';
import { facts, table } from '../text.ts';

function print(result: BindResult): string[] {
  const { input, model, units, solver, solves, binding, salts, saltSlope } = result;
  return [
    describeInput(input),
    describeModel(model),
    '',
    table(...speciesTable(result)),
    '',
    facts([
      [
        binding.nonpolar === undefined ? 'electrostatic binding energy' : 'binding energy, with nonpolar',
        withError(binding.total, binding.error, units.energy),
      ],
      ['  polar solvation', fixed(binding.polar)],
      ['  Coulomb', fixed(binding.coulomb)],
      ...nonpolarRows('nonpolar', binding, units.energy).map(
        ([label, value]) => [`  ${label}`, value] as const,
      ),
      ['solver', describeSolves(solver, solves)],
    ]),
    `${omissionsOf(binding)}.`,
    ...(salts ? ['', table(...saltTable(result))] : []),
    ...(saltSlope ? [`${slopeVerdict(result)}.`] : []),
    ...shareLines(result, 'total'),
  ];
}

export const command = defineCommand({
  operands: ['<complex>', '[parts...]'],
  options: bindOptions,
  examples: [
    'bjerrum bind complex.pqr receptor.pqr ligand.pqr --eps-in 2',
    'bjerrum bind 1brs.pdb --chains A,D --by-residue',
    'bjerrum bind dna-drug.pqr --ligand DRG --nonlinear --salt 0.05,0.1,0.2',
    'bjerrum bind complex.prmtop --coordinates run.dcd --frames all:10 --ligand LIG',
  ],
  run: ([complex, ...parts], options) => bind(complex, parts, options),
  print: orFrames(print, (result) => [`${omissionsOf(result.statistics)}.`]),
});
