import { meanOf } from '../../../core/arrays.ts';
import type { CallOptions } from '../../../core/call.ts';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { rounded } from '../../../core/text.ts';
import { csvLines } from '../../../formats/csv.ts';
import { writeOutput } from '../../io/output.ts';
import { outputFile } from '../../options/kinds.ts';
import { flagOf, givenKeys, type InputOf, type OptionGroup, underHeading } from '../../options/option.ts';
import { FrameMean } from '../../solute/refine/frame-mean.ts';
import { type FileSource, type Frame, type MoleculeSource, pathOf } from '../../structure/input.ts';
import { frameSelection, readingOf } from '../../structure/options.ts';
import { FrameWarnings } from './frame-warnings.ts';
import { MeanShares } from './mean-shares.ts';
import { type ShareFindings, type shareOptions, writeShares } from './shares.ts';
import { type Statistics, statisticsOf } from './statistics.ts';
import { type OptionsOf, type Result, Study } from './study.ts';
import { type Walk, walkFrames } from './walk.ts';

export const framesOptions = underHeading('Input', {
  frames: {
    kind: frameSelection,
    placeholder: 'FRAMES',
    help: 'average over these models or frames: all, 1-100, 1-100:10, …',
    conflicts: ['model'],
  },
  framesOut: {
    kind: outputFile(['.csv']),
    placeholder: 'FILE.csv',
    help: 'write a row for each of --frames',
    heading: 'Output',
    needs: ['frames'],
  },
});

/** Named energies of one frame. `error` bounds the grid's error, and is no energy. */
export type Energies = { readonly [part: string]: number | null };

/** The means also stand where the study of one structure has its energies, under `Key`. */
export type FramesResult<Key extends string = string, Parts = Energies> = Result &
  ShareFindings<never> & {
    readonly solver?: string;
    readonly frames: readonly ({ readonly frame: number } & Energies)[];
    readonly statistics: { readonly [part: string]: Statistics };
  } & (string extends Key ? unknown : { readonly [Each in Key]: Parts });

/** Past this ratio of the two standard errors, the plain one misleads. */
const NOTABLE_CORRELATION = 1.5;

/** The numbers among a study's energies. */
export function energiesOf(findings: object): Energies {
  return Object.fromEntries(
    Object.entries(findings).filter(([, value]) => value === null || typeof value === 'number'),
  );
}

export function averageEnergies(rows: readonly Energies[]): {
  means: Energies;
  statistics: FramesResult['statistics'];
} {
  const means: Record<string, number | null> = {};
  const statistics: Record<string, Statistics> = {};
  for (const part of Object.keys(rows[0])) {
    const values = rows.flatMap((row) => row[part] ?? []);
    // Where the grid's bias is not told from its noise, the mean of the bounds is the bound on the mean.
    means[part] = values.length === rows.length ? meanOf(values) : null;
    if (part !== 'error' && means[part] !== null) statistics[part] = statisticsOf(values);
  }
  return { means, statistics };
}

/** The options by which a frame's own call reports to the average. */
export type FrameControl = Required<Pick<CallOptions, 'onProgress' | 'onWarning'>>;

type FrameResult = Result & ShareFindings<never> & { readonly solver?: string };

/** What an average adds to the keys that every result has. */
export type Average = Pick<
  FramesResult,
  'input' | 'model' | 'solver' | 'frames' | 'statistics' | keyof ShareFindings<never>
> & {
  readonly means: Energies;
};

/**
 * The means of the energies and shares of each frame, with their sampling errors.
 * @param key where a frame's result has its energies
 */
export async function average(
  { job, failures }: { readonly job: Pick<Job, 'warn' | 'report'>; readonly failures: string[] },
  walk: Walk,
  key: string,
  run: (frame: Frame, control: FrameControl, mean: FrameMean) => Promise<FrameResult>,
): Promise<Average> {
  const numbers: number[] = [];
  const rows: Energies[] = [];
  const [residues, atoms, warnings] = [new MeanShares(), new MeanShares(), new FrameWarnings()];
  const mean = new FrameMean(walk.total);
  let first: FrameResult | undefined;
  const visit = async (molecule: Frame): Promise<void> => {
    const { frame } = molecule.origin;
    const onProgress = (): void =>
      job.report({ stage: `frame ${frame}`, done: rows.length, total: walk.total });
    warnings.begin(frame);
    const result = await run(molecule, { onProgress, onWarning: warnings.add }, mean);
    first ??= result;
    if (result.input.atoms !== first.input.atoms) job.warn('the frames differ in their number of atoms');
    failures.push(...result.failures.map((failure) => `frame ${frame}: ${failure}`));
    numbers.push(frame);
    rows.push(energiesOf(Reflect.get(result, key)));
    residues.add(result.byResidue);
    atoms.add(result.byAtom);
  };
  try {
    await walk.forEach(visit);
  } finally {
    for (const warning of warnings.list()) job.warn(warning);
  }
  const { means, statistics } = averageEnergies(rows);
  if (mean.excess > 1 && failures.length === 0)
    failures.push(
      `the mean's error bar is ${rounded(mean.excess, 3)} times the tolerance, since the frames share a bias; ask for a smaller tolerance`,
    );
  const isCorrelated = ({ correlatedError, standardError }: Statistics): boolean =>
    (correlatedError ?? 0) > NOTABLE_CORRELATION * (standardError ?? 0);
  if (Object.values(statistics).some(isCorrelated))
    job.warn(
      'neighbouring frames are correlated, so the plain standard error is too small; use the correlated one',
    );
  const { input, model, solver } = first as FrameResult;
  return {
    input: { ...input, frame: undefined },
    model,
    solver,
    means: mean.count === rows.length ? { ...means, error: mean.narrowing * Number(means.error) } : means,
    statistics,
    frames: rows.map((row, at) => ({ frame: numbers[at], ...row })),
    byResidue: residues.means(),
    byAtom: atoms.means() as Average['byAtom'],
  };
}

/** The files of `framesOut` and `out`. */
export async function writeAverage(
  study: Pick<Study<OptionGroup>, 'job' | 'units' | 'given'>,
  { frames, ...shares }: Pick<Average, 'frames' | keyof ShareFindings<never>>,
): Promise<void> {
  const { framesOut, out } = study.given as InputOf<typeof framesOptions & typeof shareOptions>;
  const unitOf = (key: string): string => (key === 'time' ? 'ps' : study.units.energy);
  const header = Object.keys(frames[0]).map((key) => (key === 'frame' ? key : `${key} (${unitOf(key)})`));
  if (framesOut) await writeOutput(study.job, framesOut, csvLines(header, frames.map(Object.values)));
  if (out) await writeShares(study, out, shares);
}

type FramesOptions<Group> = OptionsOf<Group> & InputOf<typeof framesOptions>;

/** A study that, given `frames`, returns the average over them. */
export interface FramedStudy<Group, Outcome extends Result, Key extends keyof Outcome & string> {
  (
    source: FileSource,
    options: FramesOptions<Group> & { readonly frames: string },
  ): Promise<FramesResult<Key, Outcome[Key]>>;
  (source: MoleculeSource, options?: OptionsOf<Group> & { readonly frames?: undefined }): Promise<Outcome>;
  (source: MoleculeSource, options: FramesOptions<Group>): Promise<Outcome | FramesResult<Key, Outcome[Key]>>;
}

/**
 * Adds `frames` to a study of one structure, which need know nothing of them.
 * @param key where its result has its energies
 */
export function withFrames<
  Group extends OptionGroup,
  Outcome extends Result,
  Key extends keyof Outcome & string,
>(
  command: string,
  group: Group,
  key: Key,
  run: (source: MoleculeSource, options: OptionsOf<Group>, mean?: FrameMean) => Promise<Outcome>,
): FramedStudy<Group, Outcome, Key> {
  const framed = async (source: MoleculeSource, options?: FramesOptions<Group>): Promise<Result> => {
    if (options?.frames === undefined && options?.framesOut === undefined)
      return await run(source, options as OptionsOf<Group>);
    const study = await Study.start<OptionGroup>(command, { ...group, ...framesOptions }, options);
    const file = pathOf(study.job, source);
    if (file === undefined) throw new InputError('frames come from a file; give its path');
    const {
      frames: selection = 'all',
      framesOut: _,
      out,
      ...own
    } = options as FramesOptions<typeof shareOptions>;
    const single = givenKeys(own).find((each) => group[each]?.kind.isOutput);
    if (single) {
      throw new InputError(
        `${flagOf(single)} is for one structure; use --frames-out, or \`bjerrum batch\` for all that each frame gives`,
      );
    }
    const each = { ...own, ...(out && !own.byAtom && { byResidue: true }) };
    const walk = await walkFrames(study.job, file, readingOf(group, study.options), selection);
    const { means, model, ...found } = await average(study, walk, key, (frame, control, mean) =>
      run(frame, { ...each, ...control } as OptionsOf<Group>, mean),
    );
    await writeAverage(study, found);
    return study.finish({ model: { ...model, frames: selection }, [key]: means, ...found });
  };
  return framed as FramedStudy<Group, Outcome, Key>;
}
