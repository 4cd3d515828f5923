import { type Grid, nodePosition, type Vec3 } from '../../core/geometry.ts';
import { stridesOf } from '../../grid/seven-point.ts';
import type { SidedField } from '../../mib/field/read.ts';

export { nodePosition };

/** The papers' E1: the largest error at the nodes that have a neighbour across the surface. */
export function interfaceError(field: SidedField, exact: (point: Vec3, label: number) => number): number {
  const { cut, values } = field;
  const origin: Vec3 = [field.originX, field.originY, field.originZ];
  const grid: Grid = { origin, spacing: cut.spacing, size: [cut.nx, cut.ny, cut.nz] };
  const strides = stridesOf(grid);
  const nodes = new Set(
    [...cut.nodes].flatMap((node, crossing) => [node, node + strides[cut.axes[crossing]]]),
  );
  return [...nodes].reduce(
    (worst, node) =>
      Math.max(worst, Math.abs(values[node] - exact(nodePosition(grid, node), cut.labels[node]))),
    0,
  );
}
