// A molecule under its force field and its solvent.
import { InputError } from '../../../core/errors.ts';
import type { ForceField } from '../../../core/force-field.ts';
import { describeAtom, type Molecule } from '../../../core/molecule.ts';
import { type MechanicsTerms, planMechanics } from '../../../physics/mechanics/mechanics.ts';
import type { ForceTerm } from '../../../physics/mechanics/term.ts';
import { added } from '../../../physics/mechanics/vectors.ts';
import { nameOf } from '../../io/paths.ts';
import { SolvationField } from '../../solute/field.ts';
import { type MoleculeSource, pathOf } from '../../structure/input.ts';
import { setUpField } from '../forces/setup.ts';

/** They sum to the potential energy. */
export interface EnergyParts extends MechanicsTerms {
  readonly polar: number;
  readonly nonpolar?: number;
}

export interface Evaluation extends ForceTerm {
  readonly positions: Float64Array;
  readonly parts: EnergyParts;
  /** The share of `energy` and `forces` that comes from a grid, and carries its noise. */
  readonly solvation: ForceTerm;
}

export interface MolecularSystem extends Disposable {
  readonly molecule: Molecule;
  readonly forceField: ForceField;
  readonly solver: string;
  /** `positions` must not change afterwards. */
  evaluate(positions: Float64Array): Promise<Evaluation>;
}

/** @param warm whether a solve starts from the last one, which saves iterations but makes forces depend on the past */
export async function openSystem(
  study: Parameters<typeof setUpField>[0],
  source: MoleculeSource,
  { warm }: { readonly warm: boolean },
): Promise<MolecularSystem> {
  const setup = await setUpField(study, source);
  const { job, model, molecule } = setup;
  const readForceField = setup.structure?.simulation?.forceField;
  const file = pathOf(job, source);
  if (!readForceField || file === undefined) {
    throw new InputError(
      'moving atoms needs a force field, and none with its bonded terms is read from this file; give an Amber topology, as in: system.prmtop --coordinates system.rst7',
      file === undefined ? {} : { file: nameOf(file) },
    );
  }
  const forceField = await readForceField();
  const mechanicsAt = planMechanics(job, forceField, molecule.charges, model);
  const field = new SolvationField(setup);
  return {
    molecule,
    forceField,
    solver: setup.method.solver.name,
    async evaluate(positions) {
      const mechanics = await mechanicsAt(positions);
      const broken = mechanics.forces.findIndex((force) => !Number.isFinite(force));
      if (broken >= 0)
        throw new InputError(
          `${describeAtom(molecule, Math.floor(broken / 3))} lies on another atom; check the coordinates`,
        );
      if (!warm) field.forget();
      const solvation = await field.evaluate({ positions });
      const { polar, nonpolar } = solvation;
      return {
        positions,
        energy: mechanics.energy + solvation.energy,
        forces: added([mechanics.forces, solvation.forces]),
        parts: { ...mechanics.terms, polar: polar.energy, ...(nonpolar && { nonpolar: nonpolar.energy }) },
        solvation,
      };
    },
    [Symbol.dispose]: () => field[Symbol.dispose](),
  };
}

/** The potential energy and its parts, as results and logs give them. */
export type PotentialEnergies = { readonly potential: number } & EnergyParts;

export function potentialEnergies(
  { energy, parts }: Evaluation,
  convert: (kcal: number) => number,
): PotentialEnergies {
  const entries = Object.entries({ potential: energy, ...parts }).map(([name, kcal]) => [
    name,
    convert(kcal),
  ]);
  return Object.fromEntries(entries);
}
