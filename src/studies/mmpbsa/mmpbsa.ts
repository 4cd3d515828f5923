// MM-PBSA (Kollman et al. 2000): `bind` in each frame, with the force field's van der Waals term.
import { InputError } from '../../../core/errors.ts';
import { counted, rounded } from '../../../core/text.ts';
import { pick } from '../../options/option.ts';
import { controlOptions } from '../../options/resources.ts';
import { Solute } from '../../solute/solute.ts';
import { type FileSource, type Frame, pathOf } from '../../structure/input.ts';
import { readingOf } from '../../structure/options.ts';
import { type BindOptions, bind, bindOptions } from '../bind/bind.ts';
import type { Assembly } from '../bind/parts.ts';
import { type Average, average, averageEnergies, type Energies, writeAverage } from '../shared/average.ts';
import type { ShareFindings } from '../shared/shares.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { type Walk, walkFrames, walkOne } from '../shared/walk.ts';
import { type InteractionEntropy, interactionEntropy } from './entropy.ts';
import { mmpbsaOptions } from './options.ts';
import { flexibleParts, type Reorganisation, withOwnRuns, withReorganisation } from './reorganisation.ts';
import { vanDerWaalsShares } from './van-der-waals.ts';

export { mmpbsaOptions };

export type MmpbsaOptions = OptionsOf<typeof mmpbsaOptions>;
export type MmpbsaTerm = 'vanDerWaals' | 'coulomb' | 'polar' | 'nonpolar' | 'total';

/** The complex less its parts. Negative favours binding. */
export type MmpbsaEnergies = Readonly<Record<MmpbsaTerm, number>> & {
  /** Only where a part has a trajectory of its own. */
  readonly bonded?: number;
  /** A 95% bound on the grid's error in `polar` and `total`; null for a run at one spacing. */
  readonly error: number | null;
};

/** The shares are those of rigid parts, without any reorganisation. */
export interface MmpbsaResult extends Result, ShareFindings<MmpbsaTerm> {
  readonly solver: string;
  readonly parts: readonly { readonly name: string; readonly atoms: number }[];
  /** The means over `frames`. */
  readonly binding: MmpbsaEnergies;
  /** Each term's spread and sampling error. */
  readonly statistics: Average['statistics'];
  /** `time` is in ps, where the trajectory gives it. */
  readonly frames: readonly (MmpbsaEnergies & { readonly frame: number; readonly time?: number })[];
  /** `freeEnergy` is `binding.total` with the entropy's term. */
  readonly entropy?: InteractionEntropy & { readonly freeEnergy: number };
  /** What each part with a trajectory of its own adds to `binding`. `frames` counts those of that trajectory. */
  readonly reorganisation?: readonly (MmpbsaEnergies & { readonly part: string; readonly frames: number })[];
}

type MmpbsaStudy = Study<typeof mmpbsaOptions>;
type MmpbsaExhibits = [
  result: MmpbsaResult,
  complex: Solute,
  residues: NonNullable<MmpbsaResult['byResidue']>,
];

async function walkOf(study: MmpbsaStudy, source: FileSource | Frame): Promise<Walk> {
  const { job, options } = study;
  const file = pathOf(job, source);
  if (file !== undefined) {
    await study.requireKept([file]);
    return await walkFrames(
      job,
      file,
      readingOf(mmpbsaOptions, options),
      options.frames ?? String(options.model ?? 'all'),
    );
  }
  if (!(typeof source === 'object' && source && 'origin' in source))
    throw new InputError('mmpbsa reads a topology; give its path, its bytes, or its text as { content }');
  if (options.receptorTopology ?? options.ligandTopology)
    throw new InputError(
      "a part's own trajectory is averaged as a whole, and a batch would do so for every frame; leave out the batch's --frames",
    );
  return walkOne(source);
}

/** Those of `bind` in each frame. It writes no file, and always gives the residues' shares, which a report needs. */
function frameOptions({ given, options }: MmpbsaStudy): BindOptions {
  const own = pick({ ...bindOptions, ...controlOptions }, given);
  return { ...own, nonpolarModel: options.nonpolarModel, byResidue: true, out: undefined, report: undefined };
}

function entropyOf(
  { job, convert, model, units }: MmpbsaStudy,
  rigid: Average,
  total: number,
): MmpbsaResult['entropy'] {
  const energies = rigid.frames.map(({ vanDerWaals, coulomb }) => Number(vanDerWaals) + Number(coulomb));
  const entropy = interactionEntropy(energies, convert(model.thermalEnergy));
  if (!entropy.isReliable) {
    const spread = `the energy between the parts varies by ${rounded(entropy.standardDeviation ?? 0, 2)} ${units.energy}`;
    job.warn(
      `the interaction entropy is unreliable: ${spread}, and ${counted(Math.round(entropy.effectiveFrames), 'frame carries', 'frames carry')} the exponential mean; it needs a spread under 6 kT, and 20 such frames`,
    );
  }
  return { ...entropy, freeEnergy: total + entropy.term };
}

/** The terms in the order in which MM-PBSA lists them. */
function ordered({ bonded, vanDerWaals, coulomb, polar, nonpolar, total, error }: Energies): MmpbsaEnergies {
  return {
    ...(bonded !== undefined && { bonded }),
    vanDerWaals,
    coulomb,
    polar,
    nonpolar,
    total,
    error,
  } as MmpbsaEnergies;
}

function tabulated(
  rigid: Average,
  flexible: readonly Reorganisation[],
  times: readonly (number | undefined)[],
) {
  const rows = rigid.frames.map((row, at) =>
    ordered(
      withReorganisation(
        row,
        flexible.map((part) => part.rows[at]),
      ),
    ),
  );
  const changes = flexible.map((part) => averageEnergies(part.rows).means);
  // Tools that convert a trajectory often write 0 for every time.
  const isTimed = times.every((time, at) => time !== undefined && (at === 0 || time > Number(times[at - 1])));
  return {
    binding: ordered(withReorganisation(rigid.means, changes)),
    statistics: withOwnRuns(averageEnergies(rows).statistics, flexible),
    frames: rows.map((row, at) => ({
      frame: rigid.frames[at].frame,
      ...(isTimed && { time: times[at] }),
      ...row,
    })),
    reorganisation:
      flexible.length > 0
        ? flexible.map(({ role, alone }, at) => ({
            part: role,
            frames: alone.frames.length,
            ...ordered(changes[at]),
          }))
        : undefined,
  };
}

/** The MM-PBSA binding energy over a trajectory. */
export async function mmpbsa(
  source: FileSource | Frame,
  given: MmpbsaOptions,
  report: Reporter<MmpbsaExhibits>,
): Promise<MmpbsaResult> {
  const study = await Study.start('mmpbsa', mmpbsaOptions, given);
  const { job, options } = study;
  const walk = await walkOf(study, source);
  const flexible = await flexibleParts(study);
  const times: (number | undefined)[] = [];
  let first: Assembly | undefined;
  const rigid = await average(study, walk, 'binding', (frame, control, mean) => {
    times.push(frame.origin.structure.time);
    const vanDerWaals = async (assembly: Assembly): Promise<Float64Array> => {
      first ??= assembly;
      const shares = await vanDerWaalsShares(job, assembly);
      for (const part of flexible) await part.visit(assembly, control);
      return shares;
    };
    return bind({ source: frame, vanDerWaals, mean }, { ...frameOptions(study), ...control });
  });
  const reorganisations: Reorganisation[] = [];
  for (const part of flexible) reorganisations.push(await part.finish());

  const { complex, parts } = first as Assembly;
  const shares = rigid as ShareFindings<never> as Required<ShareFindings<MmpbsaTerm>>;
  const energies = tabulated(rigid, reorganisations, times);
  const findings = {
    solver: String(rigid.solver),
    parts: parts.map(({ name, atoms }) => ({ name, atoms: atoms.length })),
    ...energies,
    entropy: options.entropy ? entropyOf(study, rigid, energies.binding.total) : undefined,
    byAtom: shares.byAtom,
    byResidue: options.byResidue || (options.out && !options.byAtom) ? shares.byResidue : undefined,
  };
  await writeAverage(study, findings);
  study.inputs.push(rigid.input);
  Object.assign(study.parameters, rigid.model, {
    frames: options.frames ?? (walk.total === 1 ? undefined : 'all'),
  });
  const result = study.finish(findings);
  using solute = new Solute(job, complex, study.model);
  await study.report(report, () => [result, solute, shares.byResidue]);
  return result;
}
