import { type Convergence, InputError } from '../../../core/errors.ts';
import type { Vec3 } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { percent } from '../../../core/text.ts';
import type { Pore } from '../../../mib/membrane/pore.ts';
import type { Carrier, Channel, ChannelSettings } from '../../../physics/transport/channel.ts';
import type { ProfilePoint } from '../../../physics/transport/fields.ts';
import { Solute } from '../../solute/solute.ts';
import { crossingCount, requireBoxable, requireMemory } from '../../solvers/memory.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { bathsOf } from './baths.ts';
import { transportOptions } from './options.ts';
import type { ChannelMap } from './outputs.ts';
import { type Curve, sweepCurves } from './sweep.ts';

export type TransportOptions = OptionsOf<typeof transportOptions>;

export interface SpeciesCurrent extends Carrier {
  /** In the two baths, mol/L. */
  readonly lower: number;
  readonly upper: number;
  /** pA. */
  readonly current: number;
}

/** All but `curves` is of the last voltage and the last salt that were listed. */
export interface TransportResult extends Result {
  /** Towards +z, pA. */
  readonly current: number;
  /** Of the lower bath against the upper, mV. */
  readonly voltage: number;
  /** The chord conductance, pS; null at the reversal potential. */
  readonly conductance: number | null;
  /** mV. */
  readonly reversalPotential: number | null;
  /** How much the current differs between planes, as a share of it. */
  readonly spread: number;
  readonly species: readonly SpeciesCurrent[];
  /** One for each salt. */
  readonly curves: readonly Curve[];
  readonly profile: readonly ProfilePoint[];
  /** The cylinder that the membrane kept out of; null if the molecule has no straight hole. */
  readonly pore: Pore | null;
  readonly spacing: number;
  /** Nodes; the cross-section, Å²; and the distance between the baths, Å. */
  readonly box: { readonly size: Vec3; readonly area: number; readonly length: number };
  readonly maps: readonly ChannelMap[];
  readonly convergence: Convergence;
}

type TransportStudy = Study<typeof transportOptions>;

/** What the current may differ by between planes. */
const MOST_SPREAD = 1e-3;

function settingsOf({ model, options }: TransportStudy, carriers: readonly Carrier[]): ChannelSettings {
  const { flux, wall, coupling, poreDiffusion, transition, transitionOrder, margin } = options;
  const { membrane, stern } = model;
  if (!membrane) throw new InputError('transport needs a membrane across z; give --membrane ZMIN,ZMAX, in Å');
  if (stern > 0 && wall !== 'closed')
    throw new InputError(
      `--wall ${wall} lies on the surface, which ions do not reach with --stern; leave one out`,
    );
  if (margin < stern)
    throw new InputError(
      `a margin of ${margin} Å ends inside the ion-exclusion layer; use a larger --margin`,
    );
  return { membrane, carriers, flux, wall, coupling, poreDiffusion, transition, transitionOrder, margin };
}

async function requireRoom(solute: Solute, settings: ChannelSettings, wanted: number): Promise<void> {
  const { membraneMemory } = await import('../../../mib/membrane/memory.ts');
  const { transportBytesPerNode } = await import('../../../physics/transport/memory.ts');
  const perNode = transportBytesPerNode(settings.carriers.length, settings);
  const { bounds, molecule } = solute;
  requireBoxable(bounds);
  const area = (await solute.shape()).estimatedArea;
  const bytesAt = (spacing: number): number => {
    const crossings = crossingCount({ atomCount: molecule.atomCount, bounds, area, spacing });
    return membraneMemory({ bounds, spacing, crossings }, settings.membrane, settings.margin, perNode);
  };
  requireMemory(solute.job, bytesAt, wanted);
}

function judge({ job, options, failures }: TransportStudy, channel: Channel, curves: readonly Curve[]): void {
  const spread = Math.max(...curves.flatMap(({ points }) => points.map((point) => point.spread)));
  const finding = `the current differs by ${percent(spread)} between planes`;
  if (!(spread <= MOST_SPREAD)) {
    if (options.wall === 'closed') failures.push(`${finding}; try another --spacing`);
    else if (options.wall === 'full') job.warn(`${finding}; try another --spacing, or the default wall`);
    else job.warn(`${finding}, since --wall normal does not conserve it; the default wall does`);
  }
  if (channel.state.species.some(({ levels }) => levels.some((level) => level < 0)))
    job.warn('a concentration is negative somewhere; the default --flux and --wall keep them positive');
  if (curves.some(({ reversalPotential }) => reversalPotential === null))
    job.warn('no voltage was found at which the current reverses, so there is no conductance either');
}

type TransportExhibits = [result: TransportResult, job: Job, channel: Channel];

/** Ion concentrations and the current through a channel in a membrane, by the Poisson–Nernst–Planck equations. */
export async function transport(
  source: MoleculeSource,
  given: TransportOptions,
  report: Reporter<TransportExhibits>,
): Promise<TransportResult> {
  const study = await Study.start('transport', transportOptions, given);
  const { job, model, options } = study;
  const { spacing } = options;
  const [{ Channel }, { poreProfile }, { mapsOf, writeChannelMap, writeCurves }] = await Promise.all([
    import('../../../physics/transport/channel.ts'),
    import('../../../physics/transport/fields.ts'),
    import('./outputs.ts'),
  ]);
  const { carriers, pairs } = bathsOf(options, study.models);
  const settings = settingsOf(study, carriers);
  const maps = mapsOf(options, carriers.length);
  Object.assign(study.parameters, study.models.at(-1), settings, { nonlinear: true });

  using solute = new Solute(job, await study.read(source), model);
  await requireRoom(solute, settings, spacing);
  using scene = solute.on(solute.lattice(spacing));
  using channel = await Channel.create(job, await scene.problem(), settings);
  const curves = await sweepCurves(job, channel, pairs, options.voltage);
  judge(study, channel, curves);
  await writeCurves(job, options, curves);
  for (const map of maps) await writeChannelMap(job, channel, map);

  const { lower, upper, reversalPotential, points } = curves[curves.length - 1];
  const { currents, ...last } = points[points.length - 1];
  const { size } = channel.domain.grid;
  const result = study.finish({
    units: {
      ...study.units,
      potential: 'kT/e',
      current: 'pA',
      voltage: 'mV',
      conductance: 'pS',
      concentration: 'mol/L',
    },
    ...last,
    reversalPotential,
    species: carriers.map((each, at) => ({
      ...each,
      lower: lower[at],
      upper: upper[at],
      current: currents[at],
    })),
    curves,
    profile: await poreProfile(job, channel),
    pore: channel.domain.pore ?? null,
    spacing,
    box: { size, area: (size[0] - 2) * (size[1] - 2) * spacing ** 2, length: (size[2] - 1) * spacing },
    maps,
  });
  await study.report(report, () => [result, job, channel]);
  return result;
}
