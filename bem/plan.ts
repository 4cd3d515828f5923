import type { Job } from '../core/job.ts';
import type { Charges } from '../core/molecule.ts';
import { Arena } from '../core/parallel/arena.ts';
import {
  chargingEnergy,
  type Plan,
  type Problem,
  type Solution,
  type SolveOptions,
} from '../core/solution.ts';
import type { TreecodeSettings } from '../treecode/accuracy.ts';
import { TreeSum } from '../treecode/sum.ts';
import {
  type Boundary,
  type Densities,
  type Discretisation,
  keptAtNodes,
  prepareBoundary,
  times,
} from './boundary.ts';
import { Defects } from './defects.ts';
import { type Equations, solveEquations } from './equations.ts';
import { firstGuess } from './guess.ts';
import { alongNormals, type Layers, type Medium, quadratureLayers } from './layers.ts';
import { type Probes, placeProbes, type Representation, reactionInside } from './representation.ts';
import { BoundarySolution } from './solution.ts';

/** A boundary-integral solver: a discretisation, and how its equations are solved. */
export interface Method extends Discretisation {
  /** The relative residual at which GMRES stops. */
  readonly residual: number;
  /** For the sums between the nodes and the charges, or any other points. */
  readonly offSurface: TreecodeSettings;
  readonly precondition?: (
    arena: Arena,
    boundary: Boundary,
    medium: Medium,
    layers: Layers,
  ) => Promise<Equations['preconditioner']>;
}

/** The sums from a set of charges to the targets, and from the nodes back. */
interface Sites {
  readonly probes: Probes;
  readonly toTargets: TreeSum;
}

class BoundaryPlan implements Plan {
  readonly #arena: Arena;
  readonly #problem: Problem;
  readonly #representation: Representation;
  readonly #equations: Equations;
  /** Of the last charges' positions: a run of solves usually changes only their values. */
  #sites: (Sites & Disposable) | undefined;

  constructor(arena: Arena, problem: Problem, representation: Representation, equations: Equations) {
    this.#arena = arena;
    this.#problem = problem;
    this.#representation = representation;
    this.#equations = equations;
  }

  async solve({ charges = this.#problem.molecule, guess }: SolveOptions = {}): Promise<Solution> {
    using arena = new Arena();
    const [problem, representation, equations] = [this.#problem, this.#representation, this.#equations];
    const { count } = representation.boundary.targets;
    const kept = (values: Float64Array): Float64Array => keptAtNodes(representation.boundary, values);
    const sites = await this.#sitesAt(charges.positions);
    const coulomb = await this.#coulombAtTargets(sites, charges);
    const salted = representation.medium.kappa > 0;
    const [rhs, x] = [0, 1].map(() => arena.f64(salted ? 2 * count : count));
    const start =
      guess instanceof BoundarySolution ? await firstGuess(guess, representation, coulomb) : undefined;
    rhs.set(coulomb.potentials);
    x.set(start?.potentials ?? []);
    if (salted) {
      rhs.set(coulomb.fluxes, count);
      x.set(start?.fluxes ?? [], count);
    }
    const convergence = await solveEquations(equations, salted ? 'both' : 'potentials', rhs, x);
    const densities = {
      potentials: kept(x.subarray(0, count)),
      fluxes: salted ? kept(x.subarray(count)) : undefined,
    };
    const reaction = await reactionInside(representation, sites.probes, densities);
    const reactionPotentials = times(problem.model.coulombConstant, reaction.potentials);
    const energy = chargingEnergy(charges.charges, reactionPotentials);
    const solveFluxes = async (): Promise<Float64Array> => {
      using work = new Arena();
      const fluxes = work.f64(count);
      await solveEquations(equations, 'fluxes', coulomb.fluxes, fluxes);
      return kept(fluxes);
    };
    return new BoundarySolution({
      problem,
      representation,
      coulomb: { potentials: kept(coulomb.potentials), fluxes: kept(coulomb.fluxes) },
      densities,
      solveFluxes,
      energy,
      reactionPotentials,
      convergence,
    });
  }

  [Symbol.dispose](): void {
    this.#sites?.[Symbol.dispose]();
    this.#arena[Symbol.dispose]();
  }

  async #sitesAt(positions: Float64Array): Promise<Sites> {
    const last = this.#sites?.probes.positions;
    if (this.#sites && last?.length === positions.length && last.every((x, at) => x === positions[at]))
      return this.#sites;
    this.#sites?.[Symbol.dispose]();
    this.#sites = undefined;
    using arena = new Arena();
    const { boundary, treecode } = this.#representation;
    const probes = await placeProbes(this.#representation, arena, arena.copy(positions), {
      inSolute: true,
      gradients: false,
    });
    const toTargets = await TreeSum.plan(
      boundary.job,
      arena,
      { sources: probes.tree, targets: boundary.targetTree },
      treecode,
    );
    this.#sites = arena.moveInto({ probes, toTargets });
    return this.#sites;
  }

  async #coulombAtTargets({ toTargets }: Sites, { charges }: Charges): Promise<Required<Densities>> {
    const { normals, count } = this.#representation.boundary.targets;
    const { potentials, gradients } = await toTargets.apply({
      charges: times(1 / this.#problem.model.epsIn, charges),
      gradients: true,
    });
    return { potentials, fluxes: alongNormals(gradients, normals, new Float64Array(count)) };
  }
}

/** Everything that a boundary-integral method does once for a surface, whatever the charges. */
export async function planBoundary(job: Job, problem: Problem, method: Method): Promise<Plan> {
  using arena = new Arena();
  const { epsIn, epsOut, kappa } = problem.model;
  const medium = { epsRatio: epsOut / epsIn, kappa };
  job.report({ stage: 'planning the treecode' });
  const boundary = await prepareBoundary(job, arena, method);
  const defects = await Defects.prepare(arena, boundary);
  const layers = await quadratureLayers(boundary, defects);
  const preconditioner = await method.precondition?.(arena, boundary, medium, layers);
  const equations = { job, layers, medium, tolerance: method.residual, preconditioner };
  return new BoundaryPlan(
    arena.move(),
    problem,
    { boundary, defects, medium, treecode: method.offSurface },
    equations,
  );
}
