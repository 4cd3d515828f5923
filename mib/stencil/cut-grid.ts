import { type Grid, nodeCount } from '../../core/geometry.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import type { CutGrid } from '../../core/parallel/generated/bindings.ts';
import type { Surface } from '../../core/surface.ts';
import { crossingNodes, OFF_GRID } from '../../grid/faces.ts';

export type { CutGrid };

/** One entry for each edge of a box whose ends differ in label, in any order. */
export interface CutEdges {
  /** The index in the box of the edge's lower node. */
  readonly nodes: Int32Array;
  readonly axes: Uint8Array;
  /** Distance of the crossing from the lower node, in spacings. */
  readonly fractions: Float64Array;
  /** x, y, z; unit length, from `SOLUTE` towards `SOLVENT`. */
  readonly normals: Float64Array;
}

/** Indexes the cut edges of a labelled box. Crossings keep their numbers. */
export function cutGrid(arena: Arena, grid: Grid, labels: Uint8Array, edges: CutEdges): CutGrid {
  const [nx, ny, nz] = grid.size;
  const { nodes } = edges;
  const count = nodes.length;
  const rowStarts = arena.i32(ny * nz + 1);
  for (let crossing = 0; crossing < count; crossing++) rowStarts[Math.floor(nodes[crossing] / nx)]++;
  for (let row = 0; row < ny * nz; row++) rowStarts[row + 1] += rowStarts[row];
  const order = arena.i32(count);
  for (let crossing = count - 1; crossing >= 0; crossing--)
    order[--rowStarts[Math.floor(nodes[crossing] / nx)]] = crossing;
  return {
    nx,
    ny,
    nz,
    count,
    spacing: grid.spacing,
    closedAxes: 0,
    labels: arena.share(labels),
    nodes: arena.share(nodes),
    axes: arena.share(edges.axes),
    fractions: arena.share(edges.fractions),
    normals: arena.share(edges.normals),
    rowStarts,
    order,
  };
}

/** A surface on a box of its lattice that holds all its cut edges. The result needs the surface to live. */
export async function cutBySurface(arena: Arena, grid: Grid, surface: Surface): Promise<CutGrid> {
  const labels = arena.u8(nodeCount(grid));
  await surface.label(grid, labels);
  const nodes = crossingNodes(surface, grid);
  if (nodes.includes(OFF_GRID)) throw new RangeError('the surface cuts an edge outside the box');
  return cutGrid(arena, grid, labels, { ...surface.crossings, nodes });
}
