// A titration with its error bars: grids are refined until each pKa is known well enough, and then sampled for good.
import type { Titratable } from '../../../chemistry/titration/sites.ts';
import type { Job } from '../../../core/job.ts';
import { createModel, type Model } from '../../../core/model.ts';
import { rounded } from '../../../core/text.ts';
import { CALIBRATION, type ModelPkas, modelPkasWith } from '../../../physics/titration/constants.ts';
import {
  type Curve,
  type Midpoint,
  midpointOf,
  PHS,
  protonationAt,
  stepsOf,
} from '../../../physics/titration/curves.ts';
import { occupanciesOf } from '../../../physics/titration/occupancies.ts';
import { protonationOf, type SiteSystem, siteCount } from '../../../physics/titration/system.ts';
import { chooseMethods } from '../../solvers/choose.ts';
import type { Method } from '../../solvers/solver.ts';
import { studentFactor } from '../refine/student.ts';
import { estimateVector } from '../refine/vector.ts';
import { likesAmong, type Pool } from '../refine/vector-model.ts';
import { siteMagnitude } from '../sites/estimate.ts';
import { combinedEnergies, SiteCycle, type SiteEnergies } from './energies.ts';
import { systemOf } from './system.ts';

/** pK units: a tenth of the model's own error. */
export const DEFAULT_PKA_TOLERANCE = 0.1;
export const DEFAULT_SEED = 1;

/** In each batch at that tolerance: for one grid's pKa values, and for the result. And the most at any. */
const SWEEPS = { grid: 150, result: 400, most: 20_000 };
/** Of the tolerance. It adds to the grid's error in quadrature. */
const SAMPLING_SHARE = 0.3;
/** A curve flatter than this has no midpoint worth the name. */
const FLATTEST = 0.05;

export interface TitrationRequest {
  readonly model: Model;
  readonly method: Method;
  readonly modelPkas: ModelPkas;
  /** pK units. */
  readonly tolerance: number;
  readonly seed: number;
  readonly spacing?: number;
  readonly timeLimit?: number;
}

/** What `titrate` does without options. */
export function defaultRequest(epsIn = CALIBRATION.epsIn): TitrationRequest {
  const model = createModel({ epsIn });
  const [method] = chooseMethods(model, {}, 1, []);
  return { model, method, modelPkas: modelPkasWith(), tolerance: DEFAULT_PKA_TOLERANCE, seed: DEFAULT_SEED };
}

export interface SiteCurve {
  readonly curve: Curve;
  readonly midpoint: Midpoint | undefined;
  /** A 95% bound on the pKa from Monte Carlo alone. */
  readonly samplingError: number;
}

export interface SolvedTitration {
  readonly energies: SiteEnergies;
  readonly system: SiteSystem;
  /** `error` bounds the grid's and the sampling's; it is null on one grid, and for a pKa out of range. */
  readonly sites: readonly (SiteCurve & { readonly error: number | null })[];
  readonly isSampled: boolean;
  readonly solves: readonly { spacing: number; weight: number; seconds: number }[];
  readonly failure?: string;
}

function samplingErrorOf({ pka, hill }: Midpoint, batches: readonly Curve[]): number {
  if (batches.length === 0) return 0;
  const squares = batches.reduce((sum, curve) => sum + (protonationAt(curve, pka) - 0.5) ** 2, 0);
  const freedom = batches.length - 1;
  return (studentFactor(freedom) * Math.sqrt(squares / freedom / batches.length)) / ((Math.LN10 / 4) * hill);
}

/** Each site's curve. */
export async function curvesOf(
  job: Job,
  system: SiteSystem,
  seed: number,
  sweeps = SWEEPS.result,
): Promise<SiteCurve[]> {
  const { occupancies, batches } = await occupanciesOf(job, system, PHS, {
    seed,
    sweeps: Math.ceil(Math.min(SWEEPS.most, sweeps)),
  });
  return Array.from({ length: siteCount(system) }, (_, site) => {
    const curve = protonationOf(system, occupancies, site);
    const midpoint = midpointOf(curve);
    const samplingError = midpoint
      ? samplingErrorOf(
          midpoint,
          batches.map((batch) => protonationOf(system, batch, site)),
        )
      : 0;
    return { curve, midpoint, samplingError };
  });
}

/** Halfway between two steps a curve is all but flat, and no grid would pin its midpoint down. */
function isHeld({ curve, midpoint }: SiteCurve): boolean {
  return midpoint !== undefined && !stepsOf(curve);
}

/** Sites are alike in the noise of their energies, which moves a flatter curve's midpoint further. */
function poolOf(sites: readonly SiteCurve[]): Pool {
  const slopes = sites.map(({ midpoint }) => Math.max(FLATTEST, midpoint?.hill ?? 1));
  return (squares) => {
    const { square, count } = likesAmong(squares.map((own, site) => own * slopes[site] ** 2));
    return (site) => ({ square: square / slopes[site] ** 2, count });
  };
}

const effortFor = (tolerance: number): number => Math.max(1, (DEFAULT_PKA_TOLERANCE / tolerance) ** 2);

/** Samples for longer until each site's error fits in what its grids have left of the tolerance. */
async function sampledWithin(
  job: Job,
  system: SiteSystem,
  { tolerance, seed }: TitrationRequest,
  gridErrors: Float64Array | null,
): Promise<SiteCurve[]> {
  const room = (site: number): number =>
    Math.max((SAMPLING_SHARE * tolerance) ** 2, tolerance ** 2 - (gridErrors?.[site] || 0) ** 2);
  for (let sweeps = effortFor(tolerance) * SWEEPS.result; ; ) {
    const curves = await curvesOf(job, system, seed, sweeps);
    const excess = Math.max(
      ...curves.map((curve, site) => (isHeld(curve) ? curve.samplingError ** 2 / room(site) : 0)),
    );
    if (excess <= 1 || sweeps >= SWEEPS.most) return curves;
    sweeps *= 2 * excess;
  }
}

export async function solveTitration(
  job: Job,
  titratable: Pick<Titratable, 'molecule' | 'sites'>,
  request: TitrationRequest,
): Promise<SolvedTitration> {
  const { model, modelPkas, tolerance, seed } = request;
  using cycle = new SiteCycle(job, titratable, model);
  const systemWith = (energies: SiteEnergies) =>
    systemOf(titratable.sites, modelPkas, energies, model.thermalEnergy);
  const { errors, solves, failure } = await estimateVector(job, {
    ...request,
    solute: cycle.solute,
    reserve: SAMPLING_SHARE * tolerance,
    unit: 'pK units',
    magnitude: siteMagnitude(model) / (Math.LN10 * model.thermalEnergy),
    async solve(lattice, method) {
      const energies = await cycle.energiesOn(lattice, method);
      const sites = await curvesOf(job, systemWith(energies), seed, effortFor(tolerance) * SWEEPS.grid);
      return {
        values: Float64Array.from(sites, ({ midpoint }) => midpoint?.pka ?? Number.NaN),
        extra: { energies, sites },
      };
    },
    pool: ({ sites }) => poolOf(sites),
    isHeld: ({ sites }, site) => isHeld(sites[site]),
  });

  const energies = combinedEnergies(
    solves.map(({ weight, extra }) => ({ weight, energies: extra.energies })),
  );
  const system = systemWith(energies);
  const curves = await sampledWithin(job, system, request, errors);
  const sites = curves.map((site, at) => {
    const isBounded = errors && site.midpoint && Number.isFinite(errors[at]);
    return { ...site, error: isBounded ? Math.hypot(errors[at], site.samplingError) : null };
  });
  const widest = Math.max(0, ...sites.filter(isHeld).map(({ error }) => error ?? 0));
  const unsettled = `the widest error bar is ${rounded(widest, 2)} pK units, as Monte Carlo did not settle; loosen the tolerance`;
  return {
    energies,
    system,
    sites,
    isSampled: curves.some(({ samplingError }) => samplingError > 0),
    solves: solves.map(({ spacing, weight, seconds }) => ({ spacing, weight, seconds })),
    failure: failure ?? (widest > tolerance ? unsettled : undefined),
  };
}
