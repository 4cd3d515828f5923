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

/** The bins run from `low`, with the given `width`, or else one that reaches the largest value or four times the mean. */
export function distributionOf(values: Float64Array, low = 0, width?: number): Distribution {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    squares += value * value;
  }
  const mean = sum / values.length;
  const step = width ?? roundWidth(Math.min(max, 4 * mean) - low);
  const counts = new Uint32Array(BINS);
  for (let at = 0; at < values.length; at++)
    counts[Math.max(0, Math.min(BINS - 1, Math.floor((values[at] - low) / step)))]++;
  const edges = Array.from({ length: BINS + 1 }, (_, bin) => Number((low + bin * step).toPrecision(12)));
  return {
    min,
    mean,
    rms: Math.sqrt(squares / values.length),
    max,
    histogram: { edges, counts: [...counts] },
  };
}
