import { Span } from '../../core/parallel/span.as';
import { firstLanes, MultigridLevel, multiplyAdd } from './level.as';

function inflow(sum: v128, faces: Span<f32>, x: Span<f32>, at: i32, stride: i32, centre: v128): v128 {
  const above = multiplyAdd(sum, faces.lanes(at), f32x4.sub(x.lanes(at + stride), centre));
  return multiplyAdd(above, faces.lanes(at - stride), f32x4.sub(x.lanes(at - stride), centre));
}

function residualPlane(level: MultigridLevel, k: i32, out: Span<f32>): void {
  const nx = level.system.nx;
  const plane = nx * level.system.ny;
  const xFaces = level.system.xFaces.from(k * plane);
  const yFaces = level.system.yFaces.from(k * plane);
  const zFaces = level.system.zFaces.from(k * plane);
  const diagonal = level.system.diagonal.from(k * plane);
  const x = level.x.from(k * plane);
  const rhs = level.rhs.from(k * plane);
  for (let at = nx; at < plane - nx; at += 4) {
    const centre = x.lanes(at);
    let sum = f32x4.sub(rhs.lanes(at), f32x4.mul(diagonal.lanes(at), centre));
    sum = inline.always(inflow(sum, xFaces, x, at, 1, centre));
    sum = inline.always(inflow(sum, yFaces, x, at, nx, centre));
    out.setLanes(at, inline.always(inflow(sum, zFaces, x, at, plane, centre)));
  }
}

/** Plane `k` of `values`, or of the residual if they are not given, with 0 on the shell. */
function loadPlane(level: MultigridLevel, values: Span<f32>, k: i32, out: Span<f32>): void {
  const nx = level.system.nx;
  const plane = nx * level.system.ny;
  if (k === level.system.nz - 1) {
    out.clear(plane);
    return;
  }
  if (values.given) memory.copy(out.address(0), values.address(k * plane), (<usize>plane) << 2);
  else residualPlane(level, k, out);
  out.from(plane - nx).clear(nx);
  for (let at = nx; at < plane - nx; at += nx) {
    out[at] = 0;
    out[at + nx - 1] = 0;
  }
}

function weighted(centre: v128, lowShare: v128, low: v128, highShare: v128, high: v128): v128 {
  return multiplyAdd(multiplyAdd(centre, lowShare, low), highShare, high);
}

/** Restricts one fine plane along y and x. */
function restrictPlane(level: MultigridLevel, fine: Span<f32>, out: Span<f32>): void {
  const nx = level.system.nx;
  const coarseNx = (nx >> 1) + 1;
  const xShares = level.xShares;
  const row = level.ownScratch;
  for (let j = 1; j < level.system.ny >> 1; j++) {
    const lowShare = f32x4.splat(1 - level.yShares[j - 1]);
    const highShare = f32x4.splat(level.yShares[j]);
    const line = fine.from(2 * j * nx);
    for (let i = 0; i < nx; i += 4)
      row.setLanes(i, weighted(line.lanes(i), lowShare, line.lanes(i - nx), highShare, line.lanes(i + nx)));
    for (let i = 1; i < coarseNx - 1; i++)
      out[j * coarseNx + i] =
        row[2 * i] + (1 - xShares[i - 1]) * row[2 * i - 1] + xShares[i] * row[2 * i + 1];
  }
}

/** Restricts `values`, or the residual if they are not given, by the transpose of the interpolation. */
export function multigridRestrict(
  task: i32,
  planesPerTask: i32,
  level: MultigridLevel,
  values: Span<f32>,
  out: Span<f32>,
): void {
  const nx = level.system.nx;
  const plane = nx * level.system.ny;
  const coarsePlane = ((nx >> 1) + 1) * ((level.system.ny >> 1) + 1);
  const centre = level.ownScratch.from(nx + 8);
  let low = centre.from(plane + 4);
  let high = low.from(plane + 4);
  const first = 1 + task * planesPerTask;
  loadPlane(level, values, 2 * first - 1, low);
  for (let k = first; k < min(first + planesPerTask, level.system.nz >> 1); k++) {
    loadPlane(level, values, 2 * k, centre);
    loadPlane(level, values, 2 * k + 1, high);
    const lowShare = f32x4.splat(1 - level.zShares[k - 1]);
    const highShare = f32x4.splat(level.zShares[k]);
    for (let at = 0; at < plane; at += 4)
      centre.setLanes(at, weighted(centre.lanes(at), lowShare, low.lanes(at), highShare, high.lanes(at)));
    restrictPlane(level, centre, out.from(k * coarsePlane));
    const spare = low;
    low = high;
    high = spare;
  }
}

function between(share: v128, low: v128, high: v128): v128 {
  return multiplyAdd(high, share, f32x4.sub(low, high));
}

/** Adds the interpolated `coarse` correction to plane `k`. */
export function addCorrection(level: MultigridLevel, coarse: Span<f32>, k: i32): void {
  const nx = level.system.nx;
  const ny = level.system.ny;
  const coarseNx = (nx >> 1) + 1;
  const coarsePlane = coarseNx * ((ny >> 1) + 1);
  const xShares = level.xShares;
  const zShare = f32x4.splat(k & 1 ? level.zShares[k >> 1] : 1);
  const row = level.ownScratch;
  for (let j = 1; j < ny - 1; j++) {
    const yShare = f32x4.splat(j & 1 ? level.yShares[j >> 1] : 1);
    const low = coarse.from((k >> 1) * coarsePlane + (j >> 1) * coarseNx);
    const high = low.from(coarsePlane);
    for (let i = 0; i < coarseNx; i += 4) {
      const near = between(zShare, low.lanes(i), high.lanes(i));
      row.setLanes(
        i,
        between(yShare, near, between(zShare, low.lanes(i + coarseNx), high.lanes(i + coarseNx))),
      );
    }
    const x = level.x.from((k * ny + j) * nx);
    for (let i = 0; i < nx - 1; i += 4) {
      const even = row.lanes(i >> 1);
      const odd = between(xShares.lanes(i >> 1), even, row.lanes((i >> 1) + 1));
      const both = v128.and(v128.shuffle<f32>(even, odd, 0, 4, 1, 5), firstLanes(nx - 1 - i));
      x.setLanes(i, f32x4.add(x.lanes(i), both));
    }
  }
}

/** The weight of the fine line `offset` steps from coarse line `line`. */
function lineShare(shares: Span<f32>, line: i32, offset: i32, size: i32): f32 {
  if (offset === 0) return 1;
  if (offset < 0) return 1 - shares[line - 1];
  return 2 * line + 1 < size - 1 ? shares[line] : 0;
}

/** One axis of a level, as `multigridCoarsenFaces` walks it. */
@unmanaged
export class MultigridAxis {
  size: i32;
  stride: i32;
  coarseStride: i32;
  shares: Span<f32>;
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
  const stride = along.stride;
  const coarseStride = along.coarseStride;
  const size = along.size;
  for (let u = 1; u < inner.size >> 1; u++) {
    const coarse = out.from(u * inner.coarseStride + v * outer.coarseStride);
    for (let dv = -1; dv <= 1; dv++) {
      for (let du = -1; du <= 1; du++) {
        const weight =
          lineShare(inner.shares, u, du, inner.size) * lineShare(outer.shares, v, dv, outer.size);
        const line = faces.from((2 * u + du) * inner.stride + (2 * v + dv) * outer.stride);
        for (let step = 0; step < size >> 1; step++) {
          let face = line[2 * step * stride];
          if (2 * step + 2 < size && face > 0) {
            const next = line[(2 * step + 1) * stride];
            face *= next / (face + next);
          }
          coarse[step * coarseStride] += weight * face;
        }
      }
    }
  }
}
