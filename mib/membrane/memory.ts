import { nodeCount } from '../../core/geometry.ts';
import type { Membrane } from '../../core/model.ts';
import type { SoluteSize } from '../solver/memory.ts';
import { OPERATOR_BYTES } from '../stencil/operator.ts';
import { STENCIL_BYTES } from '../stencil/stencils.ts';
import { membraneBox } from './box.ts';

/** The matrix, multigrid, BiCGStab, Newton's vectors and the flood of the membrane. */
export const MEMBRANE_BYTES_PER_NODE = 135;
/** The molecule's surface, its join with the slab, and the jumps. */
const JOINED_BYTES_PER_CROSSING = 550;

/** Bytes that a solve in a membrane takes at its peak. */
export function membraneMemory(
  { bounds, spacing, crossings }: SoluteSize,
  membrane: Membrane,
  margin: number | undefined,
  perNode = MEMBRANE_BYTES_PER_NODE,
): number {
  const grid = membraneBox({ bounds, lattice: { origin: bounds.min, spacing } }, membrane, margin);
  const withFaces = crossings + 2 * grid.size[0] * grid.size[1];
  return perNode * nodeCount(grid) + (STENCIL_BYTES + OPERATOR_BYTES + JOINED_BYTES_PER_CROSSING) * withFaces;
}
