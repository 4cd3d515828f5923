import { type Grid, nodeCount, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { Arena, NO_F32 } from '../../core/parallel/arena.ts';
import type { MultigridLevel } from '../../core/parallel/generated/bindings.ts';
import { arraysOf, type SevenPoint, stridesOf, wallFaces } from '../seven-point.ts';

export interface Level extends MultigridLevel {
  /** One value a node, as in a `SevenPoint`. */
  readonly diagonal: Float32Array;
  /** Below the finest level: the right side on the way down and the result on the way up, one value a node. */
  readonly singles: Float32Array;
}

/** A shorter axis would have no interior node left if it were halved. */
const LEAST_HALVED = 5;

/** Linear interpolation along an axis, which turns constant beside a wall that lets no flux through. */
function interpolationShares(arena: Arena, { grid, faces }: SevenPoint, axis: number): Float32Array {
  if (grid.size[axis] < LEAST_HALVED) return NO_F32;
  const isClosed = (end: number): boolean => {
    for (const face of wallFaces(grid, axis, end)) if (faces[axis][face] !== 0) return false;
    return true;
  };
  const shares = arena.f32(grid.size[axis] >> 1).fill(0.5);
  if (isClosed(0)) shares[0] = 0;
  if (isClosed(1)) shares[shares.length - 1] = 1;
  return shares;
}

function packLevel(job: Job, arena: Arena, system: SevenPoint, singles: Float32Array): Level {
  const [nx, ny, nz] = system.grid.size;
  const half = 4 * Math.ceil(nx / 8);
  const length = 2 * half * ny * nz;
  const scratchPerThread = half * (3 * ny + 1) + 32;
  const [xShares, yShares, zShares] = [0, 1, 2].map((axis) => interpolationShares(arena, system, axis));
  const level = {
    ...{ nx, ny, nz, half, xShares, yShares, zShares, scratchPerThread, singles },
    diagonal: system.diagonal,
    x: arena.f32(length),
    rhs: arena.f32(length),
    inverse: arena.f32(length),
    groups: arena.i32(length / 4),
    mixedFaces: NO_F32,
    scratch: arena.f32(job.threads * scratchPerThread),
  };
  const counts = arena.i32(nz - 2);
  job.run.multigridFindMixed(nz - 2, arraysOf(system), level, counts);
  let total = 0;
  for (const [plane, count] of counts.entries()) {
    counts[plane] = total;
    total += count;
  }
  level.mixedFaces = arena.f32(total);
  job.run.multigridPackMixed(nz - 2, arraysOf(system), level, counts);
  return level;
}

function coarsenFaces(job: Job, fine: SevenPoint, level: Level, coarse: SevenPoint): void {
  const axes = [level.xShares, level.yShares, level.zShares].map((shares, axis) => ({
    size: fine.grid.size[axis],
    stride: stridesOf(fine.grid)[axis],
    coarseSize: coarse.grid.size[axis],
    coarseStride: stridesOf(coarse.grid)[axis],
    shares,
  }));
  for (const [axis, along] of axes.entries()) {
    const [inner, outer] = axes.filter((other) => other !== along);
    job.run.multigridCoarsenFaces(
      outer.coarseSize - 2,
      along,
      inner,
      outer,
      fine.faces[axis],
      coarse.faces[axis],
    );
  }
}

function coarsened({ origin, spacing, size }: Grid): Grid {
  const halved = (axis: number): number => (size[axis] < LEAST_HALVED ? size[axis] : (size[axis] >> 1) + 1);
  return { origin, spacing: 2 * spacing, size: vec3(halved) };
}

/** The levels with their faces, finest first. Their diagonals are still to be restricted and inverted. */
export function buildLevels(job: Job, arena: Arena, system: SevenPoint): Level[] {
  using temporary = new Arena();
  const levels = [packLevel(job, arena, system, NO_F32)];
  for (let fine = system; Math.min(fine.grid.size[0], fine.grid.size[1]) >= LEAST_HALVED; ) {
    const grid = coarsened(fine.grid);
    const count = nodeCount(grid);
    const faces = [temporary.f32(count), temporary.f32(count), temporary.f32(count)] as const;
    const coarse = { grid, faces, diagonal: arena.f32(count) };
    coarsenFaces(job, fine, levels[levels.length - 1], coarse);
    levels.push(packLevel(job, arena, coarse, arena.f32(count)));
    fine = coarse;
  }
  return levels;
}
