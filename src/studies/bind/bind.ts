import { sumOf } from '../../../core/arrays.ts';
import { type Molecule, netCharge } from '../../../core/molecule.ts';
import type { GridMap } from '../../../core/solution.ts';
import {
  combined,
  combinedVacuumShares,
  type Estimate,
  type SolveSummary,
  summarise,
} from '../../solute/refine/estimate.ts';
import type { FrameMean } from '../../solute/refine/frame-mean.ts';
import type { Solute } from '../../solute/solute.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { estimateFor } from '../shared/estimate.ts';
import {
  type NonpolarFindings,
  nonpolarEnergies,
  nonpolarFindings,
  smoothSoluteOf,
} from '../shared/nonpolar.ts';
import { nonpolarParameters } from '../shared/nonpolar-options.ts';
import {
  type ResidueLabel,
  residueShares,
  type ShareFindings,
  shareFindings,
  writeShares,
} from '../shared/shares.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { readAssembly } from './assembly.ts';
import { crossShares } from './coulomb.ts';
import { BindingCycle } from './cycle.ts';
import { membranesOf } from './membrane.ts';
import { bindOptions, DEFAULT_ABSOLUTE } from './options.ts';
import { type Assembly, moleculesOf } from './parts.ts';
import { slopeWeights } from './salts.ts';
import { bindingShares } from './shares.ts';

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

/** What is the same at every salt, in the result's unit. */
type SaltFree = Omit<Binding, 'polar' | 'total' | 'error'> & { readonly vacuum: number };

function bindingsOf(
  { models, options, convert }: BindStudy,
  cycle: BindingCycle,
  estimate: Estimate<unknown>,
  { vanDerWaals, coulomb, vacuum, ...nonpolar }: SaltFree,
): Pick<BindResult, 'binding' | 'salts' | 'saltSlope'> {
  const sumWith = (signs: readonly number[]) => {
    const { value, error } = estimate.withSigns(signs);
    return { value: convert(value), error: error === null ? null : convert(error) };
  };
  const bindings = models.map((_, salt): Binding => {
    const { value, error } = sumWith(cycle.signsAt(salt));
    const polar = value - vacuum;
    const total = polar + coulomb + (nonpolar.nonpolar ?? 0) + (vanDerWaals ?? 0);
    return { vanDerWaals, polar, coulomb, ...nonpolar, total, error };
  });
  const salts = models.map(({ salt }) => salt);
  const weights = slopeWeights(salts);
  const slope = weights && sumWith(cycle.signsOf(weights));
  return {
    binding: bindings[0],
    salts: Array.isArray(options.salt) ? bindings.map((row, at) => ({ salt: salts[at], ...row })) : undefined,
    saltSlope: slope && { slope: slope.value, error: slope.error },
  };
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
  const vanDerWaals = await request.vanDerWaals?.(assembly);
  const uniform = await crossShares(job, assembly, study.model);

  using cycle = new BindingCycle(job, molecules, membranes, models);
  const smooth: (GridMap | undefined)[] = [];
  const estimate = await estimateFor(study, {
    method,
    terms: cycle.terms,
    defaultAbsolute: DEFAULT_ABSOLUTE,
    offset: sumOf(uniform),
    mean: request.mean,
    observe(solution, _scene, term) {
      if (parameters && term < molecules.length) smooth[term] = smoothSoluteOf(solution);
    },
  });
  const shapes = molecules.map((_, term) => ({ solute: cycle.terms[term].solute, smooth: smooth[term] }));
  const parts = assembly.parts.map(({ atoms }) => atoms);
  const nonpolar = parameters && (await nonpolarEnergies(shapes, estimate.finest.spacing, parameters, parts));

  const { byTerm, vacuum: vacuumShares } = bindingShares(assembly, estimate, {
    uniform,
    vanDerWaals,
    nonpolar,
  });
  const shares = shareFindings(assembly.complex, byTerm, options, convert);
  if (options.out) await writeShares(study, options.out, shares);
  const vacuum = convert(sumOf(vacuumShares));
  const { binding, ...bySalt } = bindingsOf(study, cycle, estimate, {
    vanDerWaals: vanDerWaals && convert(sumOf(vanDerWaals)),
    coulomb: convert(sumOf(byTerm.coulomb)),
    vacuum,
    ...(nonpolar && nonpolarFindings(nonpolar, cycle.signsAt(0), convert)),
  });
  const result = study.finish({
    solver: estimate.solver,
    spacing: estimate.finest.spacing,
    binding,
    ...speciesOf(study, estimate, assembly, molecules),
    ...bySalt,
    solves: summarise(estimate, (kcal) => convert(kcal) - vacuum),
    ...shares,
  });
  if (request.report)
    await study.report(request.report, () => [
      result,
      shapes[0].solute,
      residueShares(assembly.complex, byTerm, convert),
    ]);
  return result;
}
