import { Span } from '../../core/parallel/span.as';
import { SevenPointArrays } from '../seven-point.as';
import { alternate, MultigridLevel, multiplyAdd } from './level.as';

const FACES_PER_GROUP = 24;

/** All bits set in the lanes of the group from node `i` on that are not shell or padding. */
function interiorLanes(i: i32, nx: i32): v128 {
  const nodes = i32x4.add(i32x4.splat(i), i32x4(0, 2, 4, 6));
  return v128.and(i32x4.gt_s(nodes, i32x4.splat(0)), i32x4.lt_s(nodes, i32x4.splat(nx - 1)));
}

/** The faces of the group from `node` on: west, east, south, north, down and up are sides 0 to 5. */
function groupFaces(system: SevenPointArrays, node: i32, side: i32): v128 {
  if (side < 2) return alternate(system.xFaces, node + side - 1);
  if (side < 4) return alternate(system.yFaces, side & 1 ? node : node - system.nx);
  return alternate(system.zFaces, side & 1 ? node : node - system.nx * system.ny);
}

/** Marks each group of an interior plane with its common face or with -1, and counts the latter's faces. */
export function multigridFindMixed(
  task: i32,
  system: SevenPointArrays,
  level: MultigridLevel,
  counts: Span<i32>,
): void {
  const k = task + 1;
  const nx = level.nx;
  const plane = nx * level.ny;
  const xFaces = system.xFaces;
  const yFaces = system.yFaces;
  const zFaces = system.zFaces;
  let count = 0;
  for (let row = 2; row < 2 * level.ny - 2; row++) {
    const groups = level.groups.from(level.halfRow(0, k, row) >> 2);
    for (let group = 0; 4 * group < level.half; group++) {
      const i = 8 * group + (row & 1);
      const node = k * plane + (row >> 1) * nx + i;
      const face = abs(xFaces[node]);
      const common = f32x4.splat(face);
      let differs = v128.or(
        f32x4.ne(common, alternate(xFaces, node)),
        f32x4.ne(common, alternate(xFaces, node - 1)),
      );
      differs = v128.or(differs, f32x4.ne(common, alternate(yFaces, node)));
      differs = v128.or(differs, f32x4.ne(common, alternate(yFaces, node - nx)));
      differs = v128.or(differs, f32x4.ne(common, alternate(zFaces, node)));
      differs = v128.or(differs, f32x4.ne(common, alternate(zFaces, node - plane)));
      const mixed = v128.any_true(v128.and(differs, interiorLanes(i, nx)));
      groups[group] = mixed ? -1 : reinterpret<i32>(face);
      if (mixed) count += FACES_PER_GROUP;
    }
  }
  counts[task] = count;
}

/** Copies the faces of a plane's mixed groups, from `starts[task]` on. */
export function multigridPackMixed(
  task: i32,
  system: SevenPointArrays,
  level: MultigridLevel,
  starts: Span<i32>,
): void {
  const k = task + 1;
  let next = starts[task];
  for (let row = 2; row < 2 * level.ny - 2; row++) {
    const groups = level.groups.from(level.halfRow(0, k, row) >> 2);
    for (let group = 0; 4 * group < level.half; group++) {
      if (groups[group] >= 0) continue;
      const node = (k * level.ny + (row >> 1)) * level.nx + 8 * group + (row & 1);
      groups[group] = ~next;
      for (let side = 0; side < 6; side++, next += 4)
        level.mixedFaces.setLanes(next, groupFaces(system, node, side));
    }
  }
}

export function multigridInvertDiagonal(task: i32, level: MultigridLevel, diagonal: Span<f32>): void {
  const k = task + 1;
  const nx = level.nx;
  for (let row = 2; row < 2 * level.ny - 2; row++) {
    const first = level.halfRow(0, k, row);
    const line = diagonal.from((k * level.ny + (row >> 1)) * nx + (row & 1));
    for (let at = 0; at < level.half; at += 4) {
      const group = level.groups[(first + at) >> 2];
      let sum = alternate(line, 2 * at);
      if (group >= 0) sum = multiplyAdd(sum, f32x4.splat(6), i32x4.splat(group));
      else
        for (let side = 0; side < 6; side++) sum = f32x4.add(sum, level.mixedFaces.lanes(~group + 4 * side));
      const live = v128.and(interiorLanes(2 * at + (row & 1), nx), f32x4.gt(sum, f32x4.splat(0)));
      level.inverse.setLanes(first + at, v128.and(live, f32x4.div(f32x4.splat(1), sum)));
    }
  }
}

/** One axis of a level, as `multigridCoarsenFaces` walks it. */
@unmanaged
export class MultigridAxis {
  size: i32;
  stride: i32;
  coarseSize: i32;
  coarseStride: i32;
  /** Not given if the axis is not coarsened. */
  shares: Span<f32>;

  @inline
  fineIndex(coarse: i32): i32 {
    return this.shares.given ? 2 * coarse : coarse;
  }

  /** The weight of the fine line `offset` steps from coarse line `line`. */
  share(line: i32, offset: i32): f32 {
    if (offset === 0) return 1;
    if (!this.shares.given) return 0;
    if (offset < 0) return 1 - this.shares[line - 1];
    return 2 * line + 1 < this.size - 1 ? this.shares[line] : 0;
  }
}

function addLineInSeries(along: MultigridAxis, weight: f32, line: Span<f32>, coarse: Span<f32>): void {
  const stride = along.stride;
  const coarseStride = along.coarseStride;
  const pairs = along.shares.given ? (along.size - 1) >> 1 : 0;
  for (let step = 0; step < pairs; step++) {
    const first = line[2 * step * stride];
    const second = line[(2 * step + 1) * stride];
    if (first > 0) coarse[step * coarseStride] += (weight * first * second) / (first + second);
  }
  for (let step = pairs; step < along.coarseSize - 1; step++)
    coarse[step * coarseStride] += weight * line[along.fineIndex(step) * stride];
}

/** A coarse face is two fine ones in series, summed over the nine parallel lines that it stands for. */
export function multigridCoarsenFaces(
  task: i32,
  along: MultigridAxis,
  inner: MultigridAxis,
  outer: MultigridAxis,
  faces: Span<f32>,
  out: Span<f32>,
): void {
  const v = task + 1;
  for (let dv = -1; dv <= 1; dv++) {
    for (let u = 1; u < inner.coarseSize - 1; u++) {
      const coarse = out.from(u * inner.coarseStride + v * outer.coarseStride);
      for (let du = -1; du <= 1; du++) {
        const first = (inner.fineIndex(u) + du) * inner.stride + (outer.fineIndex(v) + dv) * outer.stride;
        addLineInSeries(along, inner.share(u, du) * outer.share(v, dv), faces.from(first), coarse);
      }
    }
  }
}
