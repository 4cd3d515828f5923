import { type Bounds, nodeCount } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import type { SolverSettings } from '../../core/solution.ts';
import { isNonlinear } from '../../grid/ions.ts';
import { MULTIGRID_BYTES_PER_NODE } from '../../grid/multigrid/multigrid.ts';
import { NEWTON_BYTES_PER_NODE } from '../../grid/newton.ts';
import { SEVEN_POINT_BYTES_PER_NODE } from '../../grid/seven-point.ts';
import { OPERATOR_BYTES } from '../stencil/operator.ts';
import { STENCIL_BYTES } from '../stencil/stencils.ts';
import { openBox } from './box.ts';

/** The label, the solution, the right side and BiCGStab's six vectors. */
const VECTOR_BYTES_PER_NODE = 1 + 8 * 8;
/** The surface, the jumps and the treecode's sum for them, in and out of the shared memory. */
const SHARED_BYTES_PER_CROSSING = 300;

export interface SoluteSize {
  readonly bounds: Bounds;
  readonly spacing: number;
  readonly crossings: number;
}

/** Bytes that the surface, a MIB plan and one solve take together at their peak. */
export function mibMemory(
  { bounds, spacing, crossings }: SoluteSize,
  model: Model,
  settings: SolverSettings,
): number {
  const nodes = nodeCount(openBox({ bounds, lattice: { origin: bounds.min, spacing } }, model, settings));
  const perNode =
    SEVEN_POINT_BYTES_PER_NODE +
    MULTIGRID_BYTES_PER_NODE +
    VECTOR_BYTES_PER_NODE +
    (isNonlinear(model) ? NEWTON_BYTES_PER_NODE : 0);
  return perNode * nodes + (STENCIL_BYTES + OPERATOR_BYTES + SHARED_BYTES_PER_CROSSING) * crossings;
}
