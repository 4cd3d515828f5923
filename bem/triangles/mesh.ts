import { type Component, cavityCount, type Mesh, type Surface } from '../../core/surface.ts';

/** A closed mesh, with the pieces that it falls into. */
export interface Triangulation extends Mesh {
  readonly components: readonly Component[];
  /** Each triangle's index into `components`. */
  readonly triangleComponents: Int32Array;
  /** Å: that of the lattice whose marching cubes would give as many triangles. */
  readonly spacing: number;
}

/**
 * Spacings. Points that are closer count as this far apart: single precision loses the kernels below it, and the
 * triangles that come so close are slivers of little weight.
 */
export const CLOSEST_PAIR = 0.1;

/** The marching-cubes mesh of the surface's own lattice. */
export async function triangulationOf(surface: Surface): Promise<Triangulation> {
  const mesh = await surface.mesh();
  const triangleComponents = new Int32Array(mesh.triangles.length / 3).map(
    (_, triangle) => surface.crossings.components[mesh.triangles[3 * triangle]],
  );
  return { ...mesh, components: surface.components, triangleComponents, spacing: surface.lattice.spacing };
}

export function meshDetails({ triangles, components }: Triangulation): {
  triangles: number;
  cavities: number;
} {
  return { triangles: triangles.length / 3, cavities: cavityCount(components) };
}
