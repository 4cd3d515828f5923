import type { Convergence } from '../../../core/errors.ts';
import { pointAt, type Vec3 } from '../../../core/geometry.ts';
import type { Molecule } from '../../../core/molecule.ts';
import type { Mesh } from '../../../core/surface.ts';
import { csvLines } from '../../../formats/csv.ts';
import { type Balance, balanceOf } from '../../../physics/mechanics/balance.ts';
import type { PolarParts } from '../../../physics/mechanics/solvation/polar.ts';
import { lengthsOf, triples } from '../../../physics/mechanics/vectors.ts';
import { writeOutput } from '../../io/output.ts';
import { outputFile } from '../../options/kinds.ts';
import { reportOptions, unitOptions } from '../../options/output.ts';
import { SolvationField } from '../../solute/field.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { type AtomLabel, atomLabel } from '../shared/shares.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { fieldOptions, setUpField } from './setup.ts';

export const forcesOptions = {
  out: {
    kind: outputFile(['.csv']),
    placeholder: 'FILE.csv',
    help: 'write a row an atom: its position, its force and the parts of that',
  },
  ...fieldOptions,
  ...unitOptions,
  ...reportOptions,
};

export type ForcesOptions = OptionsOf<typeof forcesOptions>;

type Vectors = readonly Vec3[];

export interface ForcesResult extends Result {
  readonly solver: string;
  readonly spacing: number;
  /** At this spacing, without an error bar. */
  readonly energy: { readonly polar: number; readonly nonpolar?: number };
  /** The polar solvation force on each atom. The direct Coulomb force is not in it. */
  readonly forces: Vectors;
  readonly parts: PolarParts<Vectors>;
  /** Of `forces`. It is their error, and has not been subtracted. */
  readonly net: Balance;
  /** With `nonpolar`: those forces, and their sum with `forces`. */
  readonly nonpolarForces?: Vectors;
  readonly totalForces?: Vectors;
  /** The atoms under the largest polar forces, the largest first. */
  readonly largest: readonly AtomLabel[];
  readonly convergence: Convergence;
}

const LISTED_ATOMS = 10;

function forceLines(molecule: Molecule, columns: { readonly [name: string]: Vectors }): Iterable<string> {
  const names = Object.keys(columns).flatMap((name) => ['X', 'Y', 'Z'].map((axis) => name + axis));
  function* rows() {
    for (let atom = 0; atom < molecule.atomCount; atom++) {
      const vectors = Object.values(columns).flatMap((column) => column[atom]);
      yield [...Object.values(atomLabel(molecule, atom)), ...pointAt(molecule.positions, atom), ...vectors];
    }
  }
  return csvLines([...Object.keys(atomLabel(molecule, 0)), 'x', 'y', 'z', ...names], rows());
}

type ForcesExhibits = [result: ForcesResult, positions: Float64Array, mesh: Mesh | undefined];

/** The solvation force on each atom, at one spacing. */
export async function forces(
  source: MoleculeSource,
  given: ForcesOptions,
  report: Reporter<ForcesExhibits>,
): Promise<ForcesResult> {
  const study = await Study.start('forces', forcesOptions, given);
  const { job, options, convert } = study;
  const setup = await setUpField(study, source);
  const { molecule } = setup;
  using field = new SolvationField(setup);
  const { polar, nonpolar, convergence, forces: total } = await field.evaluate();

  const force = triples(polar.forces, convert);
  const parts = {
    reactionField: triples(polar.reactionField, convert),
    dielectricBoundary: triples(polar.dielectricBoundary, convert),
    ionicBoundary: triples(polar.ionicBoundary, convert),
  };
  const more = nonpolar && { nonpolar: triples(nonpolar.forces, convert), total: triples(total, convert) };
  if (options.out) {
    await writeOutput(job, options.out, forceLines(molecule, { force, ...parts, ...more }));
  }
  const sizes = lengthsOf(polar.forces);
  const largest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, LISTED_ATOMS);
  const result = study.finish({
    solver: setup.method.solver.name,
    spacing: options.spacing,
    energy: { polar: convert(polar.energy), nonpolar: nonpolar && convert(nonpolar.energy) },
    forces: force,
    parts,
    net: balanceOf(molecule.positions, polar.forces.map(convert)),
    nonpolarForces: more?.nonpolar,
    totalForces: more?.total,
    largest: largest.map((atom) => atomLabel(molecule, atom)),
    convergence,
  });
  await study.report(report, async () => [result, molecule.positions, await field.surface?.mesh()]);
  return result;
}
