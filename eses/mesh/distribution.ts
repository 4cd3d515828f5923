import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';

export interface Histogram {
  /** One more than `counts`. The first and last bin also take what lies beyond them. */
  readonly edges: readonly number[];
  readonly counts: readonly number[];
}

export interface Distribution {
  readonly min: number;
  readonly mean: number;
  readonly rms: number;
  readonly max: number;
  readonly histogram: Histogram;
}

const BINS = 20;

/** A round width for which the bins reach `span`. */
function roundWidth(span: number): number {
  if (!(span > 0)) return 1 / BINS;
  const decade = 10 ** Math.floor(Math.log10(span / BINS));
  return decade * ([1, 2, 2.5, 5].find((step) => step * decade * BINS >= span) ?? 10);
}

/** Of the finite values. The bins run from `low`, with the given `width`, or else one that reaches the largest value or four times the mean. */
export async function distributionOf(
  job: Job,
  values: Float64Array,
  low = 0,
  width?: number,
): Promise<Distribution> {
  await job.checkpoint();
  using arena = new Arena();
  const shared = arena.share(values);
  const summary = arena.f64(5);
  job.run.sesSummarise(1, values.length, shared, summary);
  const [min, max, sum, squares, count] = summary;
  const mean = sum / count;
  const step = width ?? roundWidth(Math.min(max, 4 * mean) - low);
  const counts = arena.i32(BINS);
  job.run.sesFillBins(1, values.length, shared, low, step, BINS, counts);
  const edges = Array.from({ length: BINS + 1 }, (_, bin) => Number((low + bin * step).toPrecision(12)));
  return {
    min,
    mean,
    rms: Math.sqrt(squares / count),
    max,
    histogram: { edges, counts: [...counts] },
  };
}
