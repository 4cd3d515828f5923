import type { Arena } from '../../core/parallel/arena.ts';
import { SOLVENT } from '../../core/surface.ts';
import { stridesOf } from '../../grid/seven-point.ts';
import type { Domain } from './domain.ts';

/** The least share of a cell that a node stands for, however many of its edges are cut short. */
const LEAST_CELL = 0.1;

/**
 * The screening, weighted by the solvent that each node stands for in a scheme whose rows end on the surface.
 * With whole cells the nodes nearest the surface, where ions are densest, would count for more than they did in the solve.
 */
export function cutCellScreening(arena: Arena, { grid, cut, system }: Domain): Float32Array {
  const screening = arena.copy(system.diagonal);
  const strides = stridesOf(grid);
  for (let crossing = 0; crossing < cut.count; crossing++) {
    const [axis, lower, fraction] = [cut.axes[crossing], cut.nodes[crossing], cut.fractions[crossing]];
    const [node, arm] =
      cut.labels[lower] === SOLVENT ? [lower, fraction] : [lower + strides[axis], 1 - fraction];
    const gain = (arm - 0.5) * cut.normals[3 * crossing + axis] ** 2;
    screening[node] = Math.max(
      LEAST_CELL * system.diagonal[node],
      screening[node] + gain * system.diagonal[node],
    );
  }
  return screening;
}
