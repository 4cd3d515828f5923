import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { rounded } from '../../core/text.ts';
import { SERIES_COLOURS } from '../../formats/colours.ts';
import { figure, typeset } from './blocks.ts';
import { Html } from './html.ts';
import { legend } from './legend.ts';

export interface Axis {
  /** The quantity and its unit. */
  readonly label: string;
  /** Points at or below zero are then left out. */
  readonly log?: boolean;
  readonly domain?: readonly [number, number];
  readonly ticks?: readonly number[];
}

export interface Captioned {
  readonly title: string;
  readonly caption?: string;
}

export interface Series {
  /** Series of one name share a colour and an entry in the legend. */
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  /** Default: `both`, a line with dots. */
  readonly style?: 'both' | 'line' | 'dashed' | 'dots';
}

/** A series for each name, in the order met. */
export function seriesBy<Row>(
  rows: readonly Row[],
  nameOf: (row: Row) => string,
  pointOf: (row: Row) => readonly [x: number, y: number],
): Series[] {
  return [...new Set(rows.map(nameOf))].map((name) => ({
    name,
    points: rows.filter((row) => nameOf(row) === name).map(pointOf),
  }));
}

/** A plot is drawn at the width of a phone, and scaled up. */
export const PLOT_WIDTH = 420;

/** An SVG of Observable Plot, in the look of the page. */
export function drawPlot(options: Plot.PlotOptions): Html {
  const { document } = parseHTML('<html></html>');
  const layout = {
    width: PLOT_WIDTH,
    height: 270,
    marginLeft: 58,
    marginBottom: 42,
    marginTop: 28,
    marginRight: 16,
  };
  const settings = { ...layout, className: 'plot', document, ...options };
  const plot = Plot.plot(settings);
  const markup = plot.outerHTML;
  // In a file the plot takes the file's font, and keeps nothing that only HTML can read.
  for (const name of ['font-family', 'font-size', 'class']) plot.removeAttribute(name);
  plot.setAttribute('overflow', 'visible');
  plot.querySelector('style')?.remove();
  for (const group of plot.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  const svg = plot.outerHTML;
  return new Html(markup, [{ kind: 'plot', svg, width: settings.width, height: settings.height }]);
}

function tickText(value: number): string {
  return typeset(rounded(value, 8));
}

export function scaleOf({ label, log, domain, ticks }: Axis, side: 'x' | 'y'): Plot.ScaleOptions {
  return {
    // With so small a constant this is a log scale that labels every tick, which Plot's own does not.
    ...(log ? { type: 'symlog', constant: 1e-100 } : { type: 'linear' }),
    label,
    labelArrow: 'none',
    labelAnchor: side === 'x' ? 'center' : 'top',
    tickSize: 0,
    tickPadding: 7,
    domain,
    nice: !domain,
    ticks: ticks ?? 5,
    tickFormat: tickText,
  };
}

/** A logarithmic axis with a tick at each spacing. */
export function spacingAxis(spacings: readonly number[]): Axis {
  const domain = [Math.min(...spacings) / 1.05, Math.max(...spacings) * 1.05] as const;
  return { label: 'grid spacing (Å)', log: true, domain, ticks: spacings };
}

/** Gives a logarithmic axis a few round ticks that span the values. */
function withLogTicks(axis: Axis, values: readonly number[]): Axis {
  if (!axis.log || axis.ticks) return axis;
  const sorted = axis.domain ?? (values.length > 0 ? values.toSorted((a, b) => a - b) : [1]);
  const [low, high] = [sorted[0] / 1.01, sorted[sorted.length - 1] * 1.01];
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first) / 7);
  const powers = Array.from(
    { length: Math.ceil((last - first) / stride) + 1 },
    (_, step) => first + stride * step,
  );
  const round = powers.flatMap((power) =>
    (high / low < 200 ? [1, 2, 5] : [1]).map((digit) => digit * 10 ** power),
  );
  const ticks = round.filter((_, at) => !(round[at + 1] <= low || round[at - 1] >= high));
  return { domain: [ticks[0], ticks[ticks.length - 1]], ...axis, ticks };
}

function marksOf({ points, style = 'both' }: Series, colour: string): Plot.Markish {
  const dashes = style === 'dashed' ? { strokeDasharray: '4 4', strokeWidth: 1.2 } : { strokeWidth: 2 };
  return [
    style === 'dots' ? null : Plot.line(points, { stroke: colour, ...dashes }),
    style === 'both' || style === 'dots' ? Plot.dot(points, { fill: colour, stroke: 'white', r: 4 }) : null,
  ];
}

export function linePlot(plot: Captioned & { x: Axis; y: Axis; series: readonly Series[] }): Html {
  const { title, caption, x, y } = plot;
  const fits = (value: number, { log }: Axis): boolean => Number.isFinite(value) && (!log || value > 0);
  const series = plot.series.map((each) => ({
    ...each,
    points: each.points.filter((point) => fits(point[0], x) && fits(point[1], y)),
  }));
  const names = [...new Set(series.map(({ name }) => name))];
  const colourOf = (name: string): string => SERIES_COLOURS[names.indexOf(name) % SERIES_COLOURS.length];
  const along = (axis: number): number[] =>
    series.flatMap(({ points }) => points.map((point) => point[axis]));
  const svg = drawPlot({
    x: { ...scaleOf(withLogTicks(x, along(0)), 'x'), inset: 8 },
    y: { ...scaleOf(withLogTicks(y, along(1)), 'y'), grid: true, inset: 6 },
    marks: [Plot.frame({ anchor: 'bottom' }), series.map((each) => marksOf(each, colourOf(each.name)))],
  });
  return figure(
    title,
    [svg, names.length > 1 && legend(names.map((name) => [name, colourOf(name)]))],
    caption,
  );
}

export interface Bins {
  /** One more than `counts`. */
  readonly edges: readonly number[];
  readonly counts: readonly number[];
}

/** Equal bins from `low` to `high`. Values beyond are counted in the first or the last. */
export function binned(values: ArrayLike<number>, [low, high]: readonly [number, number], count = 30): Bins {
  const counts = new Array<number>(count).fill(0);
  for (let at = 0; at < values.length; at++) {
    const bin = Math.floor((count * (values[at] - low)) / (high - low || 1));
    if (!Number.isNaN(bin)) counts[Math.min(count - 1, Math.max(0, bin))]++;
  }
  return {
    edges: Array.from({ length: count + 1 }, (_, edge) => low + ((high - low) * edge) / count),
    counts,
  };
}

/** @param plot.counted what is counted, such as "triangles" */
export function histogram(plot: Captioned & Bins & { x: Axis; counted: string }): Html {
  const { title, caption, edges, counts, x, counted } = plot;
  const bars = counts.map((count, bin) => ({ from: edges[bin], to: edges[bin + 1], count }));
  const svg = drawPlot({
    height: 220,
    x: scaleOf({ domain: [edges[0], edges[counts.length]], ...x }, 'x'),
    y: { ...scaleOf({ label: counted }, 'y'), grid: true },
    marks: [
      Plot.rectY(bars, {
        x1: 'from',
        x2: 'to',
        y: 'count',
        fill: SERIES_COLOURS[0],
        insetLeft: 0.5,
        insetRight: 0.5,
      }),
      Plot.frame({ anchor: 'bottom' }),
    ],
  });
  return figure(title, svg, caption);
}
