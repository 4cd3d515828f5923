import { type Convergence, InputError } from '../../core/errors.ts';
import { nodeCount, pointAt } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { type Charges, describeAtom } from '../../core/molecule.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import {
  chargingEnergy,
  type EnergyTerms,
  type Samples,
  type Solution,
  type SurfaceValues,
} from '../../core/solution.ts';
import { SOLUTE, SOLVENT } from '../../core/surface.ts';
import { freeEnergyTerms, isNonlinear, totalEnergy } from '../../grid/ions.ts';
import { type Exterior, exteriorOf, readExterior } from '../field/exterior.ts';
import { fitField, readField, type SidedField, sidedField } from '../field/read.ts';
import type { Jumps } from '../stencil/stencils.ts';
import { normalParts } from './coulomb.ts';
import type { Domain } from './domain.ts';
import { wallTolerance } from './open-boundary.ts';

/** What a solve leaves on the grid. */
export interface NodalSolution {
  /** The reaction potential on the solute's nodes and the total on the solvent's, shell included. */
  readonly x: Float64Array;
  /** G's, from `coulombJumps`. */
  readonly jumps: Jumps;
  /** The total potential at the crossings. Default: fitted to the solvent's nodes. */
  readonly outside?: Float64Array;
  /** At the charges. Default: read from `x`. */
  readonly reactionPotentials?: Float64Array;
  readonly convergence: Convergence;
  readonly details?: Solution['details'];
}

async function reactionAt(
  job: Job,
  domain: Domain,
  field: SidedField,
  charges: Charges,
): Promise<Float64Array> {
  const unseen = async ({ length }: Float64Array): Promise<Samples> => ({
    isReaction: new Uint8Array(length / 3),
    potentials: new Float64Array(length / 3),
    gradients: new Float64Array(0),
  });
  const options = { gradients: false, classify: async () => SOLUTE, beyond: unseen };
  const { isReaction, potentials } = await readField(job, field, charges.positions, options);
  const lost = isReaction.findIndex((side, index) => side === SOLVENT && charges.charges[index] !== 0);
  if (lost < 0) return potentials;
  const what =
    charges.positions === domain.molecule.positions
      ? describeAtom(domain.molecule, lost)
      : `the charge at ${pointAt(charges.positions, lost).join(', ')}`;
  throw new InputError(
    `${what} falls between the nodes of a grid of ${domain.grid.spacing} Å; use a smaller --spacing, or --min-radius`,
  );
}

/** The solution of any sharp grid scheme. */
export class SharpSolution implements Solution {
  readonly energy: number;
  readonly energyTerms?: EnergyTerms;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
  readonly reactionPotentials: Float64Array;
  readonly field: SidedField;
  readonly #job: Job;
  readonly #domain: Domain;
  readonly #jumps: Jumps;
  readonly #arena: Arena;
  #exterior: Exterior | undefined;

  /** It takes over all that `arena` holds, the arrays of `nodal` among it. */
  static async create(
    job: Job,
    arena: Arena,
    domain: Domain,
    charges: Charges,
    nodal: NodalSolution,
  ): Promise<SharpSolution> {
    const { grid, cut, surface } = domain;
    const bare = sidedField(grid, cut, nodal.x);
    const outside = arena.share(
      nodal.outside ?? (await fitField(job, bare, surface.crossings.positions, SOLVENT, false)).potentials,
    );
    const inside = arena.f64(cut.count);
    for (let at = 0; at < cut.count; at++) inside[at] = outside[at] - nodal.jumps.values[at];
    const field = { ...bare, inside, outside };
    const reactionPotentials = nodal.reactionPotentials ?? (await reactionAt(job, domain, field, charges));
    return new SharpSolution(job, arena, domain, charges, { ...nodal, field, reactionPotentials });
  }

  private constructor(
    job: Job,
    arena: Arena,
    domain: Domain,
    { charges }: Charges,
    parts: NodalSolution & { field: SidedField; reactionPotentials: Float64Array },
  ) {
    const { grid, model, system, margin } = domain;
    const { reason, iterations, residual } = parts.convergence;
    this.#job = job;
    this.#domain = domain;
    this.#jumps = parts.jumps;
    this.field = parts.field;
    this.reactionPotentials = parts.reactionPotentials;
    this.convergence = { reason, iterations, residual };
    this.details = { grid: grid.size, nodes: nodeCount(grid), margin, ...parts.details };
    this.energy = chargingEnergy(charges, parts.reactionPotentials);
    if (isNonlinear(model)) {
      const ions = { model, screening: system.diagonal };
      this.energyTerms = freeEnergyTerms(job, ions, parts.x, this.energy, grid.spacing);
      this.energy = totalEnergy(this.energyTerms);
    }
    this.#arena = arena.move();
  }

  /** The sources of the potential beyond the box. */
  get exterior(): Exterior {
    const { model, system } = this.#domain;
    const ions = { model, screening: system.diagonal };
    this.#exterior ??= exteriorOf(this.#job, this.#domain, ions, this.field.values);
    return this.#exterior;
  }

  sample(points: Float64Array, { gradients = false } = {}): Promise<Samples> {
    const { surface, precision } = this.#domain;
    const tolerance = wallTolerance(precision) / 10;
    return readField(this.#job, this.field, points, {
      gradients,
      classify: (near) => surface.classify(near),
      beyond: (far) => readExterior(this.#job, this.exterior, far, { tolerance, gradients }),
    });
  }

  /**
   * The gradient along the surface is the solvent's. The normal part is the solute's, carried across by the flux
   * condition: there it is the larger by the contrast, and has nodes to be read from even beside a crevice.
   */
  async surfaceValues(): Promise<SurfaceValues> {
    const { surface, model } = this.#domain;
    const { count, positions, normals } = surface.crossings;
    const { gradients } = await fitField(this.#job, this.field, positions, SOLVENT, true);
    const inside = await fitField(this.#job, this.field, positions, SOLUTE, true);
    const [inner, outer] = [
      normalParts(normals, inside.gradients, model.epsIn),
      normalParts(normals, gradients),
    ];
    const trust = model.epsOut / (model.epsIn + model.epsOut);
    for (let crossing = 0; crossing < count; crossing++) {
      const change =
        trust * ((inner[crossing] + this.#jumps.fluxes[crossing]) / model.epsOut - outer[crossing]);
      for (let at = 3 * crossing; at < 3 * crossing + 3; at++) gradients[at] += change * normals[at];
    }
    return { potentials: this.field.outside.slice(), gradients };
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
