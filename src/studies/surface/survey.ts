// One mesh, ours or a given one, held against the exact surface.
import { InputError } from '../../../core/errors.ts';
import { type Grid, gridAround } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import { cavityCount, type Mesh, type Surface } from '../../../core/surface.ts';
import { counted } from '../../../core/text.ts';
import { inspectMesh, type MeshInspection, type MeshPiece } from '../../../eses/mesh/inspect.ts';
import { type TriangleQuality, triangleQuality } from '../../../eses/mesh/quality.ts';
import { estimateCrossings, estimateSurfaceBytes, type Shape } from '../../../eses/shape.ts';
import { esesGrid } from '../../../formats/mesh/eses.ts';
import { readInspectedMesh } from '../../io/read-mesh.ts';
import type { Solute } from '../../solute/solute.ts';
import { memoryBudget, requireMemory } from '../../solvers/memory.ts';
import type { MeshChoice, SurfaceRequest } from './options.ts';
import { cautionsOf, qualityOf, referenceSpacing, type SurfaceQuality } from './quality.ts';

export type SurfacePiece = Omit<MeshPiece, 'vertex'>;

export interface MeshFindings {
  /** Null for a given mesh. `crossings` is null for the minimal surface too. */
  readonly spacing: number | null;
  /** Å² and Å³: from the weighted crossings, or else of the mesh's flat triangles. */
  readonly area: number;
  readonly volume: number;
  /** Cavities included. */
  readonly components: number;
  readonly cavities: number;
  readonly crossings: number | null;
  /** Each component, by falling area. */
  readonly pieces: readonly SurfacePiece[];
  /** After the improvement, if that was asked for. */
  readonly mesh: Omit<MeshInspection, 'pieces'> & { readonly file: string | null };
  readonly quality: SurfaceQuality;
  /** The triangles before the improvement. */
  readonly unimproved?: TriangleQuality & { readonly triangles: number };
  /** Å², in the order of the atoms. */
  readonly atomAreas?: readonly number[];
  /** What fails no check, but would spoil a solve on these triangles. */
  readonly cautions: readonly string[];
}

export interface Survey extends Disposable {
  readonly findings: MeshFindings;
  readonly mesh: Mesh;
  readonly inspection: MeshInspection;
  /** The exact surface on the chosen lattice. */
  readonly sampled: Surface;
}

/** The mesh and its analysis, for each vertex; and the improvement's tables. */
const MESH_BYTES = 330;
const IMPROVEMENT_BYTES = 300;
/** Our vertices are exact and our triangles alike, so a sample tells all. A given mesh is checked whole. */
const OWN_MESH_SAMPLE = 5000;
/** Å around the molecule in the grid files, unless a margin is given. */
const GRID_MARGIN = 2;
/** A lattice this near to the reference spacing is its own reference. */
const NEAR_ENOUGH = 1.25;

/** The box that the grid files cover. With a `margin` it is the ESES program's, and sets the lattice. */
export function gridOf(
  solute: Solute,
  { bounds }: Pick<Shape, 'bounds'>,
  spacing: number,
  margin?: number,
): Grid {
  return margin === undefined
    ? gridAround(solute.lattice(spacing), bounds, GRID_MARGIN)
    : esesGrid(bounds, spacing, margin);
}

/** `surface` itself if it is fine enough, or if a finer one would not fit. */
async function referenceFor(
  solute: Solute,
  shape: Shape,
  surface: Surface,
  usedBytes: number,
  arena: Arena,
): Promise<Surface> {
  const spacing = referenceSpacing(shape.estimatedArea);
  if (surface.lattice.spacing <= NEAR_ENOUGH * spacing) return surface;
  if (usedBytes + estimateSurfaceBytes(shape.estimatedArea, spacing) <= memoryBudget(solute.job))
    return arena.own(await solute.sample(solute.lattice(spacing)));
  solute.job.warn(
    `the converged area and volume need a grid of ${spacing} Å, which does not fit in memory; this grid's stand in`,
  );
  return surface;
}

/** Weighted crossings measure a small cavity far better than its flat triangles do. */
function piecesOf({ pieces }: MeshInspection, own: Surface | undefined): SurfacePiece[] {
  return pieces
    .map(({ vertex, ...piece }) => {
      const { area, volume } = own?.components[own.crossings.components[vertex]] ?? piece;
      return { ...piece, area, volume };
    })
    .sort((a, b) => b.area - a.area);
}

async function improved(
  job: Job,
  mesh: Mesh,
  { faults: [fault] }: MeshInspection,
  surface: Surface,
  file?: string,
): Promise<Mesh> {
  if (fault) throw new InputError(`cannot be improved, because ${fault.message}`, { file });
  return await (await import('../../../eses/mesh/improve.ts')).improveMesh(job, mesh, surface);
}

function warnOfOtherCavities(job: Job, cavities: number, { converged }: SurfaceQuality): void {
  if (cavities > 0 || converged.cavities === 0) return;
  const exact = counted(converged.cavities, 'cavity', 'cavities');
  job.warn(`the mesh has no cavity and the exact surface has ${exact}; compare them with --cavities fill`);
}

export async function surveyMesh(
  solute: Solute,
  { spacing, file }: MeshChoice,
  options: SurfaceRequest,
): Promise<Survey> {
  const { job } = solute;
  const { margin, improve, minimal } = options;
  const read = file === undefined ? undefined : await readInspectedMesh(job, file);
  using arena = new Arena();
  const shape = await solute.shape();
  const vertexBytes = read ? 0 : MESH_BYTES + (improve ? IMPROVEMENT_BYTES : 0);
  const bytesAt = (each: number): number =>
    shape.bytes +
    estimateSurfaceBytes(shape.estimatedArea, each) +
    vertexBytes * estimateCrossings(shape.estimatedArea, each);
  requireMemory(job, bytesAt, spacing);
  const lattice = margin === undefined ? solute.lattice(spacing) : gridOf(solute, shape, spacing, margin);
  const sampled = arena.own(await solute.sample(lattice));
  const reference = await referenceFor(solute, shape, sampled, bytesAt(spacing), arena);

  const given = minimal ? await (await import('./minimal.ts')).minimalMesh(solute, spacing) : read?.mesh;
  job.report({ stage: 'measuring the mesh' });
  const first = given ?? (await sampled.mesh());
  const firstInspection = read?.inspection ?? (await inspectMesh(job, first));
  const mesh = improve ? await improved(job, first, firstInspection, sampled, file) : first;
  const inspection = improve ? await inspectMesh(job, mesh) : firstInspection;
  const effort = { most: given ? Infinity : OWN_MESH_SAMPLE, isMarched: !given && !improve };
  const quality = await qualityOf(job, mesh, inspection, reference, effort);
  const pieces = given ? piecesOf(inspection, undefined) : piecesOf(firstInspection, sampled);
  if (read) warnOfOtherCavities(job, cavityCount(pieces), quality);

  const { pieces: _, ...summary } = inspection;
  const { area, volume } = given ? inspection : sampled;
  const findings = {
    spacing: read ? null : spacing,
    area,
    volume,
    components: pieces.length,
    cavities: cavityCount(pieces),
    crossings: given ? null : sampled.crossings.count,
    pieces,
    mesh: { file: file ?? null, ...summary },
    quality,
    unimproved: improve
      ? { triangles: firstInspection.triangles, ...(await triangleQuality(job, first)) }
      : undefined,
    atomAreas: options.atomAreas ? [...(await sampled.atomAreas())] : undefined,
    cautions: minimal ? [] : cautionsOf(mesh, quality, read !== undefined),
  };
  return arena.moveInto({ findings, mesh, inspection, sampled });
}
