import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { InputError } from '../../core/errors.ts';
import { type ColourScale, paletteOf, shadesOf } from '../../formats/colours.ts';
import { pngUrl } from '../../formats/png.ts';
import { requireKeys } from '../../mib/interface/checks.ts';
import { asXml } from '../report/svg.ts';
import type { ElasticSolution, InterfaceSolution } from './solve.ts';

export interface PlotOptions {
  /** `u` for a scalar; else `magnitude` (the default), `ux`, `uy`, `stress_xx`, `stress_yy` or `stress_xy`. */
  readonly field?: string;
  /** In three dimensions, such as `{ z: 0.5 }`: the nearest plane of nodes. Default: the middle one across z. */
  readonly slice?: { readonly x?: number; readonly y?: number; readonly z?: number };
  /** Default: the field's name and the slice. */
  readonly title?: string;
}

/** Pixels: the longer side of the picture, and the room around it. */
const SIDE = 480;
const MARGINS = { marginLeft: 68, marginRight: 104, marginTop: 44, marginBottom: 44 };
const BAR = { gap: 16, width: 14, shades: 128 };
/** The least range of a colour scale, relative to its values. The iteration's error is not to look like a field. */
const LEAST_RANGE = 1e-6;

/** A number rounded to the leading digit of `resolution`, with an exponent if it is very large or small. */
function labelOf(value: number, resolution: number): string {
  const unit = 10 ** Math.floor(Math.log10(resolution));
  const rounded = Number((unit * Math.round(value / unit)).toPrecision(12));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

function fieldsOf(solution: InterfaceSolution): { [name: string]: (node: number) => number } {
  const { values, stresses } = solution as Partial<ElasticSolution> & InterfaceSolution;
  if (!stresses) return { u: (node) => values[node] };
  return {
    magnitude: (node) => Math.hypot(values[2 * node], values[2 * node + 1]),
    ux: (node) => values[2 * node],
    uy: (node) => values[2 * node + 1],
    stress_xx: (node) => stresses[3 * node],
    stress_yy: (node) => stresses[3 * node + 1],
    stress_xy: (node) => stresses[3 * node + 2],
  };
}

/** The axis across the slice, and the slice's index along it. */
function planeOf({ grid }: InterfaceSolution, slice: PlotOptions['slice']): [axis: number, index: number] {
  if (slice === undefined) return [2, grid.size[2] >> 1];
  requireKeys('slice', slice, ['x', 'y', 'z']);
  const [[name, place] = [], ...others] = Object.entries(slice);
  const axis = 'xyz'.indexOf(name ?? '?');
  const index = Math.round(((place ?? Number.NaN) - grid.origin[axis]) / grid.spacings[axis]);
  if (grid.dimension === 3 && others.length === 0 && index >= 0 && index < grid.size[axis])
    return [axis, index];
  throw new InputError(
    `slice must give one of x, y and z, within a box of three dimensions; found ${JSON.stringify(slice)}`,
  );
}

/** The least and the greatest value; about 0, and in two hues, if there are both signs. */
function scaleOf(values: Float64Array): ColourScale {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const reach = Math.max(-low, high);
  const twoSided = Math.min(-low, high) > 0.05 * reach;
  const margin = Math.max(0, (LEAST_RANGE * reach || 1) - (high - low)) / 2;
  return {
    ramp: twoSided ? 'diverging' : 'sequential',
    range: twoSided ? [-reach, reach] : [low - margin, high + margin],
    label: '',
  };
}

/** A colour bar with five labels, to the right of a frame of this size. */
function barMarks(scale: ColourScale, height: number): Plot.Markish[] {
  const [low, high] = scale.range;
  const shades = shadesOf(
    Array.from({ length: BAR.shades }, (_, row) => high + ((low - high) * row) / (BAR.shades - 1)),
    scale,
  );
  const beside = { frameAnchor: 'right', dx: BAR.gap + BAR.width / 2 } as const;
  const labels = [0, 1, 2, 3, 4].map((step) => {
    const text = labelOf(low + ((high - low) * step) / 4, (high - low) / 100);
    return Plot.text([text], {
      ...beside,
      dx: BAR.gap + BAR.width + 6,
      dy: height * (0.5 - step / 4),
      textAnchor: 'start',
    });
  });
  const src = pngUrl(shades, 1, paletteOf(scale));
  return [
    Plot.image([0], { ...beside, src, width: BAR.width, height, preserveAspectRatio: 'none' }),
    ...labels,
  ];
}

/** A picture of a solution or of a slice through it, with the crossings as dots, as the text of an SVG file. */
export function plotSvg(solution: InterfaceSolution, options: PlotOptions): string {
  requireKeys('the options of a plot', options, ['field', 'slice', 'title']);
  const { grid, crossings } = solution;
  const { origin, spacings, size, strides, dimension } = grid;
  const fields = fieldsOf(solution);
  const { field = Object.keys(fields)[0] } = options;
  if (!Object.hasOwn(fields, field))
    throw new InputError(`field is "${field}"; it must be one of ${Object.keys(fields).join(', ')}`);
  const [across, index] = planeOf(solution, options.slice);
  const [right, up] = [0, 1, 2].filter((axis) => axis !== across);
  const level = origin[across] + index * spacings[across];
  const fromTop = new Float64Array(size[right] * size[up]).map((_, at) =>
    fields[field](
      index * strides[across] +
        (at % size[right]) * strides[right] +
        (size[up] - 1 - Math.floor(at / size[right])) * strides[up],
    ),
  );
  const coordinate = (crossing: number, axis: number): number =>
    crossings.positions[dimension * crossing + axis];
  const dots = Array.from({ length: crossings.count }, (_, crossing) => crossing)
    .filter(
      (crossing) =>
        dimension === 2 || Math.abs(coordinate(crossing, across) - level) < 1e-6 * spacings[across],
    )
    .map((crossing) => [coordinate(crossing, right), coordinate(crossing, up)]);

  const scale = scaleOf(fromTop);
  const perLength = SIDE / Math.max(size[right] * spacings[right], size[up] * spacings[up]);
  const [width, height] = [right, up].map((axis) => perLength * size[axis] * spacings[axis]);
  const axisOf = (axis: number): Plot.ScaleOptions => ({
    domain: [origin[axis] - spacings[axis] / 2, origin[axis] + (size[axis] - 0.5) * spacings[axis]],
    label: 'xyz'[axis],
    tickFormat: (place: number) => labelOf(place, spacings[axis] / 100),
    labelAnchor: 'center',
    labelArrow: 'none',
  });
  const title =
    options.title ??
    (dimension === 2 ? field : `${field} at ${'xyz'[across]} = ${labelOf(level, spacings[across] / 100)}`);
  const src = pngUrl(shadesOf(fromTop, scale), size[right], paletteOf(scale));
  const svg = Plot.plot({
    ...MARGINS,
    document: parseHTML('<html></html>').document,
    width: width + MARGINS.marginLeft + MARGINS.marginRight,
    height: height + MARGINS.marginTop + MARGINS.marginBottom,
    x: axisOf(right),
    y: axisOf(up),
    marks: [
      Plot.image([0], {
        src,
        width,
        height,
        frameAnchor: 'middle',
        preserveAspectRatio: 'none',
        imageRendering: 'pixelated',
      }),
      Plot.dot(dots, { r: 1.1, fill: 'black' }),
      Plot.frame(),
      Plot.text([String(title)], { frameAnchor: 'top-left', dy: -28, fontSize: 16, fontWeight: 'bold' }),
      ...barMarks(scale, height),
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('style', 'background:white;color:#1c2530;font-size:12px');
  return asXml(svg.outerHTML);
}
