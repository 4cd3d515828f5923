import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

export interface Point {
  readonly scheme: string;
  /** Means over the proteins. */
  readonly seconds: number;
  readonly error: number;
}

const TICKS = [-3, -2, -1, 0, 1, 2].flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));

/** Plot's own palettes end at ten colours that read on white. */
// biome-ignore format: one line
const COLOURS = ['#4269d0', '#efb118', '#ff725c', '#6cc5b0', '#3ca951', '#ff8ab7', '#a463f2', '#222222', '#97bbf5', '#9c6b4e', '#9498a0', '#b01030'];

/** From the tick below the values to the tick above them. */
function logAxis(label: string, values: readonly number[]): Plot.ScaleOptions {
  const low = TICKS.findLast((tick) => tick <= Math.min(...values)) ?? TICKS[0];
  const high = TICKS.find((tick) => tick >= Math.max(...values)) ?? TICKS[TICKS.length - 1];
  const ticks = TICKS.filter((tick) => tick >= low && tick <= high);
  return {
    type: 'log',
    label,
    labelArrow: 'none',
    grid: true,
    domain: [low, high],
    ticks,
    tickFormat: String,
  };
}

/** Error against time as an SVG file's text, with a line for each scheme. */
export function figureOf(points: readonly Point[], timeLabel: string): string {
  const schemes = [...new Set(points.map(({ scheme }) => scheme))];
  const percent = ({ error }: Point): number => 100 * error;
  const position = { x: 'seconds', y: percent, stroke: 'scheme' };
  const legend = { frameAnchor: 'top-right', dx: 24 } as const;
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    ...{ width: 760, height: 460, marginLeft: 52, marginRight: 200, marginTop: 32, marginBottom: 44 },
    style: { background: 'white', color: '#222', fontSize: '13px' },
    x: {
      ...logAxis(
        timeLabel,
        points.map(({ seconds }) => seconds),
      ),
      labelAnchor: 'center',
    },
    y: logAxis('mean error of the energy, %', points.map(percent)),
    color: { domain: schemes, range: COLOURS },
    symbol: { domain: schemes },
    marks: [
      Plot.line(points, position),
      Plot.dot(points, { ...position, fill: 'scheme', symbol: 'scheme', r: 3.5 }),
      ...schemes.flatMap((scheme, row) => [
        Plot.dot([scheme], { ...legend, dy: 22 * row, fill: Plot.identity, symbol: Plot.identity, r: 4 }),
        Plot.text([scheme], { ...legend, dx: 36, dy: 22 * row, textAnchor: 'start', lineAnchor: 'middle' }),
      ]),
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML}\n`;
}
