import type { Job } from '../../../core/job.ts';
import { cavityCount, type Mesh, type Surface } from '../../../core/surface.ts';
import { coordinates, counted, percent } from '../../../core/text.ts';
import { type Fidelity, fidelityOf } from '../../../eses/mesh/fidelity.ts';
import type { MeshInspection } from '../../../eses/mesh/inspect.ts';
import { type SelfIntersections, selfIntersections } from '../../../eses/mesh/intersections.ts';
import { normalsFit } from '../../../eses/mesh/measure.ts';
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

export interface SurfaceQuality extends TriangleQuality, Fidelity, SelfIntersections {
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

/** Holds at most `most` triangles and vertices against the exact surface, and measures all. */
export async function qualityOf(
  job: Job,
  mesh: Mesh,
  inspection: MeshInspection,
  reference: Surface,
  { most, isMarched }: { readonly most: number; readonly isMarched: boolean },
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
    ...(await selfIntersections(job, mesh, isMarched)),
  };
}

/** A mesh that is further off in area, or half as much again in volume, is another surface, or far too coarse. */
const LARGEST_ERROR = 0.05;

/** What would spoil a solve on a mesh's triangles, though it is closed. */
export function cautionsOf(mesh: Mesh, quality: SurfaceQuality, isGiven: boolean): string[] {
  const { slivers, turned, areaError, volumeError, selfIntersections: pairs, intersectionAt = [] } = quality;
  const wayOut = isGiven ? 'check its probe, radii and density' : 'use a smaller --spacing';
  const cautions = [
    slivers.withoutArea > 0 && `the mesh has ${counted(slivers.withoutArea, 'triangle')} of no area`,
    turned.count > 0 &&
      `the mesh has ${counted(turned.count, 'triangle')} turned by more than ${turned.aboveDegrees}° from the exact surface`,
    isGiven && !normalsFit(mesh) && "the mesh's normals do not fit its triangles",
    pairs > 0 &&
      `the mesh passes through itself in ${counted(pairs, 'pair')} of triangles, one at ${coordinates(intersectionAt)}`,
    Math.max(Math.abs(areaError), Math.abs(volumeError) / 1.5) > LARGEST_ERROR &&
      `the mesh is ${percent(areaError)} off the exact surface in area and ${percent(volumeError)} in volume; ${wayOut}`,
  ];
  return cautions.filter((each) => each !== false);
}
