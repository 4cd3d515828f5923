// The upward pass: what each source cluster looks like from afar.
import { Span } from '../core/parallel/span.as';
import { addPacked, Expansions, offsetPowers, scaleOf, unpack } from './expansion.as';
import { mulAdd, sumLanes } from './lanes.as';
import { CHARGE_FLOAT, DIPOLE_FLOAT, NORMAL_FLOAT } from './layout';
import { ClusterTree, TaskRange } from './tree.as';

/** Folds the terms in z² and beyond into those below, by the kernel's differential equation. */
function reduce(series: Expansions, cube: Span<f64>, screening: f64): void {
  const order = series.order;
  for (let k = order; k >= 2; k--) {
    for (let j = 0; j <= order - k; j++) {
      const from = cube.from(series.term(0, j, k));
      const to = cube.from(series.term(0, j, k - 2));
      for (let i = 0; i <= order - k - j; i++) {
        const moment = from[i];
        to[i] += screening * moment;
        to[i + 2] -= moment;
        to[i + 2 * (order + 1)] -= moment;
      }
    }
  }
}

/** Sums (charge + dipole·∇) xⁱ yʲ zᵏ over a leaf, four points at a time, by the product rule. */
function sumMoments(
  series: Expansions,
  tree: ClusterTree,
  leaf: i32,
  chargeScale: f32,
  dipoleScale: f32,
): void {
  const order = series.order;
  const end = tree.ends[leaf];
  const toUnits = f32x4.splat(<f32>(-1 / scaleOf(tree, leaf)));
  const sums = series.scratch;
  memory.fill(sums, 0, (16 * (order + 1) * (order + 2) * (order + 3)) / 6);
  for (let point = tree.starts[leaf]; point < end; point += 4) {
    const present = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - point));
    const dipole = f32x4.mul(
      tree.gather(point, end, DIPOLE_FLOAT),
      f32x4.mul(toUnits, f32x4.splat(dipoleScale)),
    );
    const x = f32x4.mul(toUnits, tree.gather(point, end, 0));
    const y = f32x4.mul(toUnits, tree.gather(point, end, 1));
    const z = f32x4.mul(toUnits, tree.gather(point, end, 2));
    const px = f32x4.mul(dipole, tree.gather(point, end, NORMAL_FLOAT));
    const py = f32x4.mul(dipole, tree.gather(point, end, NORMAL_FLOAT + 1));
    const pz = f32x4.mul(dipole, tree.gather(point, end, NORMAL_FLOAT + 2));
    let powerZ = v128.and(present, f32x4.splat(1));
    let momentZ = v128.and(
      present,
      f32x4.mul(tree.gather(point, end, CHARGE_FLOAT), f32x4.splat(chargeScale)),
    );
    let at = sums;
    for (let k = 0; k <= order; k++) {
      let powerY = powerZ;
      let momentY = momentZ;
      for (let j = 0; j <= order - k; j++) {
        let power = powerY;
        let moment = momentY;
        for (let i = order - k - j; i >= 0; i--, at += 16) {
          v128.store(at, f32x4.add(v128.load(at), moment));
          moment = mulAdd(moment, x, f32x4.mul(px, power));
          power = f32x4.mul(power, x);
        }
        momentY = mulAdd(momentY, y, f32x4.mul(py, powerY));
        powerY = f32x4.mul(powerY, y);
      }
      momentZ = mulAdd(momentZ, z, f32x4.mul(pz, powerZ));
      powerZ = f32x4.mul(powerZ, z);
    }
  }
}

function expandLeaf(
  series: Expansions,
  tree: ClusterTree,
  leaf: i32,
  chargeScale: f32,
  dipoleScale: f32,
): void {
  sumMoments(series, tree, leaf, chargeScale, dipoleScale);
  const order = series.order;
  const inverse = series.inverseFactorials;
  let at = series.scratch;
  for (let k = 0; k <= order; k++) {
    for (let j = 0; j <= order - k; j++) {
      const row = series.cube.from(series.term(0, j, k));
      const factor = inverse[j] * inverse[k];
      for (let i = 0; i <= order - k - j; i++, at += 16)
        row[i] = factor * inverse[i] * sumLanes(v128.load(at));
    }
  }
}

/** Multiplies the terms in z⁰ and z¹ by a series in x or y; `step` and `across` are those two axes' strides. */
function shiftInPlane(series: Expansions, cube: Span<f64>, powers: Span<f64>, step: i32, across: i32): void {
  for (let k = 0; k < 2; k++) {
    for (let line = 0; line < series.order - k; line++) {
      const row = cube.from(series.term(0, 0, k) + line * across);
      for (let n = series.order - k - line; n > 0; n--) {
        let sum = row[n * step];
        for (let m = 0; m < n; m++) sum += row[m * step] * powers[n - m];
        row[n * step] = sum;
      }
    }
  }
}

/** Leaves a child's multipoles in the cube, about its parent's centre. */
function shiftToParent(series: Expansions, tree: ClusterTree, child: i32): void {
  const order = series.order;
  const cube = series.cube;
  const ratio = scaleOf(tree, child) / scaleOf(tree, tree.parents[child]);
  unpack(series, series.multipoles.from(child * series.stride), ratio, cube);
  shiftInPlane(series, cube, offsetPowers(series, tree, child, 0, -1), 1, order + 1);
  shiftInPlane(series, cube, offsetPowers(series, tree, child, 1, -1), order + 1, 1);
  const powers = offsetPowers(series, tree, child, 2, -1);
  const layer = series.term(0, 0, 1);
  for (let j = 0; j < order; j++) {
    for (let i = 0; i < order - j; i++) {
      const column = cube.from(series.term(i, j, 0));
      const flat = column[0];
      const sloped = column[layer];
      for (let k = order - i - j; k > 0; k--) column[k * layer] = flat * powers[k] + sloped * powers[k - 1];
    }
  }
}

/** Finds the multipoles of one level's clusters, from their points or from their children. */
export function treeMultipoles(
  task: i32,
  range: TaskRange,
  series: Expansions,
  tree: ClusterTree,
  chargeScale: f32,
  dipoleScale: f32,
): void {
  for (let cluster = range.from(task); cluster < range.to(task); cluster++) {
    const stored = series.multipoles.from(cluster * series.stride);
    const child = tree.children[cluster];
    stored.clear(series.stride);
    for (let part = 0; part < (child === 0 ? 1 : 2); part++) {
      if (child === 0) expandLeaf(series, tree, cluster, chargeScale, dipoleScale);
      else shiftToParent(series, tree, child + part);
      reduce(series, series.cube, series.screening(scaleOf(tree, cluster)));
      addPacked(series, series.cube, 1, stored);
    }
  }
}
