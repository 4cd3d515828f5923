import { sumOf } from '../../../core/arrays.ts';
import { type Molecule, netCharge } from '../../../core/molecule.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { GridMap } from '../../../core/solution.ts';
import {
  combined,
  combinedShares,
  combinedVacuumShares,
  type Estimate,
  type SolveSummary,
  summarise,
} from '../../solute/refine/estimate.ts';
import type { FrameMean } from '../../solute/refine/frame-mean.ts';
import { Solute } from '../../solute/solute.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { estimateFor } from '../shared/estimate.ts';
import {
  type NonpolarFindings,
  nonpolarEnergies,
  nonpolarFindings,
  smoothSoluteOf,
} from '../shared/nonpolar.ts';
import { nonpolarParameters } from '../shared/nonpolar-options.ts';
import type { ResidueLabel } from '../shared/shares.ts';
import {
  residueShares,
  type ShareFindings,
  type Shares,
  shareFindings,
  writeShares,
} from '../shared/shares.ts';
import type { Reporter } from '../shared/study.ts';
import { type OptionsOf, type Result, Study } from '../shared/study.ts';
import { readAssembly } from './assembly.ts';
import { crossShares } from './coulomb.ts';
import { membranesOf } from './membrane.ts';
import { bindOptions, DEFAULT_ABSOLUTE } from './options.ts';
import { type Assembly, bindingShares, moleculesOf } from './parts.ts';
import { slopeWeights } from './salts.ts';

export { bindOptions };

export type BindOptions = OptionsOf<typeof bindOptions>;

/** The complex less its parts, each of them rigid. Negative favours binding. */
export interface Binding extends NonpolarFindings {
  /** Between the parts. Only `mmpbsa` has it. */
  readonly vanDerWaals?: number;
  /** Of the polar solvation energies. */
  readonly polar: number;
  /** Between the parts, in a uniform medium of `epsIn`, or in the model's own vacuum if it has one. */
  readonly coulomb: number;
  /** With `nonpolar`, where there is one. */
  readonly total: number;
  /** A 95% bound on the error of `polar`, and so of `total` without `nonpolar`; null for a run at one spacing. */
  readonly error: number | null;
}

export interface Species {
  readonly name: string;
  readonly atoms: number;
  /** e. */
  readonly netCharge: number;
  /** Its polar solvation energy. Its error is larger than the binding energy's. */
  readonly polar: number;
  /** How many closed voids hold solvent. Absent where the dielectric has no surface. */
  readonly cavities?: number;
}

export interface BindResult extends Result, ShareFindings<'polar' | 'coulomb' | 'total', 'nonpolar'> {
  readonly solver: string;
  /** Of the finest solve, Å. */
  readonly spacing: number;
  /** At the first salt, as are the species, the solves and the shares. */
  readonly binding: Binding;
  readonly complex: Species;
  readonly parts: readonly Species[];
  /** Where `salt` is a list: a row for each, in its order. */
  readonly salts?: readonly (Binding & { readonly salt: number })[];
  /** Of the total against ln I, by least squares over the salts above 0. */
  readonly saltSlope?: { readonly slope: number; readonly error: number | null };
  /** The solves behind `binding.polar`, from coarse to fine. */
  readonly solves: readonly SolveSummary[];
}

type BindStudy = Study<typeof bindOptions>;

function speciesOf(
  study: BindStudy,
  estimate: Estimate<unknown>,
  { parts }: Assembly,
  molecules: readonly Molecule[],
): Pick<BindResult, 'complex' | 'parts'> {
  const [complex, ...others] = molecules.map((molecule, term) => ({
    name: term === 0 ? 'complex' : parts[term - 1].name,
    atoms: molecule.atomCount,
    netCharge: netCharge(molecule),
    polar: study.convert(
      combined(estimate, term, ({ energy }) => energy) - sumOf(combinedVacuumShares(estimate, term)),
    ),
    cavities: estimate.finest.terms[term].cavities,
  }));
  const trapped = (complex.cavities ?? 0) - others.reduce((sum, { cavities = 0 }) => sum + cavities, 0);
  if (trapped > 0)
    study.job.warn(
      'binding encloses cavities, which hold solvent; --cavities fill shows how much they matter',
    );
  return { complex, parts: others };
}

type BindExhibits = [
  result: BindResult,
  complex: Solute,
  residues: readonly (ResidueLabel & Record<'polar' | 'coulomb' | 'total', number>)[],
];

export interface BindRequest {
  readonly source: MoleculeSource;
  readonly partSources?: readonly MoleculeSource[];
  /** Where the source is one frame of a mean. */
  readonly mean?: FrameMean;
  readonly report?: Reporter<BindExhibits>;
  /** Each atom's share of the van der Waals energy between the parts, kcal/mol, which then counts in the total. */
  vanDerWaals?(assembly: Assembly): Promise<Float64Array>;
}

/** The electrostatic binding energy of one structure, with its error bar. */
export async function bind(request: BindRequest, given: BindOptions): Promise<BindResult> {
  const study = await Study.start('bind', bindOptions, given);
  const assembly = await readAssembly(study, request.source, request.partSources ?? []);
  const molecules = moleculesOf(assembly);
  const membranes = await membranesOf(study, assembly, molecules);
  const { job, models, options, convert } = study;
  const method = study.method();
  const parameters = nonpolarParameters(study, method);
  const contactShares = await request.vanDerWaals?.(assembly);
  const vanDerWaals = contactShares && convert(sumOf(contactShares));
  const uniformShares = await crossShares(job, assembly, study.model);

  // Every salt is solved on the first one's grids, so that the differences between them are all but free of noise.
  using arena = new Arena();
  const shaped = molecules.map((each) => arena.own(new Solute(job, each, study.model)));
  const solutes = models.flatMap((model) =>
    shaped.map((each, term) => arena.own(each.inModel({ ...model, membrane: membranes[term] }))),
  );
  const signsOf = (weights: readonly number[]): number[] =>
    weights.flatMap((weight) => molecules.map((_, term) => (term === 0 ? weight : -weight)));
  const signsAt = (salt: number): number[] => signsOf(models.map((_, each) => Number(each === salt)));
  const smooth: (GridMap | undefined)[] = [];
  const estimate = await estimateFor(study, {
    method,
    terms: signsAt(0).map((sign, term) => ({
      solute: solutes[term],
      sign,
      from: term % molecules.length === 0 ? solutes.slice(term + 1, term + molecules.length) : undefined,
    })),
    defaultAbsolute: DEFAULT_ABSOLUTE,
    offset: sumOf(uniformShares),
    mean: request.mean,
    observe(solution, _scene, term) {
      if (parameters && term < molecules.length) smooth[term] = smoothSoluteOf(solution);
    },
  });
  const vacuumShares = bindingShares(assembly, (term) => combinedVacuumShares(estimate, term));
  const coulombShares = uniformShares.map((share, atom) => share + vacuumShares[atom]);
  const [coulomb, vacuum] = [coulombShares, vacuumShares].map((each) => convert(sumOf(each)));
  const shapes = molecules.map((_, term) => ({ solute: solutes[term], smooth: smooth[term] }));
  const parts = assembly.parts.map(({ atoms }) => atoms);
  const energies = parameters && (await nonpolarEnergies(shapes, estimate.finest.spacing, parameters, parts));
  const nonpolar = energies && nonpolarFindings(energies, signsAt(0), convert);

  const sumWith = (signs: readonly number[]): [number, number | null] => {
    const { value, error } = estimate.withSigns(signs);
    return [convert(value), error === null ? null : convert(error)];
  };
  const bindings = models.map((_, salt): Binding => {
    const [sum, error] = sumWith(signsAt(salt));
    const polar = sum - vacuum;
    const total = polar + coulomb + (nonpolar?.nonpolar ?? 0) + (vanDerWaals ?? 0);
    return { vanDerWaals, polar, coulomb, ...nonpolar, total, error };
  });
  const weights = slopeWeights(models.map(({ salt }) => salt));
  const slope = weights && sumWith(signsOf(weights));
  const polar = bindingShares(assembly, (term) => combinedShares(estimate, term)).map(
    (share, atom) => share - vacuumShares[atom],
  );
  const nonpolarShares = energies && bindingShares(assembly, (term) => energies[term].atoms);
  const atomShares: Shares<'polar' | 'coulomb' | 'total'> = {
    ...(contactShares && { vanDerWaals: contactShares }),
    polar,
    coulomb: coulombShares,
    ...(nonpolarShares && { nonpolar: nonpolarShares }),
    total: polar.map(
      (share, atom) =>
        share + coulombShares[atom] + (nonpolarShares?.[atom] ?? 0) + (contactShares?.[atom] ?? 0),
    ),
  };
  const shares = shareFindings(assembly.complex, atomShares, options, convert);
  if (options.out) await writeShares(study, options.out, shares);
  const result = study.finish({
    solver: estimate.solver,
    spacing: estimate.finest.spacing,
    binding: bindings[0],
    ...speciesOf(study, estimate, assembly, molecules),
    salts: Array.isArray(options.salt)
      ? bindings.map((row, at) => ({ salt: models[at].salt, ...row }))
      : undefined,
    saltSlope: slope && { slope: slope[0], error: slope[1] },
    solves: summarise(estimate, (kcal) => convert(kcal) - vacuum),
    ...shares,
  });
  if (request.report)
    await study.report(request.report, () => [
      result,
      solutes[0],
      residueShares(assembly.complex, atomShares, convert),
    ]);
  return result;
}
