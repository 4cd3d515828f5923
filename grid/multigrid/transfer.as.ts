// Both transfers touch only the red nodes, whose i + j + k is even: the way down ends with a black half
// sweep, which leaves no residual there, and the way up starts with one, which overwrites them.
import { Span } from '../../core/parallel/span.as';
import { MultigridLevel, multiplyAdd, relaxHalfRow } from './level.as';

/** The residual of row j of plane k, restricted along x. */
function residualRow(level: MultigridLevel, j: i32, k: i32, out: Span<f32>): void {
  const parity = (j + k) & 1;
  const half = level.half;
  const x = level.x.from(level.halfRow(j, k, parity));
  const inverse = level.inverse.from(level.halfRow(j, k, parity));
  const xShares = level.xShares;
  relaxHalfRow(level, j, k, parity, out);
  let passed = f32x4.splat(0);
  let at = 0;
  do {
    const scale = inverse.lanes(at);
    const change = f32x4.sub(out.lanes(at), x.lanes(at));
    let residual = v128.and(f32x4.div(change, scale), f32x4.gt(scale, f32x4.splat(0)));
    if (parity) {
      const kept = f32x4.mul(residual, xShares.lanes(at));
      const passing = f32x4.sub(residual, kept);
      residual = f32x4.add(kept, v128.shuffle<f32>(passed, passing, 3, 4, 5, 6));
      passed = passing;
    }
    out.setLanes(at, residual);
    at += 4;
  } while (at < half);
}

function valuesRow(level: MultigridLevel, line: Span<f32>, out: Span<f32>): void {
  const nx = level.nx;
  const shares = level.xShares;
  for (let i = 1; i < nx >> 1; i++) {
    const above: f32 = 2 * i + 2 < nx ? shares[i] * line[2 * i + 1] : 0;
    out[i] = line[2 * i] + (1 - shares[i - 1]) * line[2 * i - 1] + above;
  }
}

/** Plane `k` of `values`, or of the residual if they are not given, restricted along x. */
function loadPlane(level: MultigridLevel, values: Span<f32>, k: i32, out: Span<f32>): void {
  if (k === level.nz - 1) {
    out.clear(level.half * level.ny);
    return;
  }
  for (let j = 1; j < level.ny - 1; j++) {
    if (values.given) valuesRow(level, values.from((k * level.ny + j) * level.nx), out.from(j * level.half));
    else residualRow(level, j, k, out.from(j * level.half));
  }
}

/** Adds to `centre` its shares of the lines on either side, which belong to coarse line `index`. */
function gather(
  centre: Span<f32>,
  low: Span<f32>,
  high: Span<f32>,
  count: i32,
  shares: Span<f32>,
  index: i32,
): void {
  const lowShare = f32x4.splat(1 - shares[index - 1]);
  const highShare = f32x4.splat(shares[index]);
  for (let at = 0; at < count; at += 4)
    centre.setLanes(
      at,
      multiplyAdd(multiplyAdd(centre.lanes(at), lowShare, low.lanes(at)), highShare, high.lanes(at)),
    );
}

function restrictRows(level: MultigridLevel, plane: Span<f32>, out: Span<f32>): void {
  const half = level.half;
  const coarseNx = (level.nx >> 1) + 1;
  for (let j = 1; j < level.ny >> 1; j++) {
    const row = plane.from(2 * j * half);
    gather(row, row.from(-half), row.from(half), half, level.yShares, j);
    for (let i = 1; i < coarseNx - 1; i++) out[j * coarseNx + i] = row[i];
  }
}

/** Restricts `values`, or the residual if they are not given, by the transpose of the interpolation. */
export function multigridRestrict(
  task: i32,
  planesPerTask: i32,
  coarseNz: i32,
  level: MultigridLevel,
  values: Span<f32>,
  out: Span<f32>,
): void {
  const plane = level.half * level.ny;
  const coarsePlane = ((level.nx >> 1) + 1) * ((level.ny >> 1) + 1);
  const halved = level.zShares.given;
  const centre = level.ownScratch.from(level.half + 8);
  let low = centre.from(plane);
  let high = low.from(plane);
  const first = 1 + task * planesPerTask;
  if (halved) loadPlane(level, values, 2 * first - 1, low);
  for (let k = first; k < min(first + planesPerTask, coarseNz - 1); k++) {
    loadPlane(level, values, halved ? 2 * k : k, centre);
    if (halved) {
      loadPlane(level, values, 2 * k + 1, high);
      gather(centre, low, high, plane, level.zShares, k);
      const spare = low;
      low = high;
      high = spare;
    }
    restrictRows(level, centre, out.from(k * coarsePlane));
  }
}

function between(share: v128, low: v128, high: v128): v128 {
  return multiplyAdd(high, share, f32x4.sub(low, high));
}

/** Adds the interpolated `coarse` correction to plane `k`. */
export function addCorrection(level: MultigridLevel, coarse: Span<f32>, k: i32): void {
  const half = level.half;
  const coarseNx = (level.nx >> 1) + 1;
  const coarsePlane = coarseNx * ((level.ny >> 1) + 1);
  const halved = level.zShares.given;
  const xShares = level.xShares;
  const zShare = f32x4.splat(halved && (k & 1) === 1 ? level.zShares[k >> 1] : 1);
  const row = level.ownScratch;
  for (let j = 1; j < level.ny - 1; j++) {
    const yShare = f32x4.splat(j & 1 ? level.yShares[j >> 1] : 1);
    const low = coarse.from((halved ? k >> 1 : k) * coarsePlane + (j >> 1) * coarseNx);
    const high = low.from(coarsePlane);
    let at = 0;
    do {
      const far = between(zShare, low.lanes(at + coarseNx), high.lanes(at + coarseNx));
      row.setLanes(at, between(yShare, between(zShare, low.lanes(at), high.lanes(at)), far));
      at += 4;
    } while (at < coarseNx);
    const parity = (j + k) & 1;
    const x = level.x.from(level.halfRow(j, k, parity));
    const inverse = level.inverse.from(level.halfRow(j, k, parity));
    at = 0;
    do {
      let value = row.lanes(at);
      if (parity)
        value = between(xShares.lanes(at), value, v128.shuffle<f32>(value, row.lanes(at + 4), 1, 2, 3, 4));
      x.setLanes(at, f32x4.add(x.lanes(at), v128.and(value, f32x4.gt(inverse.lanes(at), f32x4.splat(0)))));
      at += 4;
    } while (at < half);
  }
}
