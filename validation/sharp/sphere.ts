import type { Vec3 } from '../../core/geometry.ts';
import { createModel, type Model } from '../../core/model.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { SharpSolution } from '../../mib/solver/solution.ts';
import { kirkwoodPotential } from '../kirkwood.ts';
import { PAPER_COULOMB } from '../sheet.ts';
import { interfaceError } from './nodes.ts';
import { type Run, solved } from './solve.ts';

/** Å. Most of the papers count a node on their sphere of radius 2 as solute. */
export const RADIUS = 2 + 1e-6;

export const PAPER_MODEL = createModel({ salt: 0, coulombConstant: PAPER_COULOMB });

/** Unit charges at `sources` in the sphere. */
export function chargedSphere(sources: readonly Vec3[], radius = RADIUS): Molecule {
  const charges = sources.map((position) => ({ position, charge: 1, radius: 0 }));
  return moleculeOf([{ position: [0, 0, 0], charge: 0, radius }, ...charges]);
}

/** The reaction potential inside and the total outside, kcal/(mol·e). */
export function exactField(sources: readonly Vec3[], model: Model, radius = RADIUS): (point: Vec3) => number {
  return (point) => sources.reduce((sum, source) => sum + kirkwoodPotential(radius, model, source, point), 0);
}

export function exactEnergy(sources: readonly Vec3[], model: Model): number {
  const potential = exactField(sources, model);
  return sources.reduce((sum, source) => sum + potential(source), 0) / 2;
}

/**
 * The energy and the largest error beside the surface, with a node at the centre.
 * @param exactModel the model whose solution is the true one, if that is not `model`
 */
export async function solveSphere(
  sources: readonly Vec3[],
  { radius, ...run }: Run & { readonly radius?: number },
  model = PAPER_MODEL,
  exactModel = model,
) {
  using result = await solved(chargedSphere(sources, radius), model, {
    origin: [0, 0, 0],
    precision: 1e-6,
    ...run,
  });
  const { solution } = result;
  if (!(solution instanceof SharpSolution)) throw new TypeError('the solver has no nodes');
  return {
    energy: solution.energy,
    error: interfaceError(solution.field, exactField(sources, exactModel, radius)),
  };
}
