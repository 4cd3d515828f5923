import type { Grid } from '../core/geometry.ts';

/** x, y, z of the nodes with these indices. */
export function nodePositions({ origin, spacing, size }: Grid, nodes: Int32Array): Float64Array {
  const positions = new Float64Array(3 * nodes.length);
  for (let index = 0; index < nodes.length; index++) {
    const row = Math.floor(nodes[index] / size[0]);
    const layer = Math.floor(row / size[1]);
    positions[3 * index] = origin[0] + spacing * (nodes[index] - row * size[0]);
    positions[3 * index + 1] = origin[1] + spacing * (row - layer * size[1]);
    positions[3 * index + 2] = origin[2] + spacing * layer;
  }
  return positions;
}
