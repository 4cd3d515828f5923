import { type Grid, gridOffset } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import type { Model } from '../core/model.ts';
import { SOLUTE, type Surface } from '../core/surface.ts';
import { type SevenPoint, stridesOf } from './seven-point.ts';

export type Permittivities = Pick<Model, 'epsIn' | 'epsOut'>;

/** Marks a crossing whose edge is not in the grid. */
export const OFF_GRID = -1;

/** The index in `grid` of the lower node of each crossing's edge. */
export function crossingNodes(
  { crossings, lattice }: Pick<Surface, 'crossings' | 'lattice'>,
  grid: Grid,
): Int32Array {
  const { count, nodes, axes } = crossings;
  const offset = gridOffset(grid, lattice);
  const strides = stridesOf(grid);
  const indices = new Int32Array(count);
  for (let crossing = 0; crossing < count; crossing++) {
    for (let axis = 0; axis < 3; axis++) {
      const step = nodes[3 * crossing + axis] - offset[axis];
      if (step < 0 || step >= grid.size[axis] - (axis === axes[crossing] ? 1 : 0)) {
        indices[crossing] = OFF_GRID;
        break;
      }
      indices[crossing] += step * strides[axis];
    }
  }
  return indices;
}

/** Sets `out` to `inside` on the solute's nodes and to `outside` on the solvent's. */
export function fillByLabel(
  job: Job,
  { size }: Grid,
  labels: Uint8Array,
  [inside, outside]: readonly [inside: number, outside: number],
  out: Float32Array,
): void {
  job.run.fillByLabel(size[2], size[0] * size[1], labels, inside, outside, out);
}

/** The permittivity of an edge whose share `insideShare` lies in the solute: the two parts in series. */
export function harmonicMean({ epsIn, epsOut }: Permittivities, insideShare: number): number {
  return (epsIn * epsOut) / (insideShare * epsOut + (1 - insideShare) * epsIn);
}

/** Fills the faces of `system` with each side's permittivity, and cut edges with the harmonic mean. */
export function setHarmonicFaces(
  job: Job,
  { grid, faces }: SevenPoint,
  surface: Pick<Surface, 'crossings' | 'lattice'>,
  labels: Uint8Array,
  permittivities: Permittivities,
): void {
  for (const values of faces)
    fillByLabel(job, grid, labels, [permittivities.epsIn, permittivities.epsOut], values);
  const { count, axes, fractions, lowerLabels } = surface.crossings;
  const nodes = crossingNodes(surface, grid);
  for (let crossing = 0; crossing < count; crossing++) {
    if (nodes[crossing] === OFF_GRID) continue;
    const insideShare = lowerLabels[crossing] === SOLUTE ? fractions[crossing] : 1 - fractions[crossing];
    faces[axes[crossing]][nodes[crossing]] = harmonicMean(permittivities, insideShare);
  }
}
