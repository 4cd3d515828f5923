import { Span } from '../../core/parallel/span.as';
import { threadIndex } from '../../core/parallel/thread.as';
import { outflow, SevenPointArrays } from '../seven-point.as';

/** The grid lines along one axis, in sheets: a task takes one sheet, and SIMD two neighbouring lines of it. */
@unmanaged
export class GridLines {
  /** Nodes on a line, and lines in a sheet, the shell included. */
  length: i32;
  width: i32;
  stride: i32;
  lineStride: i32;
  sheetStride: i32;
}

function loadPair(values: Span<f64>, at: i32, apart: i32): v128 {
  return v128.load64_lane(values.address(at + apart), v128.load64_zero(values.address(at)), 1);
}

function storePair(values: Span<f64>, at: i32, apart: i32, pair: v128): void {
  v128.store64_lane(values.address(at), pair, 0);
  v128.store64_lane(values.address(at + apart), pair, 1);
}

function facePair(faces: Span<f32>, at: i32, apart: i32): v128 {
  return f64x2.promote_low_f32x4(
    v128.load32_lane(faces.address(at + apart), v128.load32_zero(faces.address(at)), 1),
  );
}

/** The Thomas algorithm's way back. `ratios` has a value for each node of the sheet. */
function substitute(lines: GridLines, ratios: Span<f64>, d: Span<f64>): void {
  const stride = lines.stride;
  const apart = lines.lineStride;
  const width = lines.width;
  for (let step = lines.length - 3; step > 0; step--) {
    const here = d.from(step * stride);
    const next = here.from(stride);
    const ratio = ratios.from(step * (width + 1));
    let line = 1;
    do {
      const at = line * apart;
      const carried = f64x2.mul(ratio.lanes(line), loadPair(next, at, apart));
      storePair(here, at, apart, f64x2.add(loadPair(here, at, apart), carried));
      line += 2;
    } while (line < width - 1);
  }
}

/**
 * Solves (1 − weight · D) d = `values` in place on each line, where D is the second difference with `faces`.
 * The shell of `values` is 0 and stays so.
 */
export function solveGridLines(
  task: i32,
  lines: GridLines,
  faces: Span<f32>,
  weight: f64,
  scratch: Span<f64>,
  values: Span<f64>,
): void {
  const stride = lines.stride;
  const apart = lines.lineStride;
  const width = lines.width;
  const first = (task + 1) * lines.sheetStride;
  const ratios = scratch.from(threadIndex() * lines.length * (width + 1));
  const weights = f64x2.splat(weight);
  const one = f64x2.splat(1);
  ratios.clear(width + 1);
  for (let step = 1; step < lines.length - 1; step++) {
    const here = values.from(first + step * stride);
    const last = here.from(-stride);
    const above = faces.from(first + step * stride);
    const below = above.from(-stride);
    const ratio = ratios.from(step * (width + 1));
    const lastRatio = ratio.from(-width - 1);
    let line = 1;
    do {
      const at = line * apart;
      const low = f64x2.mul(weights, inline.always(facePair(below, at, apart)));
      const high = f64x2.mul(weights, inline.always(facePair(above, at, apart)));
      const pivot = f64x2.add(f64x2.add(one, high), f64x2.mul(low, f64x2.sub(one, lastRatio.lanes(line))));
      const inverse = f64x2.div(one, pivot);
      const sum = f64x2.add(loadPair(here, at, apart), f64x2.mul(low, loadPair(last, at, apart)));
      ratio.setLanes(line, f64x2.mul(high, inverse));
      storePair(here, at, apart, f64x2.mul(sum, inverse));
      line += 2;
    } while (line < width - 1);
  }
  substitute(lines, ratios, values.from(first));
}

/** `values` = scale · `values` + carry · (the same `offset` nodes on), across a sheet. */
function combineAcross(lines: GridLines, values: Span<f64>, scale: f64, offset: i32, carry: f64): void {
  const apart = lines.lineStride;
  const end = (lines.width - 1) * apart;
  const other = values.from(offset);
  let at = apart;
  do {
    const own = f64x2.mul(f64x2.splat(scale), loadPair(values, at, apart));
    storePair(values, at, apart, f64x2.add(own, f64x2.mul(f64x2.splat(carry), loadPair(other, at, apart))));
    at += 2 * apart;
  } while (at < end);
}

/** The same where every face is 1, so that all lines share the inverse pivots. */
export function solveUniformLines(
  task: i32,
  lines: GridLines,
  inverses: Span<f64>,
  weight: f64,
  values: Span<f64>,
): void {
  const stride = lines.stride;
  const sheet = values.from((task + 1) * lines.sheetStride);
  for (let step = 1; step < lines.length - 1; step++)
    combineAcross(lines, sheet.from(step * stride), inverses[step], -stride, weight * inverses[step]);
  for (let step = lines.length - 3; step > 0; step--)
    combineAcross(lines, sheet.from(step * stride), 1, stride, weight * inverses[step]);
}

/** One plane of `out` = scale · (D x + `source` + extraShare · `extra`), with D along the axes whose bits are set. */
export function gridDiffusion(
  task: i32,
  system: SevenPointArrays,
  axes: i32,
  scale: f64,
  x: Span<f64>,
  source: Span<f64>,
  extraShare: f64,
  extra: Span<f64>,
  out: Span<f64>,
): void {
  const nx = system.nx;
  const plane = nx * system.ny;
  const xFaces = system.xFaces;
  const yFaces = system.yFaces;
  const zFaces = system.zFaces;
  const first = (task + 1) * plane + nx;
  const end = first + plane - 2 * nx;
  let at = first;
  do {
    const centre = x.lanes(at);
    let sum = source.given ? source.lanes(at) : f64x2.splat(0);
    if (extra.given) sum = f64x2.add(sum, f64x2.mul(f64x2.splat(extraShare), extra.lanes(at)));
    if (axes & 1) sum = f64x2.sub(sum, inline.always(outflow(xFaces, x, at, 1, centre)));
    if (axes & 2) sum = f64x2.sub(sum, inline.always(outflow(yFaces, x, at, nx, centre)));
    if (axes & 4) sum = f64x2.sub(sum, inline.always(outflow(zFaces, x, at, plane, centre)));
    out.setLanes(at, f64x2.mul(f64x2.splat(scale), sum));
    at += 2;
  } while (at < end);
  for (let row = first; row <= end; row += nx) {
    out[row] = 0;
    out[row - 1] = 0;
  }
}
