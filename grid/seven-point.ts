import { type Grid, nodeCount, type Vec3 } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import type { Operator } from '../core/linalg/iteration.ts';
import type { Arena } from '../core/parallel/arena.ts';
import type { SevenPointArrays } from '../core/parallel/generated/bindings.ts';

/**
 * h² times −∇·(ε∇x) + k x: row p is Σ face · (x[p] − x[neighbour]) + diagonal[p] · x[p].
 * Every array has one value a node. `faces[axis][p]` joins p to the next node along the axis.
 * The outermost nodes, the shell, hold Dirichlet values and have no rows; a face of 0 lets no flux through.
 * Single precision defines the matrix to 1e-7; it is applied in double precision.
 */
export interface SevenPoint {
  readonly grid: Grid;
  readonly faces: readonly [x: Float32Array, y: Float32Array, z: Float32Array];
  readonly diagonal: Float32Array;
}

export const SEVEN_POINT_BYTES_PER_NODE = 16;

/** All zeros. */
export function createSevenPoint(arena: Arena, grid: Grid): SevenPoint {
  const array = (): Float32Array => arena.f32(nodeCount(grid));
  return { grid, faces: [array(), array(), array()], diagonal: array() };
}

/** One permittivity throughout, and no ions. */
export function uniformSevenPoint(arena: Arena, grid: Grid, permittivity: number): SevenPoint {
  const system = createSevenPoint(arena, grid);
  for (const faces of system.faces) faces.fill(permittivity);
  return system;
}

/** The distance in the arrays between neighbours along each axis. */
export function stridesOf({ size }: Grid): Vec3 {
  return [1, size[0], size[0] * size[1]];
}

/** As kernels take it. */
export function arraysOf({ grid, faces, diagonal }: SevenPoint): SevenPointArrays {
  const [nx, ny, nz] = grid.size;
  return { nx, ny, nz, xFaces: faces[0], yFaces: faces[1], zFaces: faces[2], diagonal };
}

/** Reads the shell of `x`, which is 0 in a Krylov solver, and writes 0 on the shell of `out`. */
export function sevenPointOperator(job: Job, system: SevenPoint): Operator {
  const arrays = arraysOf(system);
  return (x, out) => job.runLong.sevenPointApply(arrays.nz, arrays, x, out);
}

/** The faces that join the shell to the interior at the low (0) or high (1) end of an axis, by index. */
export function* wallFaces(grid: Grid, axis: number, end: number): Generator<number> {
  const { size } = grid;
  const strides = stridesOf(grid);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const first = end * (size[axis] - 2) * strides[axis];
  for (let b = 1; b < size[v] - 1; b++)
    for (let a = 1; a < size[u] - 1; a++) yield first + a * strides[u] + b * strides[v];
}

/** Lets no flux through the two walls across `axis`. They then lie half a spacing inside the shell. */
export function closeWalls({ grid, faces }: SevenPoint, axis: number): void {
  for (const end of [0, 1]) for (const face of wallFaces(grid, axis, end)) faces[axis][face] = 0;
}
