import type { Job } from '../core/job.ts';
import { Arena } from '../core/parallel/arena.ts';
import type { Solution } from '../core/solution.ts';
import type { Component } from '../core/surface.ts';
import type { TreecodeSettings } from '../treecode/accuracy.ts';
import { TreeSum } from '../treecode/sum.ts';
import { buildTree, type Tree, widenAround } from '../treecode/tree.ts';

/** A rule for integrating over a closed surface. */
export interface Quadrature {
  readonly count: number;
  /** x, y, z, Å. */
  readonly positions: Float64Array;
  /** x, y, z; unit length, towards the solvent. */
  readonly normals: Float64Array;
  /** Å². */
  readonly weights: Float64Array;
  /** Each node's index into the discretisation's `components`. */
  readonly components: Int32Array;
}

/** Points that carry the unknowns in place of a quadrature's nodes. */
export interface Collocation extends Quadrature {
  /** From a value at each of these points to one at each node. Both arrays are shared. */
  interpolate(values: Float64Array, out: Float64Array): void;
}

/** What sets one boundary-integral solver apart from another. */
export interface Discretisation {
  readonly nodes: Quadrature;
  /** Default: the equations are collocated at the nodes. */
  readonly collocation?: Collocation;
  readonly components: readonly Component[];
  /** The scale of the distance between nodes, Å. */
  readonly spacing: number;
  /** Å: nodes that are closer count as this far apart inside the kernels. */
  readonly floor: number;
  /** Whether to make the double layer exact for a constant on each component. */
  readonly exactConstants: boolean;
  readonly treecode: TreecodeSettings;
  /** The method's own facts for a result. */
  readonly details?: Solution['details'];
}

/** A discretisation, ready for sums over its nodes. */
export interface Boundary extends Discretisation {
  readonly job: Job;
  readonly tree: Tree;
  /** The nodes' weights over 4π, which the kernels leave out; a shared array. */
  readonly weights: Float64Array;
  /** Where the equations hold and their unknowns lie. */
  readonly targets: Quadrature;
  readonly targetTree: Tree;
  /** From the nodes to the targets. */
  readonly self: TreeSum;
}

/** The equations magnify errors on a cavity's wall, so the treecode's opening angle is this much smaller there. */
export const CAVITY_CARE = 1.8;

export async function prepareBoundary(
  job: Job,
  arena: Arena,
  discretisation: Discretisation,
): Promise<Boundary> {
  const { nodes, collocation, components, floor, treecode } = discretisation;
  const treeOf = async (points: Quadrature, leafSize: number): Promise<Tree> => {
    const built = await buildTree(job, arena, points, leafSize);
    if (components.some(({ cavity }) => cavity)) {
      widenAround(built, (point) => components[points.components[point]].cavity, CAVITY_CARE);
    }
    return built;
  };
  const tree = await treeOf(nodes, treecode.leafSize);
  // Fewer points make a leaf of about the same width.
  const targetTree = collocation
    ? await treeOf(collocation, Math.ceil(treecode.leafSize * Math.sqrt(collocation.count / nodes.count)))
    : tree;
  const self = await TreeSum.plan(job, arena, { sources: tree, targets: targetTree, floor }, treecode);
  const weights = arena.f64(nodes.count);
  for (let node = 0; node < nodes.count; node++) weights[node] = nodes.weights[node] / (4 * Math.PI);
  return { ...discretisation, job, tree, weights, targets: collocation ?? nodes, targetTree, self };
}

/** A density at the nodes, from its values at the targets. The result is shared if `values` is. */
export function atNodes({ nodes, collocation }: Boundary, arena: Arena, values: Float64Array): Float64Array {
  if (!collocation) return values;
  const out = arena.f64(nodes.count);
  collocation.interpolate(arena.share(values), out);
  return out;
}

/** The same as an array that outlives any arena. */
export function keptAtNodes(boundary: Boundary, values: Float64Array): Float64Array {
  using arena = new Arena();
  return atNodes(boundary, arena, values).slice();
}

/** The potential, e/Å, and its normal derivative on the solute's side, e/Å², at each node. */
export interface Densities {
  readonly potentials: Float64Array;
  /** Absent where the energy did not need it: without salt. */
  readonly fluxes?: Float64Array;
}

/** The entries of `values`, `width` numbers each, that `indices` name. */
export function pick(values: Float64Array, indices: Int32Array, width = 1): Float64Array {
  const picked = new Float64Array(width * indices.length);
  for (let index = 0; index < indices.length; index++) {
    for (let part = 0; part < width; part++)
      picked[width * index + part] = values[width * indices[index] + part];
  }
  return picked;
}

export function times(factor: number, values: Float64Array): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) scaled[index] = factor * values[index];
  return scaled;
}

/** Adds `factor` times `values` to `out`. Such loops stay out of async functions, which are slow to optimise. */
export function addTimes(factor: number, values: Float64Array, out: Float64Array): void {
  for (let index = 0; index < out.length; index++) out[index] += factor * values[index];
}

/** For each component, the points of `rule` on it if it is a cavity, and none otherwise. */
export function wallPoints({ components }: Boundary, rule: Quadrature): Int32Array[] {
  const members = components.map((): number[] => []);
  for (let point = 0; point < rule.count; point++) {
    if (components[rule.components[point]].cavity) members[rule.components[point]].push(point);
  }
  return members.map((list) => Int32Array.from(list));
}
