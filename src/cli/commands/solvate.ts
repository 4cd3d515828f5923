import { fixed, withError } from '../../../core/text.ts';
import { solvate, solvateOptions } from '../../library/solvate.ts';
import { describeInput, describeModel, describeSolves } from '../../report/describe.ts';
import { nonpolarRows } from '../../report/tables/nonpolar.ts';
import type { SolvateResult } from '../../studies/solvate/solvate.ts';
import { defineCommand } from '../command.ts';
import { orFrames } from '../frames.ts';
import { shareLines } from '../shares.ts';
import { facts } from '../text.ts';

export const command = defineCommand({
  operands: ['<file>'],
  options: solvateOptions,
  examples: [
    'bjerrum solvate protein.pqr',
    'bjerrum solvate protein.pqr --tolerance 0.0005 --salt 0.1 --by-residue',
    'bjerrum solvate protein.pqr --dielectric diffuse --nonpolar',
    'bjerrum solvate 1ajj.pdb --ph 7',
    'bjerrum solvate system.prmtop --coordinates run.dcd --frames all:10',
  ],
  run: ([file], options) => solvate(file, options),
  print: orFrames<SolvateResult>((result) => {
    const { input, model, units, solver, solves, energy, excessIons, cavities } = result;
    return [
      describeInput(input),
      describeModel(model),
      '',
      facts([
        ['polar solvation energy', withError(energy.polar, energy.error, units.energy)],
        energy.terms && ['  fixed charges', fixed(energy.terms.fixedCharge)],
        energy.terms && ['  mobile charges', fixed(energy.terms.mobileCharge)],
        energy.terms && ['  osmotic pressure', fixed(energy.terms.osmotic)],
        ...nonpolarRows('nonpolar energy', energy, units.energy),
        energy.total !== undefined && ['polar and nonpolar', `${fixed(energy.total)} ${units.energy}`],
        ['Coulomb energy', `${fixed(energy.coulomb)} ${units.energy}`],
        excessIons && [
          'excess ions',
          excessIons.map(({ charge, count }) => `${fixed(count)} of charge ${charge}`).join(', '),
        ],
        ['solver', describeSolves(solver, solves, model.mesh)],
        !!cavities && ['cavities', `${cavities}, holding solvent`],
      ]),
      ...shareLines(result, 'polar'),
    ];
  }),
});
