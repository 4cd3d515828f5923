import type { Convergence } from '../core/errors.ts';
import { Arena } from '../core/parallel/arena.ts';
import type { Problem, Samples, Solution, SurfaceValues } from '../core/solution.ts';
import { SOLUTE, SOLVENT } from '../core/surface.ts';
import { nearestPoints } from '../treecode/nearest.ts';
import type { SumResult } from '../treecode/types.ts';
import { type Densities, pick, times } from './boundary.ts';
import { REACH } from './defects.ts';
import { type CauchyData, fitNearSurface } from './local-fit.ts';
import {
  placeProbes,
  type Representation,
  reactionInside,
  totalOutside,
  type Whereabouts,
} from './representation.ts';

/** Spacings from the nearest node, within which the local fit is better than the quadrature on a protein. */
const NEAR_SURFACE = 0.75;

export interface Solved {
  readonly problem: Problem;
  readonly representation: Representation;
  /** The charges' own potential at the nodes, in `epsIn`. */
  readonly coulomb: Required<Densities>;
  readonly densities: Densities;
  /** Solves for the fluxes where the energy did without them. */
  readonly solveFluxes: () => Promise<Float64Array>;
  readonly energy: number;
  readonly reactionPotentials: Float64Array;
  readonly convergence: Convergence;
}

function less(values: Float64Array, others: Float64Array): Float64Array {
  return values.map((value, index) => value - others[index]);
}

/** A solution as densities on the surface, in e and Å. */
export class BoundarySolution implements Solution {
  readonly energy: number;
  readonly reactionPotentials: Float64Array;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
  readonly #solved: Solved;
  #fluxes: Float64Array | undefined;

  constructor(solved: Solved) {
    const { targets, treecode, details } = solved.representation.boundary;
    this.#solved = solved;
    this.#fluxes = solved.densities.fluxes;
    this.energy = solved.energy;
    this.reactionPotentials = solved.reactionPotentials;
    this.convergence = solved.convergence;
    this.details = {
      ...details,
      unknowns: targets.count * (this.#fluxes ? 2 : 1),
      treecode: { ...treecode },
    };
  }

  async sample(points: Float64Array, { gradients = false } = {}): Promise<Samples> {
    const { problem, representation } = this.#solved;
    const { boundary } = representation;
    const sides = await problem.surface.classify(points);
    const [near, remote] = [NEAR_SURFACE, REACH].map((spacings) => spacings * boundary.spacing);
    const { distances } = await nearestPoints(boundary.job, boundary, points, remote);
    const all = {
      potentials: new Float64Array(sides.length),
      gradients: new Float64Array(gradients ? points.length : 0),
    };
    const bands = [
      [SOLUTE, 0, near],
      [SOLUTE, near, Infinity],
      [SOLVENT, 0, near],
      [SOLVENT, near, remote],
      [SOLVENT, remote, Infinity],
    ];
    for (const [side, from, to] of bands) {
      const members: number[] = [];
      for (let point = 0; point < sides.length; point++)
        if (sides[point] === side && distances[point] >= from && distances[point] < to) members.push(point);
      if (members.length === 0) continue;
      const positions = pick(points, Int32Array.from(members), 3);
      const where = { inSolute: side === SOLUTE, gradients, isRemote: from === remote };
      const part =
        from === 0
          ? await fitNearSurface(boundary, await this.#cauchyData(side), positions, 'cubic')
          : await this.#integrate(positions, where);
      for (let index = 0; index < members.length; index++) {
        all.potentials[members[index]] = part.potentials[index];
        for (let axis = 0; gradients && axis < 3; axis++)
          all.gradients[3 * members[index] + axis] = part.gradients[3 * index + axis];
      }
    }
    return { isReaction: sides, ...this.#inKcal(all) };
  }

  async surfaceValues(): Promise<SurfaceValues> {
    const { problem, representation } = this.#solved;
    const { positions, normals } = problem.surface.crossings;
    const data = await this.#cauchyData(SOLVENT);
    const { potentials, gradients } = await fitNearSurface(
      representation.boundary,
      data,
      positions,
      'quadratic',
    );
    if (representation.boundary.nodes.positions !== positions) return this.#inKcal({ potentials, gradients });
    // The crossings are the nodes, so only the gradient's tangential part needs the fit.
    for (let node = 0, at = 0; node < potentials.length; node++, at += 3) {
      const fitted =
        gradients[at] * normals[at] +
        gradients[at + 1] * normals[at + 1] +
        gradients[at + 2] * normals[at + 2];
      for (let axis = 0; axis < 3; axis++)
        gradients[at + axis] += (data.slopes[node] - fitted) * normals[at + axis];
    }
    return this.#inKcal({ potentials: data.values, gradients });
  }

  async contactPotentials(): Promise<Float64Array> {
    return times(this.#solved.problem.model.coulombConstant, this.#solved.densities.potentials);
  }

  /** What another solve of the same charges may start from. */
  get startingPoint(): Pick<Solved, 'representation' | 'coulomb' | 'densities'> {
    return this.#solved;
  }

  [Symbol.dispose](): void {
    // Its arrays are its own, and the garbage collector's.
  }

  #inKcal({ potentials, gradients }: SumResult): SumResult {
    const { coulombConstant } = this.#solved.problem.model;
    return { potentials: times(coulombConstant, potentials), gradients: times(coulombConstant, gradients) };
  }

  async #bothDensities(): Promise<Required<Densities>> {
    this.#fluxes ??= await this.#solved.solveFluxes();
    return { potentials: this.#solved.densities.potentials, fluxes: this.#fluxes };
  }

  /** Of the reaction potential in the solute, and of the total in the solvent. */
  async #cauchyData(side: number): Promise<CauchyData> {
    const { coulomb, representation } = this.#solved;
    const { potentials, fluxes } = await this.#bothDensities();
    return side === SOLUTE
      ? { values: less(potentials, coulomb.potentials), slopes: less(fluxes, coulomb.fluxes) }
      : { values: potentials, slopes: times(1 / representation.medium.epsRatio, fluxes) };
  }

  async #integrate(positions: Float64Array, where: Whereabouts): Promise<SumResult> {
    using arena = new Arena();
    const { representation, densities } = this.#solved;
    const probes = await placeProbes(representation, arena, positions, where);
    if (where.inSolute) return await reactionInside(representation, probes, densities);
    return await totalOutside(representation, probes, await this.#bothDensities());
  }
}
