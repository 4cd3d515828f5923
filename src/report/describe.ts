// A result's input, model and solves, each in one line.
import type { Model } from '../../core/model.ts';
import { counted, fixed, rounded } from '../../core/text.ts';
import { alternatives } from '../options/kinds.ts';
import { builtIn } from '../solvers/named.ts';
import { type InputSummary, inputName } from '../structure/input.ts';

/** "1ajj.pqr: 519 atoms, net charge -5 e". */
export function describeInput(input: InputSummary): string {
  const charge = Number(fixed(input.netCharge, 3));
  return `${inputName(input)}: ${counted(input.atoms, 'atom')}, net charge ${charge > 0 ? '+' : ''}${charge} e`;
}

/** "ε 1 in 80, ionic strength 0.15 M, 298.15 K, probe 1.4 Å, cavities kept". */
export function describeModel(model: Partial<Model> & { readonly dielectric?: unknown }): string {
  const { epsIn, epsOut, salt, temperature, probe, stern, cavities, nonlinear, dielectric = 'sharp' } = model;
  const parts = [
    dielectric !== 'sharp' && `${dielectric} dielectric`,
    nonlinear && 'nonlinear',
    epsIn && `ε ${epsIn} in ${epsOut}`,
    salt !== undefined && (salt > 0 ? `ionic strength ${rounded(salt, 4)} M` : 'no salt'),
    temperature && `${temperature} K`,
    model.membrane &&
      `membrane${model.membrane.eps ? ` of ε ${model.membrane.eps}` : ''} from ${rounded(model.membrane.zMin, 4)} to ${rounded(model.membrane.zMax, 4)} Å`,
    stern && `Stern layer ${stern} Å`,
    model.mesh && `surface from ${model.mesh}`,
    dielectric === 'sharp' &&
      !model.mesh &&
      `probe ${probe} Å, cavities ${cavities === 'fill' ? 'filled' : 'kept'}`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** "bem at 1 and 0.74 Å, 11 iterations". */
export function describeSolves(
  solver: string,
  solves: readonly { spacing: number; iterations: number }[],
  mesh?: unknown,
): string {
  const spacings = alternatives(
    solves.map(({ spacing }) => spacing),
    'and',
  );
  const iterations = solves.reduce((sum, solve) => sum + solve.iterations, 0);
  const place = mesh && builtIn(solver)?.keepsGivenTriangles ? `on ${mesh}` : `at ${spacings} Å`;
  return `${solver} ${place}, ${counted(iterations, 'iteration')}`;
}
