import type { Job } from '../../../core/job.ts';
import type { Mesh, Surface } from '../../../core/surface.ts';
import { type Fidelity, fidelityOf } from '../../../eses/mesh/fidelity.ts';
import type { MeshInspection } from '../../../eses/mesh/inspect.ts';
import { type TriangleQuality, triangleQuality } from '../../../eses/mesh/quality.ts';
import { type PatchAreas, patchAreas } from '../../../eses/patches.ts';
import { estimateCrossings } from '../../../eses/shape.ts';

/** With this many crossings, and no coarser than `COARSEST_REFERENCE` Å, area and volume are good to about 0.1%. */
const REFERENCE_CROSSINGS = 40_000;
const COARSEST_REFERENCE = 0.5;

/** The exact surface's measures, from the weighted crossings of a lattice that is fine enough. */
export interface Converged {
  readonly spacing: number;
  readonly area: number;
  readonly volume: number;
  readonly components: number;
  readonly cavities: number;
}

export interface SurfaceQuality extends TriangleQuality, Fidelity {
  readonly converged: Converged;
  /** Of the flat triangles, relative to the converged values. */
  readonly areaError: number;
  readonly volumeError: number;
  /** The handles of all components; null unless the mesh is watertight. */
  readonly genus: number | null;
  /** Of the converged surface. */
  readonly patchAreas: PatchAreas;
}

/** The coarsest spacing, in two digits, that gives converged measures for a surface of `area` Å². */
export function referenceSpacing(area: number): number {
  const spacing = Math.sqrt(estimateCrossings(area, 1) / REFERENCE_CROSSINGS);
  return Math.min(COARSEST_REFERENCE, Number(spacing.toPrecision(2)));
}

export function cavityCount(components: readonly { readonly cavity: boolean }[]): number {
  return components.filter(({ cavity }) => cavity).length;
}

/** Holds at most `most` triangles and vertices against the exact surface, and measures all. */
export async function qualityOf(
  job: Job,
  mesh: Mesh,
  inspection: MeshInspection,
  reference: Surface,
  most: number,
): Promise<SurfaceQuality> {
  const { lattice, area, volume, components } = reference;
  return {
    converged: {
      spacing: lattice.spacing,
      area,
      volume,
      components: components.length,
      cavities: cavityCount(components),
    },
    areaError: inspection.area / area - 1,
    volumeError: inspection.volume / volume - 1,
    genus: inspection.watertight ? inspection.pieces.reduce((sum, { genus }) => sum + (genus ?? 0), 0) : null,
    patchAreas: patchAreas(reference),
    ...(await triangleQuality(job, mesh)),
    ...(await fidelityOf(job, mesh, reference, most)),
  };
}
