import { sumOf } from '../../core/arrays.ts';
import type { Convergence } from '../../core/errors.ts';
import { nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Membrane } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { DEFAULT_PRECISION, type Problem } from '../../core/solution.ts';
import { FARADAY, MILLIVOLTS_PER_KCAL, PER_CUBIC_ANGSTROM_PER_MOLAR } from '../../core/units.ts';
import { chargeSource, createMembraneDomain, type MembraneDomain } from '../../mib/membrane/domain.ts';
import { type CoupledProblem, solveCoupled } from './coupling.ts';
import { DriftSolver, type Pathways, type Species } from './drift.ts';
import { extendToFringe } from './fringe.ts';
import type { TransportScheme } from './names.ts';
import { diffusionProfile, findPathways, type Slowing } from './pathways.ts';

export interface Carrier {
  /** e. */
  readonly charge: number;
  /** In the bulk, cm²/s. */
  readonly diffusion: number;
}

export interface ChannelSettings extends TransportScheme, Slowing {
  readonly membrane: Membrane;
  readonly carriers: readonly Carrier[];
  readonly margin?: number;
}

export interface Baths {
  /** Of the lower bath against the upper, mV. */
  readonly voltage: number;
  /** Of each carrier, mol/L. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** Currents are in pA, towards +z. */
export interface Flow {
  readonly current: number;
  readonly currents: readonly number[];
  /** The range of the total over all planes, as a share of the sum of the carriers' currents without their signs. */
  readonly spread: number;
  readonly convergence: Convergence;
}

/** pA for 1 e · cm²/s · mol/L · Å: 1e-3 mol/cm³, 1e-8 cm and 1e12 pA/A. */
const PICOAMPERES = 10 * FARADAY;

/** kT. The current is then good to about the same share of itself. */
const TOLERANCE = 1e-4;
/** The last solves, in the final potential, go on until the planes agree this well. */
const SPREAD = 1e-5;
const FINAL_REDUCTION = 1e-3;
const MOST_FINAL_SOLVES = 4;
/** pA. A smaller current is mostly rounding, so its spread is measured against this. */
const NO_CURRENT = 1e-5;

/** A channel between two baths. Each solve starts from the last, and its state stays to be read. */
export class Channel implements Disposable {
  readonly domain: MembraneDomain;
  readonly pathways: Pathways;
  /** Its potential is measured from halfway between the baths', which keeps the exponentials small. */
  readonly state: CoupledProblem;
  /** 1 at the lower bath and 0 at the upper: the voltage's share at each node of a plain conductor. */
  readonly shares: Float64Array;
  readonly #job: Job;
  readonly #settings: ChannelSettings;
  readonly #arena: Arena;
  #baths: Baths | undefined;

  static async create(job: Job, problem: Problem, settings: ChannelSettings): Promise<Channel> {
    using arena = new Arena();
    const { membrane, margin, carriers } = settings;
    const domain = await createMembraneDomain(job, arena, problem, membrane, {
      margin,
      precision: DEFAULT_PRECISION,
    });
    const { grid, model, system } = domain;
    const pathways = await findPathways(job, arena, domain, settings);
    const { source } = await chargeSource(job, arena, domain, problem.molecule);
    const zeros = (): Float64Array => arena.f64(nodeCount(grid));
    const diffusion = arena.copy(diffusionProfile(grid, membrane, settings));
    const species = carriers.map(({ charge }) => ({
      charge,
      rate: charge / model.thermalEnergy,
      diffusion,
      levels: zeros(),
    }));
    const density = 4 * Math.PI * model.coulombConstant * PER_CUBIC_ANGSTROM_PER_MOLAR * grid.spacing ** 2;
    const [x, shares] = [zeros(), zeros()];
    const plane = grid.size[0] * grid.size[1];
    for (let k = 0; k < grid.size[2]; k++) {
      const depth = (membrane.zMax - grid.origin[2] - grid.spacing * k) / (membrane.zMax - membrane.zMin);
      shares.fill(Math.max(0, Math.min(1, depth)), k * plane, (k + 1) * plane);
    }
    const drift = arena.own(new DriftSolver(job, pathways));
    await drift.improve({ charge: 0, rate: 0, diffusion, levels: shares, range: [0, 1] }, x, FINAL_REDUCTION);
    return new Channel(
      job,
      arena.move(),
      domain,
      settings,
      { pathways, drift, system, source, density, species, x },
      shares,
    );
  }

  private constructor(
    job: Job,
    arena: Arena,
    domain: MembraneDomain,
    settings: ChannelSettings,
    state: CoupledProblem,
    shares: Float64Array,
  ) {
    this.#job = job;
    this.#arena = arena;
    this.#settings = settings;
    this.domain = domain;
    this.pathways = state.pathways;
    this.state = state;
    this.shares = shares;
  }

  /** What turns the state's potential into one that is 0 in the upper bath, kcal/(mol·e). */
  get potentialOffset(): number {
    return (this.#baths?.voltage ?? 0) / MILLIVOLTS_PER_KCAL / 2;
  }

  async solve(baths: Baths): Promise<Flow> {
    const { drift, x } = this.state;
    const warm = this.#baths !== undefined;
    const species = this.#moveTo(baths);
    const options = { coupling: this.#settings.coupling, tolerance: TOLERANCE, warm };
    const convergence = await solveCoupled(this.#job, { ...this.state, species }, options);
    for (let solves = 1; ; solves++) {
      for (const each of species) await drift.improve(each, x, FINAL_REDUCTION);
      const flow = this.#currents();
      if (flow.spread <= SPREAD || !drift.isMonotone || solves === MOST_FINAL_SOLVES)
        return { ...flow, convergence };
    }
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  /** The level of a carrier where a plain conductor has this share. Sealed pockets of solvent keep it. */
  #levelRule({ voltage, lower, upper }: Baths, index: number): (share: number) => number {
    const exponent = (this.state.species[index].rate * voltage) / MILLIVOLTS_PER_KCAL;
    return (share) =>
      (upper[index] + share * (lower[index] - upper[index])) * Math.exp(exponent * (share - 0.5));
  }

  /** Sets the baths, and moves the last solution as a plain conductor's would move. */
  #moveTo(baths: Baths): Species[] {
    const { shares } = this;
    const { x, pathways } = this.state;
    const last = this.#baths;
    this.#baths = baths;
    const rise = (baths.voltage - (last?.voltage ?? 0)) / MILLIVOLTS_PER_KCAL;
    for (let node = 0; node < x.length; node++) x[node] += rise * (shares[node] - 0.5);
    return this.state.species.map((species, index) => {
      const { levels } = species;
      const [rule, lastRule] = [this.#levelRule(baths, index), last && this.#levelRule(last, index)];
      const [least, most] = [Math.min(rule(0), rule(1)), Math.max(rule(0), rule(1))];
      for (let node = 0; node < levels.length; node++) {
        if (pathways.access[node] === 0) continue;
        const before = lastRule?.(shares[node]) ?? 0;
        const departure = before > 0 && levels[node] > 0 && pathways.open[node] ? levels[node] / before : 1;
        levels[node] = Math.max(least, Math.min(most, departure * rule(shares[node])));
      }
      if (pathways.cells) extendToFringe(pathways.grid, pathways.open, pathways.cells.fringe, levels);
      const drop = (species.rate * baths.voltage) / MILLIVOLTS_PER_KCAL;
      return { ...species, range: [least, most], tilt: { drop, shares } };
    });
  }

  #currents(): Omit<Flow, 'convergence'> {
    const { drift, species, x } = this.state;
    const { grid, membrane } = this.domain;
    const byCarrier = this.#settings.carriers.map(({ charge, diffusion }, index) =>
      drift
        .planeFluxes(species[index], x)
        .map((flux) => PICOAMPERES * charge * diffusion * grid.spacing * flux),
    );
    const totals = byCarrier[0].map((_, plane) => sumOf(byCarrier.map((planes) => planes[plane])));
    const planeAt = (z: number): number => Math.round((z - grid.origin[2]) / grid.spacing);
    const inPore = byCarrier.map((planes) => [
      ...planes.subarray(planeAt(membrane.zMin), planeAt(membrane.zMax)),
    ]);
    const currents = inPore.map((planes) => sumOf(planes) / planes.length);
    const range = Math.max(...totals) - Math.min(...totals);
    const spread = range / Math.max(NO_CURRENT, sumOf(currents.map(Math.abs)));
    return { current: sumOf(currents), currents, spread };
  }
}
