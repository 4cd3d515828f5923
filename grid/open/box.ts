import { type Bounds, type Grid, type Lattice, nodeCount } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import type { SolverSettings } from '../../core/solution.ts';
import { chooseBox } from '../box.ts';
import { isNonlinear } from '../ions.ts';

/** Å of solvent beyond the ion-free region. The walls take the solution's own far field, so they can be near. */
const OPEN_MARGIN = 3;
/** The dense part of an ion cloud must lie in the box: this many Debye lengths, kept between two sizes in Å. */
const NONLINEAR_DEPTH = 0.4;
const LEAST_NONLINEAR_MARGIN = 4;
const MOST_NONLINEAR_MARGIN = 15;

/** The box of a solver whose walls are open (see walls.ts). */
export function openBox(
  solute: { readonly lattice: Lattice; readonly bounds: Bounds },
  model: Model,
  settings: SolverSettings,
): Grid {
  const solvent = isNonlinear(model)
    ? Math.max(LEAST_NONLINEAR_MARGIN, Math.min(MOST_NONLINEAR_MARGIN, NONLINEAR_DEPTH / model.kappa))
    : OPEN_MARGIN;
  const margin = settings.margin ?? solvent + (model.kappa > 0 ? model.stern : 0);
  return chooseBox(solute, model, { ...settings, margin });
}

/** How many nodes that box has, before its lattice is placed. */
export function openBoxNodes(
  { bounds, spacing }: { readonly bounds: Bounds; readonly spacing: number },
  model: Model,
  settings: SolverSettings,
): number {
  return nodeCount(openBox({ bounds, lattice: { origin: bounds.min, spacing } }, model, settings));
}
