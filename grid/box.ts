import { InputError } from '../core/errors.ts';
import { type Bounds, type Grid, gridAround, type Lattice } from '../core/geometry.ts';
import type { Model } from '../core/model.ts';
import type { SolverSettings } from '../core/solution.ts';

/** Interface stencils reach this many nodes into the solvent. */
const LEAST_NODES = 4;
/** Å. Nearer than this, single atoms show in the boundary values. */
const LEAST_MARGIN = 3;
/** The relative error in the energy of a box that touches the solute, as a multiple of epsIn / epsOut. */
const ERROR_AT_CONTACT = 0.03;

/**
 * The margin, Å, at which the boundary values cost about `precision`. They miss the solute's own
 * polarisation, a dipole's field that falls with the cube of the distance and is screened both ways.
 */
export function chooseMargin({ min, max }: Bounds, model: Model, precision: number): number {
  const radius = Math.cbrt((max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2])) / 2;
  const errorAt = (margin: number): number =>
    ERROR_AT_CONTACT *
    Math.min(1, model.epsIn / model.epsOut) *
    (radius / (radius + margin)) ** 3 *
    Math.exp(-2 * model.kappa * margin);
  let margin = LEAST_MARGIN;
  while (errorAt(margin) > precision && margin < 4 * radius) margin *= 1.1;
  return margin + (model.kappa > 0 ? model.stern : 0);
}

/** The box of `lattice` on which to solve for a solute within `bounds`. */
export function chooseBox(
  { lattice, bounds }: { readonly lattice: Lattice; readonly bounds: Bounds },
  model: Model,
  { margin, precision }: SolverSettings,
): Grid {
  if (margin !== undefined && model.kappa > 0 && margin < model.stern)
    throw new InputError(
      `a margin of ${margin} Å ends inside the ion-exclusion layer of ${model.stern} Å; use a larger --margin`,
    );
  const wanted = margin ?? chooseMargin(bounds, model, precision);
  return gridAround(lattice, bounds, Math.max(wanted, LEAST_NODES * lattice.spacing));
}
