import type { Grid } from '../core/geometry.ts';
import { stridesOf } from './seven-point.ts';

/** The values at x, y, z points. */
export type PointFunction = (points: Float64Array) => Float64Array | Promise<Float64Array>;

/** Cubics through samples this far apart, as a share of the charges' distance, are good to about 1e-3. */
const SAMPLE_STEP = 0.35;
const TAPS = 4;

/** Evenly spaced samples along one axis, and how each node is interpolated from them. */
interface Sampling {
  /** In spacings from the first node. */
  readonly positions: readonly number[];
  readonly taps: number;
  /** For each node its first sample, and `taps` weights. */
  readonly firsts: Int32Array;
  readonly weights: Float64Array;
}

function sampleAxis(size: number, nodesPerSample: number): Sampling {
  const count = Math.min(size, Math.max(TAPS, Math.ceil((size - 1) / nodesPerSample) + 1));
  const step = (size - 1) / (count - 1);
  const taps = Math.min(TAPS, count);
  const firsts = new Int32Array(size);
  const weights = new Float64Array(taps * size).fill(1);
  for (let node = 0; node < size; node++) {
    firsts[node] = Math.max(0, Math.min(count - taps, Math.floor(node / step) - 1));
    const at = node / step - firsts[node];
    for (let tap = 0; tap < taps; tap++)
      for (let other = 0; other < taps; other++)
        if (other !== tap) weights[taps * node + tap] *= (at - other) / (tap - other);
  }
  return { positions: Array.from({ length: count }, (_, sample) => sample * step), taps, firsts, weights };
}

/** Interpolates one line of samples, `sourceStride` apart, to nodes `stride` apart. */
function refine(
  { taps, firsts, weights }: Sampling,
  source: Float64Array,
  sourceStride: number,
  out: Float64Array,
  stride: number,
): void {
  for (let node = 0; node < firsts.length; node++) {
    let sum = 0;
    for (let tap = 0; tap < taps; tap++)
      sum += weights[taps * node + tap] * source[(firsts[node] + tap) * sourceStride];
    out[node * stride] = sum;
  }
}

const WALLS = [0, 1, 2].flatMap((axis) =>
  [0, 1].map((end) => ({ axis, end, u: axis === 0 ? 1 : 0, v: axis === 2 ? 1 : 2 })),
);

/**
 * Writes `valuesAt` on the shell of `x`, in one call.
 * @param clearance Å from the shell to the nearest charge. The function is then smooth on that scale, and is
 *   interpolated from fewer points. With 0 it is evaluated at every node.
 */
export async function setShell(
  grid: Grid,
  x: Float64Array,
  valuesAt: PointFunction,
  clearance = 0,
): Promise<void> {
  const { origin, spacing, size } = grid;
  const strides = stridesOf(grid);
  const axes = size.map((count) => sampleAxis(count, Math.max(1, (SAMPLE_STEP * clearance) / spacing)));
  const total = WALLS.reduce((sum, { u, v }) => sum + axes[u].positions.length * axes[v].positions.length, 0);
  const points = new Float64Array(3 * total);
  let at = 0;
  for (const { axis, end, u, v } of WALLS) {
    for (const b of axes[v].positions) {
      for (const a of axes[u].positions) {
        points[at + axis] = origin[axis] + spacing * end * (size[axis] - 1);
        points[at + u] = origin[u] + spacing * a;
        points[at + v] = origin[v] + spacing * b;
        at += 3;
      }
    }
  }

  let samples = await valuesAt(points);
  for (const { axis, end, u, v } of WALLS) {
    const [columns, rows] = [axes[u].positions.length, axes[v].positions.length];
    const lines = new Float64Array(columns * size[v]);
    for (let a = 0; a < columns; a++)
      refine(axes[v], samples.subarray(a), columns, lines.subarray(a), columns);
    const first = end * (size[axis] - 1) * strides[axis];
    for (let b = 0; b < size[v]; b++)
      refine(axes[u], lines.subarray(b * columns), 1, x.subarray(first + b * strides[v]), strides[u]);
    samples = samples.subarray(columns * rows);
  }
}

/** Å from the shell to the nearest of the x, y, z `points` inside it. */
export function clearanceOf({ origin, spacing, size }: Grid, points: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < points.length; at++) {
    const along = points[at] - origin[at % 3];
    least = Math.min(least, along, spacing * (size[at % 3] - 1) - along);
  }
  return Math.max(0, least);
}

/** Calls `visit` for each run of consecutive shell nodes. */
function forShellRuns({ size: [nx, ny, nz] }: Grid, visit: (first: number, end: number) => void): void {
  let first = 0;
  for (let k = 1; k < nz - 1; k++) {
    for (let j = 1; j < ny - 1; j++) {
      const row = nx * (j + ny * k);
      visit(first, row + 1);
      first = row + nx - 1;
    }
  }
  visit(first, nx * ny * nz);
}

/** Sets the shell of `x` to 0, and returns the function that writes its values back, there or elsewhere. */
export function liftShell(grid: Grid, x: Float32Array | Float64Array): (target: Float64Array) => void {
  const [nx, ny, nz] = grid.size;
  const saved = new Float64Array(nx * ny * nz - (nx - 2) * (ny - 2) * (nz - 2));
  let count = 0;
  forShellRuns(grid, (first, end) => {
    for (let node = first; node < end; node++) {
      saved[count++] = x[node];
      x[node] = 0;
    }
  });
  return (target) => {
    let next = 0;
    forShellRuns(grid, (first, end) => {
      for (let node = first; node < end; node++) target[node] = saved[next++];
    });
  };
}
