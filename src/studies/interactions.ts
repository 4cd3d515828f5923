import { maxBy } from '../../core/arrays.ts';
import { InputError } from '../../core/errors.ts';
import { distance } from '../../core/geometry.ts';
import type { Molecule } from '../../core/molecule.ts';
import { type Cell, csvLines } from '../../formats/csv.ts';
import { writeOutput } from '../io/output.ts';
import { accuracyOptions, DEFAULT_SPACING, timeLimitOptions } from '../options/accuracy.ts';
import { number, outputFile } from '../options/kinds.ts';
import type { OptionGroup, ValuesOf } from '../options/option.ts';
import { reportOptions } from '../options/output.ts';
import { chargedSiteOptions, siteOptions } from '../options/sites.ts';
import { isLinear } from '../solute/nonlinearity.ts';
import { estimateMatrix } from '../solute/sites/estimate.ts';
import { coulombMatrix, type Matrix, mapMatrix, pairsOf } from '../solute/sites/matrix.ts';
import { pointSites } from '../solute/sites/points.ts';
import { requireUndropped, residueSites } from '../solute/sites/residues.ts';
import { type Site, type SiteSummary, summaryOf } from '../solute/sites/site.ts';
import { Solute } from '../solute/solute.ts';
import type { MoleculeSource } from '../structure/input.ts';
import { type OptionsOf, type Reporter, type Result, Study, solveOptions } from './shared/study.ts';

export const interactionsOptions = {
  ...chargedSiteOptions,
  ...siteOptions,
  spacing: {
    ...accuracyOptions(0).spacing,
    help: `solve once on this uniform grid, Å (default: ${DEFAULT_SPACING}, or a surface graded around the sites where that is faster)`,
  },
  absoluteTolerance: {
    kind: number({ above: 0 }),
    placeholder: 'E',
    help: 'refine until the error bar of every entry is within this, in --units (default: one grid, and no bar)',
  },
  timeLimit: { ...timeLimitOptions.timeLimit, needs: ['absoluteTolerance'] },
  out: { kind: outputFile(['.csv']), placeholder: 'FILE.csv', help: 'write a row for each pair of sites' },
  ...reportOptions,
  ...solveOptions,
} satisfies OptionGroup;

export type InteractionsOptions = OptionsOf<typeof interactionsOptions>;

export interface InteractionsResult extends Result {
  readonly solver: string;
  /** The finest, Å. */
  readonly spacing: number;
  /** From coarse to fine. `reaction` is the weighted sum of their matrices. */
  readonly solves: readonly { spacing: number; weight: number; seconds: number }[];
  readonly sites: readonly SiteSummary[];
  /** Entry [i][j] is the energy of site i in the reaction potential of site j, as computed: not symmetrised. */
  readonly reaction: Matrix;
  /** The same with the Coulomb energy in `epsIn`, in which no charge acts on itself. */
  readonly total: Matrix;
  /** A 95% bound on each entry of both, and the widest of them. Null without an `absoluteTolerance`. */
  readonly errors: Matrix | null;
  readonly error: number | null;
  /** The true matrix is symmetric, so the gaps between [i][j] and [j][i] measure the error. */
  readonly asymmetry: {
    readonly rms: number;
    readonly max: number;
    /** The sites of `max`, counted from 1. */
    readonly pair: readonly [number, number];
    /** `rms` over that of the reaction energies between different sites. */
    readonly relative: number;
  };
}

function sitesOf(molecule: Molecule, options: ValuesOf<typeof interactionsOptions>): Site[] {
  const { at, atoms, sites, residues = ['charged'], ownCharges } = options;
  return at || atoms || sites ? pointSites(molecule, options, ownCharges) : residueSites(molecule, residues);
}

function asymmetryOf(matrix: Matrix): InteractionsResult['asymmetry'] {
  const pairs = pairsOf(matrix.length);
  const gap = ([i, j]: [number, number]): number => Math.abs(matrix[i][j] - matrix[j][i]);
  const rmsOf = (value: (pair: [number, number]) => number): number =>
    Math.sqrt(pairs.reduce((sum, pair) => sum + value(pair) ** 2, 0) / pairs.length);
  const [rms, worst] = [rmsOf(gap), maxBy(pairs, gap)];
  const size = rmsOf(([i, j]) => Math.max(Math.abs(matrix[i][j]), Math.abs(matrix[j][i])));
  return { rms, max: gap(worst), pair: [worst[0] + 1, worst[1] + 1], relative: rms && rms / size };
}

function* csvRows({ sites, reaction, total, errors }: InteractionsResult): Generator<Cell[]> {
  for (const [i, target] of sites.entries()) {
    for (const [j, source] of sites.entries()) {
      const apart = distance(target.position, source.position);
      yield [
        i + 1,
        j + 1,
        target.label,
        source.label,
        apart,
        reaction[i][j],
        total[i][j],
        ...(errors ? [errors[i][j]] : []),
      ];
    }
  }
}

async function writeCsv(study: Study<OptionGroup>, path: string, result: InteractionsResult): Promise<void> {
  const energies = ['reaction', 'total', ...(result.errors ? ['error'] : [])].map(
    (name) => `${name} (${result.units.energy})`,
  );
  const header = ['i', 'j', 'site i', 'site j', 'distance (Å)', ...energies];
  await writeOutput(study.job, path, csvLines(header, csvRows(result)));
}

type InteractionsExhibits = [result: InteractionsResult, solute: Solute];

/** The energy of every site in the potential of every other. */
export async function interactions(
  source: MoleculeSource,
  options: InteractionsOptions,
  report: Reporter<InteractionsExhibits>,
): Promise<InteractionsResult> {
  const study = await Study.start('interactions', interactionsOptions, options);
  const { job, model, convert } = study;
  const { spacing, absoluteTolerance: tolerance, timeLimit, out } = study.options;
  const method = study.method();
  if (!isLinear(method, model)) {
    throw new InputError(
      'a nonlinear model has no interaction matrix, because its potentials do not add; use a linear one',
    );
  }
  const { molecule, structure } = await study.readInput(source);
  requireUndropped(molecule, structure?.changes, study.options.residues);
  const sites = sitesOf(molecule, study.options);

  using solute = new Solute(job, { ...molecule, charges: new Float64Array(molecule.atomCount) }, model);
  const request = { spacing, tolerance, timeLimit, solute, method, unit: study.units.energy };
  const { values, errors, solves, failure } = await estimateMatrix(request, sites, convert(1));
  if (failure) study.failures.push(failure);
  Object.assign(study.parameters, { absoluteTolerance: tolerance });
  const byRows = (entries: Float64Array): Matrix =>
    sites.map((_, i) => [...entries.subarray(i * sites.length, (i + 1) * sites.length)]);
  const reaction = byRows(values);
  const coulomb = await coulombMatrix(job, model, sites);
  const result = study.finish({
    solver: method.solver.name,
    spacing: solves[solves.length - 1].spacing,
    solves: solves.map(({ spacing, weight, seconds }) => ({ spacing, weight, seconds })),
    sites: sites.map(summaryOf),
    reaction,
    total: mapMatrix(reaction, (entry, i, j) => entry + convert(coulomb[i][j])),
    error: errors?.reduce((widest, error) => Math.max(widest, error)) ?? null,
    errors: errors && byRows(errors),
    asymmetry: asymmetryOf(reaction),
  });
  if (out) await writeCsv(study, out, result);
  await study.report(report, () => [result, solute]);
  return result;
}
