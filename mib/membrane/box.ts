import { InputError } from '../../core/errors.ts';
import { type Bounds, type Grid, gridAround, type Lattice } from '../../core/geometry.ts';
import type { Membrane } from '../../core/model.ts';

/** Å of solvent, or of membrane, around the molecule. */
export const MEMBRANE_MARGIN = 12;
/** The side walls lie inside the outermost nodes, and stencils reach into the solvent. */
const SPARE_NODES = 2;
const LEAST_NODES = 4;

/** The box around a molecule and the thickness of its membrane. */
export function membraneBox(
  { lattice, bounds: { min, max } }: { readonly lattice: Lattice; readonly bounds: Bounds },
  { zMin, zMax, poreAxis }: Membrane,
  margin = MEMBRANE_MARGIN,
): Grid {
  const [x, y] = poreAxis ?? min;
  const bounds: Bounds = {
    min: [Math.min(min[0], x), Math.min(min[1], y), Math.min(min[2], zMin)],
    max: [Math.max(max[0], x), Math.max(max[1], y), Math.max(max[2], zMax)],
  };
  const { spacing } = lattice;
  return gridAround(lattice, bounds, Math.max(margin + SPARE_NODES * spacing, LEAST_NODES * spacing));
}

export function requireResolved({ zMin, zMax }: Membrane, spacing: number): void {
  if (zMax - zMin > 2 * spacing) return;
  throw new InputError(
    `a membrane from ${zMin} to ${zMax} Å is too thin for a grid of ${spacing} Å; use a smaller --spacing`,
  );
}
