import { fixed, percent, rounded } from '../../../core/text.ts';
import { lengthOf } from '../../../physics/mechanics/vectors.ts';
import { forces } from '../../library/forces.ts';
import { describeInput, describeModel, describeSolves } from '../../report/describe.ts';
import { largestForcesTable } from '../../report/tables/forces.ts';
import { forcesOptions } from '../../studies/forces/forces.ts';
import { defineCommand } from '../command.ts';
import { facts, table } from '../text.ts';

export const command = defineCommand({
  operands: ['<file>'],
  options: forcesOptions,
  examples: [
    'bjerrum forces protein.pqr --out forces.csv',
    'bjerrum forces protein.pqr --spacing 0.25 --nonpolar --report forces.html',
    'bjerrum forces dna.pqr --nonlinear --stern 2 --json',
  ],
  run: ([file], options) => forces(file, options),
  print(result) {
    const { input, model, units, solver, spacing, convergence, energy, net, largest } = result;
    const share = (ratio: number): string => `${percent(ratio)} of the sum of the sizes`;
    return [
      describeInput(input),
      describeModel(model),
      '',
      facts([
        ['polar solvation energy', `${fixed(energy.polar)} ${units.energy}`],
        energy.nonpolar !== undefined && ['nonpolar energy', `${fixed(energy.nonpolar)} ${units.energy}`],
        ['net force (error)', `${rounded(lengthOf(net.force))} ${units.force}, ${share(net.relativeForce)}`],
        [
          'net torque (error)',
          `${rounded(lengthOf(net.torque))} ${units.energy}, ${share(net.relativeTorque)}`,
        ],
        ['solver', describeSolves(solver, [{ spacing, iterations: convergence.iterations }])],
      ]),
      '',
      largest.length < input.atoms
        ? `The ${largest.length} largest polar forces, ${units.force}; --out and --json give all`
        : `Polar forces, ${units.force}`,
      table(...largestForcesTable(result)),
    ];
  },
});
