// How finely the far field on a box's walls is found.
import type { Model } from '../../core/model.ts';

/** The walls hold about this share of a protein's energy in water. */
const LEAST_SHARE = 0.02;
/** Their share is otherwise about this many times that of all the solvent's field, εIn / (εOut − εIn). */
const SHARE_OF_FIELD = 1.5;
const TOLERANCES = { tightest: 1e-6, loosest: 3e-3 };

/** At the loosest tolerance, a block of lumped sources has a side of this share of the margin. */
const BLOCK_SHARE = 0.3;
/** And the potential on the walls is smooth over this many margins, since charges lie some way under the surface. */
const SMOOTHNESS = 1.5;

export interface WallDemand {
  readonly model: Model;
  /** The relative error in the energy that the walls and the iteration may add. */
  readonly precision: number;
  /** Å from the solute to the nearest wall. */
  readonly margin: number;
}

/** The relative error allowed of the potential on the walls: looser than the precision, as they hold little energy. */
export function wallTolerance({ model: { epsIn, epsOut }, precision }: Omit<WallDemand, 'margin'>): number {
  const share = Math.min(1, Math.max(LEAST_SHARE, (SHARE_OF_FIELD * epsIn) / Math.abs(epsOut - epsIn)));
  return Math.min(TOLERANCES.loosest, Math.max(TOLERANCES.tightest, precision / share));
}

/** Å. Lumping keeps a block's charge and dipole, so its error goes with the square of the side. */
export function blockSide(demand: WallDemand): number {
  return BLOCK_SHARE * demand.margin * Math.sqrt(wallTolerance(demand) / TOLERANCES.loosest);
}

/** Å, as `setShell` takes it. Its cubics have an error that goes with the fourth power. */
export function smoothLength(demand: WallDemand): number {
  return SMOOTHNESS * demand.margin * (wallTolerance(demand) / TOLERANCES.loosest) ** 0.25;
}
