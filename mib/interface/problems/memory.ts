import { MULTIGRID_BYTES_PER_NODE } from '../../../grid/multigrid/multigrid.ts';
import { SEVEN_POINT_BYTES_PER_NODE } from '../../../grid/seven-point.ts';
import type { BoxGrid } from '../geometry/box-grid.ts';
import type { Settings } from './solve.ts';

/** The coefficient, ten vectors of the iteration, and the cycle's input and gains. */
const VECTOR_BYTES = 12 * 8 + 4;
const CYCLE_BYTES = SEVEN_POINT_BYTES_PER_NODE + MULTIGRID_BYTES_PER_NODE;
/** In two dimensions the cycle works on three layers, with vectors of its own. */
const FLAT_CYCLE_BYTES = 3 * (CYCLE_BYTES + 16);
const STORED_ROW_BYTES = 200;
/** For each crossing and each unit of the order: its finished stencils, and what they are built from. */
const STENCIL_BYTES = 400;
const CLOSURE_BYTES = 2000;

export interface Footprint {
  /** In the memory that kernels address. */
  readonly shared: number;
  readonly total: number;
}

/** About how many bytes a solve takes. */
export function footprintOf(
  { nodeCount, dimension }: Pick<BoxGrid, 'nodeCount' | 'dimension'>,
  crossingCount: number,
  components: number,
  { order, gradients }: Settings,
): Footprint {
  const unknowns = components * nodeCount;
  const stencils = components * crossingCount * order;
  const rows = components > 1 ? STORED_ROW_BYTES : 0;
  const shared =
    unknowns * (VECTOR_BYTES + (dimension === 2 ? FLAT_CYCLE_BYTES : CYCLE_BYTES) + rows) +
    stencils * STENCIL_BYTES;
  const result = 8 * (1 + (gradients ? dimension : 0));
  return { shared, total: shared + unknowns * (result + rows) + stencils * CLOSURE_BYTES };
}
