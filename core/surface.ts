import type { Bounds, Grid, Lattice } from './geometry.ts';

/** A node's label. A node on the surface is solvent. */
export const SOLVENT = 0;
export const SOLUTE = 1;

/** Fills the unused places among a point's three contacts. */
export const NO_ATOM = -1;

/** Points on the exact surface. */
export interface SurfacePoints {
  readonly count: number;
  /** x, y, z, Å. */
  readonly positions: Float64Array;
  /** x, y, z; unit length, towards the solvent. */
  readonly normals: Float64Array;
  /** Three a point: the atoms that the probe touches. One on a convex patch, two on a torus, three on a concave one. */
  readonly contacts: Int32Array;
}

/** Where the surface cuts the lattice: one crossing on each edge whose ends differ in label, and no other. */
export interface Crossings extends SurfacePoints {
  /** i, j, k of the edge's lower node on the surface's lattice; they may be negative. */
  readonly nodes: Int32Array;
  /** 0, 1 or 2: the edge runs from its lower node along x, y or z. */
  readonly axes: Uint8Array;
  /** The lower node's label. */
  readonly lowerLabels: Uint8Array;
  /** Distance from the lower node, in spacings, 0 to 1. */
  readonly fractions: Float64Array;
  /** Å²: the sum of weight × f over the crossings integrates a smooth f over the surface. */
  readonly weights: Float64Array;
  /** Index into `Surface.components`. */
  readonly components: Int32Array;
}

/** One closed, connected piece of the surface. */
export interface Component {
  /** Å². */
  readonly area: number;
  /** The space that it encloses, Å³; positive for a cavity too. */
  readonly volume: number;
  /** Whether solvent lies just inside it. */
  readonly cavity: boolean;
  /** The innermost component that encloses this one, or -1. */
  readonly enclosedBy: number;
}

/** Which points of a surface belong to which of its closed pieces. */
export interface Pieces {
  readonly crossings: Pick<Crossings, 'positions' | 'normals' | 'components'>;
  readonly components: readonly Component[];
}

/** Triangles run counterclockwise as seen from the solvent. */
export interface Mesh {
  /** x, y, z of each vertex, Å. */
  readonly positions: Float64Array;
  /** x, y, z of each vertex; unit length, towards the solvent. */
  readonly normals: Float64Array;
  /** Three vertices each. */
  readonly triangles: Uint32Array;
}

export interface Projection extends SurfacePoints {
  /** From each point to its projection, Å: negative in the solute. */
  readonly distances: Float64Array;
}

/** Some of a surface's crossings on one lattice. Its mesh is open where it ends, and its components are its own. */
export type Patch = Pick<Surface, 'lattice' | 'crossings' | 'mesh'>;

/** The space within `reach` Å of some points. */
export interface Region {
  readonly reach: number;
  /** From each x, y, z of `points` to the nearest of those, Å, or `within` if that is less. */
  distancesTo(points: Float64Array, within: number): Promise<Float64Array>;
}

/** One lattice of a graded surface. At any place the shares of all tiers add up to 1. */
export interface Tier {
  readonly patch: Patch;
  /** How much of its weight each crossing keeps, and how much it leaves to finer tiers. */
  readonly shares: Float64Array;
  readonly ceded: Float64Array;
}

/**
 * A solute's boundary as one lattice sees it. Its size follows the area, not the box.
 * The crossings lie in the shared memory and end with the surface; the methods return the caller's own arrays.
 */
export interface Surface extends Disposable {
  readonly lattice: Lattice;
  /** Holds the whole solute. */
  readonly bounds: Bounds;
  /** The mesh that was sampled, if it was not the atoms' exact surface. It then stands for that surface below. */
  readonly givenMesh?: Mesh;
  readonly crossings: Crossings;
  readonly components: readonly Component[];
  /** Of all components, Å². */
  readonly area: number;
  /** Of the solute, Å³. */
  readonly volume: number;
  /** Writes `SOLUTE` or `SOLVENT` for each node of `grid`, any box of the lattice, into a shared array. */
  label(grid: Grid, labels: Uint8Array): Promise<void>;
  /** The closed marching-cubes mesh whose vertex n is crossing n. */
  mesh(): Promise<Mesh>;
  /** Each atom's share of the area, Å². */
  atomAreas(): Promise<Float64Array>;
  /** `SOLUTE` or `SOLVENT` for any x, y, z points, by the exact surface. A filled cavity is solute. */
  classify(points: Float64Array): Promise<Uint8Array>;
  /** The point of the exact surface that is nearest to each of `points`. */
  project(points: Float64Array): Promise<Projection>;
}

export function cavityCount(components: readonly { readonly cavity: boolean }[]): number {
  return components.filter(({ cavity }) => cavity).length;
}
