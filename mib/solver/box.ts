import type { Bounds, Grid, Lattice } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import type { SolverSettings } from '../../core/solution.ts';
import { chooseBox } from '../../grid/box.ts';
import { isNonlinear } from '../../grid/ions.ts';

/** Å of solvent beyond the ion-free region. The walls take the solution's own far field, so they can be near. */
const OPEN_MARGIN = 3;

/** The box of a solver whose walls are open (see open-boundary.ts). */
export function openBox(
  solute: { readonly lattice: Lattice; readonly bounds: Bounds },
  model: Model,
  settings: SolverSettings,
): Grid {
  if (isNonlinear(model)) return chooseBox(solute, model, settings);
  const margin = settings.margin ?? OPEN_MARGIN + (model.kappa > 0 ? model.stern : 0);
  return chooseBox(solute, model, { ...settings, margin });
}
