// The downward pass: each cluster hands the far field to its children, and each leaf to its points.
import { Span } from '../core/parallel/span.as';
import { addPacked, Expansions, offsetPowers, scaleOf, unpack } from './expansion.as';
import { mulAdd, transpose } from './lanes.as';
import { RESULT_FLOATS } from './layout';
import { ClusterTree, TaskRange } from './tree.as';

/** Fills the cube with all derivatives at a cluster's centre, by the kernel's differential equation. */
function complete(series: Expansions, tree: ClusterTree, cluster: i32): Span<f64> {
  const order = series.order;
  const cube = series.cube;
  const screening = series.screening(scaleOf(tree, cluster));
  unpack(series, series.locals.from(cluster * series.stride), 1, cube);
  for (let k = 2; k <= order; k++) {
    for (let j = 0; j <= order - k; j++) {
      const from = cube.from(series.term(0, j, k - 2));
      const to = cube.from(series.term(0, j, k));
      for (let i = 0; i <= order - k - j; i++)
        to[i] = screening * from[i] - from[i + 2] - from[i + 2 * (order + 1)];
    }
  }
  return cube;
}

/** Moves the first `kept` derivatives of a line of `length`, `step` apart, by the offset that `powers` holds. */
function shiftLine(line: Span<f64>, step: i32, length: i32, kept: i32, powers: Span<f64>): void {
  for (let n = 0; n < kept; n++) {
    let sum = line[n * step];
    for (let m = n + 1; m < length; m++) sum += line[m * step] * powers[m - n];
    line[n * step] = sum;
  }
}

function inheritFromParent(series: Expansions, tree: ClusterTree, child: i32): void {
  const order = series.order;
  const parent = tree.parents[child];
  const cube = complete(series, tree, parent);
  let powers = offsetPowers(series, tree, child, 2, 1);
  for (let j = 0; j < order; j++) {
    for (let i = 0; i < order - j; i++) {
      inline.always(
        shiftLine(cube.from(series.term(i, j, 0)), series.term(0, 0, 1), order + 1 - i - j, 2, powers),
      );
    }
  }
  for (let axis = 0; axis < 2; axis++) {
    const step = axis === 0 ? 1 : order + 1;
    const across = order + 2 - step;
    powers = offsetPowers(series, tree, child, axis, 1);
    for (let k = 0; k < 2; k++) {
      for (let line = 0; line < order - k; line++) {
        const length = order + 1 - k - line;
        inline.always(
          shiftLine(cube.from(series.term(0, 0, k) + line * across), step, length, length - 1, powers),
        );
      }
    }
  }
  addPacked(
    series,
    cube,
    scaleOf(tree, child) / scaleOf(tree, parent),
    series.locals.from(child * series.stride),
  );
}

/** Lists a leaf's polynomial from the highest term down, as Horner's rule reads it. */
function listCoefficients(series: Expansions, tree: ClusterTree, leaf: i32, list: Span<f32>): void {
  const order = series.order;
  const cube = complete(series, tree, leaf);
  const inverse = series.inverseFactorials;
  for (let k = order, at = 0; k >= 0; k--) {
    for (let j = order - k; j >= 0; j--) {
      const row = cube.from(series.term(0, j, k));
      const factor = inverse[j] * inverse[k];
      for (let i = order - k - j; i >= 0; i--) list[at++] = <f32>(factor * inverse[i] * row[i]);
    }
  }
}

function evaluateLeaf(series: Expansions, tree: ClusterTree, leaf: i32, results: Span<f32>): void {
  const order = series.order;
  const end = tree.ends[leaf];
  const toUnits = f32x4.splat(<f32>(1 / scaleOf(tree, leaf)));
  const block = series.scratch;
  const list = changetype<Span<f32>>(block + 64);
  const zero = f32x4.splat(0);
  listCoefficients(series, tree, leaf, list);
  for (let point = tree.starts[leaf]; point < end; point += 4) {
    const x = f32x4.mul(toUnits, tree.gather(point, end, 0));
    const y = f32x4.mul(toUnits, tree.gather(point, end, 1));
    const z = f32x4.mul(toUnits, tree.gather(point, end, 2));
    let value = zero;
    let byX = zero;
    let byY = zero;
    let byZ = zero;
    for (let k = order, at = list.address(0); k >= 0; k--) {
      let plane = zero;
      let planeByX = zero;
      let planeByY = zero;
      for (let j = order - k; j >= 0; j--) {
        let line = v128.load32_splat(at);
        let lineByX = zero;
        at += 4;
        for (let i = order - k - j; i > 0; i--, at += 4) {
          lineByX = mulAdd(lineByX, x, line);
          line = mulAdd(line, x, v128.load32_splat(at));
        }
        planeByY = mulAdd(planeByY, y, plane);
        plane = mulAdd(plane, y, line);
        planeByX = mulAdd(planeByX, y, lineByX);
      }
      byZ = mulAdd(byZ, z, value);
      value = mulAdd(value, z, plane);
      byX = mulAdd(byX, z, planeByX);
      byY = mulAdd(byY, z, planeByY);
    }
    transpose(value, f32x4.mul(toUnits, byX), f32x4.mul(toUnits, byY), f32x4.mul(toUnits, byZ), block);
    for (let lane = 0; lane < min(4, end - point); lane++) {
      results.setLanes(RESULT_FLOATS * (point + lane), v128.load(block + 16 * lane));
    }
  }
}

/** Completes the local expansions of one level, and writes the far field at the points of its leaves. */
export function treeLocals(
  task: i32,
  range: TaskRange,
  series: Expansions,
  tree: ClusterTree,
  results: Span<f32>,
): void {
  for (let cluster = range.from(task); cluster < range.to(task); cluster++) {
    if (cluster > 0) inheritFromParent(series, tree, cluster);
    if (tree.children[cluster] === 0) evaluateLeaf(series, tree, cluster, results);
  }
}
