import type { Job } from '../core/job.ts';
import type { Arena } from '../core/parallel/arena.ts';
import type { Expansions, TaskRange } from '../core/parallel/generated/bindings.ts';
import type { TreePair } from './interactions.ts';
import { SCRATCH_BYTES } from './layout.ts';
import { spread, type Tree } from './tree.ts';

/** Which field of the sources' present strengths to take. */
export interface FarTerms {
  readonly kappa: number;
  readonly chargeScale: number;
  readonly dipoleScale: number;
}

/** Bytes of one entry in the kernels' table of derivatives. */
const DERIVATIVE_BYTES = 48;

/** Bytes from the start of that table to the derivative of order i, j, k. Offsets add as orders do, up to 2 in z. */
export function derivativeOffset(order: number, [i, j, k]: readonly number[]): number {
  return DERIVATIVE_BYTES * ((i + j) * (order + 1) + j) + (DERIVATIVE_BYTES / 3) * k;
}

/** Floats that an expansion of this order takes. */
function expansionFloats(order: number): number {
  return 4 * Math.ceil(((order + 1) * (order + 2)) / 4);
}

/** @param stride floats for each cluster */
export function allocateExpansions(
  job: Job,
  arena: Arena,
  pair: TreePair,
  order: number,
  stride: number,
): Omit<Expansions, 'kappa'> {
  const inverseFactorials = arena.f32(order + 1).fill(1);
  for (let n = 2; n <= order; n++) inverseFactorials[n] = inverseFactorials[n - 1] / n;
  const derivativeOffsets = arena.i32(expansionFloats(order) / 2);
  for (let degree = 0, at = 0; degree <= order; degree++) {
    for (let j = 0; j <= degree; j++) derivativeOffsets[at++] = derivativeOffset(order, [degree - j, j, 0]);
  }
  return {
    order,
    stride,
    multipoles: arena.f32(stride * pair.sources.starts.length),
    locals: arena.f32(stride * pair.targets.starts.length),
    inverseFactorials,
    derivativeOffsets,
    scratches: arena.u8(SCRATCH_BYTES * job.threads),
  };
}

/** Levels with fewer clusters than this are not worth a dispatch each, and are passed together by one thread. */
const FEW_CLUSTERS = 512;

/** The clusters below the root, from the top down, as passes whose tasks do not depend on each other. */
function shiftPasses(job: Job, { levels }: Tree): [number, TaskRange][] {
  const passes: [number, TaskRange][] = [];
  let first = 1;
  const serialUpTo = (end: number): void => {
    if (end > first) passes.push([1, { first, end, perTask: end - first }]);
  };
  for (let level = 1; level + 1 < levels.length; level++) {
    if (levels[level + 1] - levels[level] < FEW_CLUSTERS) continue;
    serialUpTo(levels[level]);
    first = levels[level + 1];
    passes.push(spreadInFours(job, levels[level], first));
  }
  serialUpTo(levels[levels.length - 1]);
  return passes;
}

function spreadInFours(job: Job, first: number, end: number): [number, TaskRange] {
  const perTask = 4 * spread(job, 0, Math.ceil((end - first) / 4), 8, 128)[1].perTask;
  return [Math.ceil((end - first) / perTask), { first, end, perTask }];
}

/** The field of all far clusters at each target, by a fast multipole method in Cartesian form (Dehnen 2002). */
export class FarField {
  readonly order: number;
  readonly #job: Job;
  readonly #pair: TreePair;
  readonly #series: Omit<Expansions, 'kappa'>;

  constructor(job: Job, arena: Arena, pair: TreePair, order: number) {
    this.order = order;
    this.#job = job;
    this.#pair = pair;
    this.#series = allocateExpansions(job, arena, pair, order, expansionFloats(order));
  }

  /** Writes the potential and its gradient at each target, in the tree's order, into `results`. */
  async evaluate({ kappa, chargeScale, dipoleScale }: FarTerms, results: Float32Array): Promise<void> {
    const job = this.#job;
    const { sources, targets, far } = this.#pair;
    if (far.clusters.length === 0) {
      results.fill(0);
      return;
    }
    const series = { ...this.#series, kappa };
    const [sourceLeaves, targetLeaves] = [sources, targets].map(({ leaves }) =>
      spreadInFours(job, 0, leaves.length),
    );
    await job.runLong.treeExpandLeaves(...sourceLeaves, series, sources, chargeScale, dipoleScale);
    for (const pass of shiftPasses(job, sources).reverse())
      await job.runLong.treeShiftUp(...pass, series, sources);
    await job.runLong.treeTranslate(...spread(job, 0, targets.starts.length, 4, 128), series, this.#pair);
    for (const pass of shiftPasses(job, targets)) await job.runLong.treeShiftDown(...pass, series, targets);
    await job.runLong.treeEvaluateLeaves(...targetLeaves, series, targets, results);
  }
}
