import { type Grid, vec3 } from '../../../core/geometry.ts';
import { SOLUTE, type Surface } from '../../../core/surface.ts';
import { crossingNodes, OFF_GRID } from '../../../grid/faces.ts';
import { BoxGrid } from './box-grid.ts';
import type { Crossing, Partition } from './partition.ts';

/** The solute as region 0 and the solvent as region 1. Crossings in the box keep the surface's order. */
export function partitionBySurface(grid: Grid, surface: Surface, surfaceLabels: Uint8Array): Partition {
  const { axes, fractions, normals, lowerLabels } = surface.crossings;
  const crossings: Crossing[] = [];
  crossingNodes(surface, grid).forEach((node, index) => {
    if (node === OFF_GRID) return;
    const leaves = lowerLabels[index] === SOLUTE;
    const normal = vec3((axis) => (leaves ? 1 : -1) * normals[3 * index + axis]);
    crossings.push({
      node,
      axis: axes[index],
      fraction: fractions[index],
      regions: leaves ? [0, 1] : [1, 0],
      normal,
    });
  });
  const labels = new Uint8Array(surfaceLabels.length);
  for (let node = 0; node < labels.length; node++) labels[node] = surfaceLabels[node] === SOLUTE ? 0 : 1;
  return { grid: BoxGrid.from(grid), labels, crossings };
}
