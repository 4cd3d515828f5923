import type { Titratable } from '../../../chemistry/titration/sites.ts';
import { InputError } from '../../../core/errors.ts';
import { type Molecule, netCharge } from '../../../core/molecule.ts';
import { CALIBRATION, modelPkasWith } from '../../../physics/titration/constants.ts';
import { PHS } from '../../../physics/titration/curves.ts';
import { formatOf } from '../../io/paths.ts';
import { writePqr } from '../../io/write-pqr.ts';
import { isLinear } from '../../solute/nonlinearity.ts';
import { describeFixed, findSites } from '../../solute/titration/sites.ts';
import { type SolvedTitration, solveTitration, type TitrationRequest } from '../../solute/titration/solve.ts';
import { type MoleculeSource, pathOf } from '../../structure/input.ts';
import { readingOf } from '../../structure/options.ts';
import { moleculesOf, splitByChains } from '../bind/parts.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { walkFrames } from '../shared/walk.ts';
import { type TitrationFindings, titrationFindings } from './findings.ts';
import { titrateOptions } from './options.ts';
import { meanSample, requireSameSites, type Sample, sampleOf } from './sample.ts';
import { type AtPh, requirePreparable, statesIn } from './states.ts';

export type TitrateOptions = OptionsOf<typeof titrateOptions>;

export interface TitrateResult extends Result, TitrationFindings {
  readonly solver: string;
  /** Of the finest solve, Å. */
  readonly spacing: number;
  /** Of the first structure, from coarse to fine. */
  readonly solves: SolvedTitration['solves'];
  readonly sampling: 'exact' | 'monte-carlo';
  /** The RMSD from measured values of the default model, pK units, and whether this run used that model. */
  readonly modelError: { readonly rms: number; readonly shifted: number; readonly applies: boolean };
  /** Residues of a titratable kind that are held as they are. */
  readonly fixed: Titratable['fixed'];
  /** With `ph`. */
  readonly atPh?: AtPh;
  /** With `chains`. */
  readonly parts?: readonly string[];
  /** With `frames`, counted from 1. */
  readonly frames?: readonly number[];
}

/** The states at `ph` are this study's result, and not its input. */
const STANDARD = { ph: undefined };

type TitrateStudy = Study<typeof titrateOptions>;

/** One structure, and then its parts. */
interface Titrated {
  readonly found: Titratable;
  readonly solved: SolvedTitration;
  readonly parts?: readonly string[];
  readonly samples: readonly Sample[];
}

function requireSites({ sites, fixed }: Titratable, { labels }: Molecule): void {
  if (sites.length > 0) return;
  const held = fixed.length > 0 ? `, as these cannot titrate: ${describeFixed(fixed)}` : '';
  const needed = labels
    ? 'an Asp, Glu, His, Cys, Tyr, Lys, Arg or terminus under its usual names'
    : 'the names of its atoms and residues';
  throw new InputError(
    `the structure has no titratable site${held}; titrate needs ${needed}, and \`bjerrum pka\` takes any other group`,
  );
}

/** @param place what stands before each failure, where the structure is one of several */
async function titrateStructure(
  study: TitrateStudy,
  molecule: Molecule,
  request: TitrationRequest,
  place = '',
): Promise<Titrated> {
  const { job, model, options } = study;
  const assembly = options.chains && splitByChains(job, molecule, options.chains);
  const [whole, ...apart] = assembly ? moleculesOf(assembly) : [molecule];
  const parts = assembly?.parts.map(({ name }) => name);
  const solve = async (found: Titratable, part = ''): Promise<SolvedTitration> => {
    const solved = await solveTitration(job, found, request);
    if (solved.failure) study.failures.push(place + part + solved.failure);
    return solved;
  };
  const found = findSites(job, whole);
  requireSites(found, whole);
  const solved = await solve(found);
  const samples = [sampleOf(found, solved, model.thermalEnergy)];
  const nameOf = (part: Molecule): string => `${parts?.[apart.indexOf(part)]} alone`;
  for (const part of job.stepsThrough(apart, nameOf)) {
    const own = findSites(job, part);
    const inert = { sites: [], charges: PHS.map(() => netCharge(part)), asymmetry: { rms: 0, max: 0 } };
    samples.push(
      own.sites.length > 0
        ? sampleOf(own, await solve(own, `${nameOf(part)}: `), model.thermalEnergy)
        : inert,
    );
  }
  return { found, solved, parts, samples };
}

/** The first frame, with the mean samples of all. */
async function titrateFrames(
  study: TitrateStudy,
  source: MoleculeSource,
  request: TitrationRequest,
): Promise<Titrated & { frames: number[] }> {
  const { job, options } = study;
  const file = pathOf(job, source);
  if (file === undefined) throw new InputError('frames come from a file; give its path');
  const walk = await walkFrames(job, file, readingOf(titrateOptions, options), options.frames ?? 'all');
  const frames: number[] = [];
  const all: Titrated['samples'][] = [];
  let first: Titrated | undefined;
  await walk.forEach(async (frame) => {
    const step = {
      name: `frame ${frame.origin.frame}`,
      done: frames.length,
      total: walk.total ?? frames.length + 1,
    };
    const { molecule } = await study.readInput(frame, STANDARD);
    // The ensemble is one input, and no one frame.
    study.inputs.splice(0, Infinity, { ...study.inputs[0], frame: undefined });
    const titrated = await job.within(step, () =>
      titrateStructure(study, molecule, request, `${step.name}: `),
    );
    first ??= titrated;
    for (const [at, sample] of first.samples.entries()) requireSameSites(sample, titrated.samples[at]);
    frames.push(frame.origin.frame);
    all.push(titrated.samples);
  });
  const samples = all[0].map((_, at) => meanSample(all.map((each) => each[at])));
  return { ...(first as Titrated), samples, frames };
}

/** Every pKa of a protein, with its titration curve and isoelectric point. */
export async function titrate(
  source: MoleculeSource,
  options: TitrateOptions,
  report: Reporter<[TitrateResult]>,
): Promise<TitrateResult> {
  const study = await Study.start('titrate', titrateOptions, options);
  const { job, model } = study;
  const { absoluteTolerance: tolerance, spacing, timeLimit, seed, ph, frames, out = [] } = study.options;
  const method = study.method();
  if (!isLinear(method, model))
    throw new InputError(
      'a nonlinear model cannot be titrated, because its potentials do not add; use a linear one',
    );
  const structures = out.filter((path) => formatOf(path) === '.pqr');
  if (structures.length > 0 && ph === undefined)
    throw new InputError(`${structures[0]} needs a pH for its states; give --ph`);

  const modelPkas = modelPkasWith();
  const request = { model, method, modelPkas, tolerance, spacing, timeLimit, seed };
  const input = frames === undefined ? await study.readInput(source, STANDARD) : undefined;
  if (input && structures.length > 0) requirePreparable(job, input);
  const { found, solved, parts, samples, ...ensemble } = input
    ? await titrateStructure(study, input.molecule, request)
    : await titrateFrames(study, source, request);
  const states = ph === undefined ? undefined : await statesIn(job, found, solved, ph);
  if (states && structures.length > 0) {
    const protonated = await study.readInput(source, { statesAt: async () => states.changes });
    for (const path of structures) await writePqr(job, path, protonated.molecule);
    study.inputs.pop();
  }

  Object.assign(study.parameters, {
    absoluteTolerance: spacing ? undefined : tolerance,
    seed,
    ph,
    frames,
    modelPkas,
  });
  const applies = model.epsIn === CALIBRATION.epsIn && found.isParse && study.options.radii === undefined;
  const result = study.finish({
    solver: method.solver.name,
    spacing: solved.solves[solved.solves.length - 1].spacing,
    solves: solved.solves,
    sampling: solved.isSampled ? ('monte-carlo' as const) : ('exact' as const),
    modelError: { ...CALIBRATION.error, applies },
    ...titrationFindings(samples, modelPkas, study.convert(model.thermalEnergy)),
    fixed: found.fixed,
    atPh: states?.atPh,
    parts,
    ...ensemble,
  });
  await study.report(
    report,
    () => [result],
    out.filter((path) => !structures.includes(path)),
  );
  return result;
}
