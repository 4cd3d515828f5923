import { describeInput, describeModel, fixed } from '../../format.ts';
import { solvate, solvateOptions } from '../../studies/frames/solvate.ts';
import type { SolvateResult } from '../../studies/solvate.ts';
import { defineCommand } from '../command.ts';
import { orFrames } from '../frames.ts';
import { facts } from '../text.ts';

export const command = defineCommand({
  operands: ['<file>'],
  options: solvateOptions,
  examples: [
    'bjerrum solvate protein.pqr --spacing 0.5 --salt 0.1',
    'bjerrum solvate 1ajj.pdb --ph 7',
    'bjerrum solvate system.prmtop --coordinates run.dcd --frames all:10',
  ],
  run: ([file], options) => solvate(file, options),
  print: orFrames<SolvateResult>(
    ({ input, model, units, solver, spacing, energy, excessIons, cavities, convergence }) => [
      describeInput(input),
      describeModel(model),
      '',
      facts([
        ['polar solvation energy', `${fixed(energy.polar)} ${units.energy}`],
        energy.terms && ['  fixed charges', fixed(energy.terms.fixedCharge)],
        energy.terms && ['  mobile charges', fixed(energy.terms.mobileCharge)],
        energy.terms && ['  osmotic pressure', fixed(energy.terms.osmotic)],
        ['Coulomb energy', `${fixed(energy.coulomb)} ${units.energy}`],
        excessIons && [
          'excess ions',
          excessIons.map(({ charge, count }) => `${fixed(count)} of charge ${charge}`).join(', '),
        ],
        ['solver', `${solver} at ${spacing} Å, ${convergence.iterations} iterations`],
        !!cavities && ['cavities', `${cavities}, holding solvent`],
      ]),
    ],
  ),
});
