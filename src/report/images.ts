// Blocks that show a value as a colour over a plane.
import * as Plot from '@observablehq/plot';
import type { Grid } from '../../core/geometry.ts';
import { type ColourScale, paletteOf, shadesOf } from '../../formats/colours.ts';
import { pngUrl } from '../../formats/png.ts';
import { figure } from './blocks.ts';
import type { Html } from './html.ts';
import { colourBar } from './legend.ts';
import { type Axis, type Captioned, drawPlot, PLOT_WIDTH, scaleOf } from './plots.ts';

/** With more rows than this, a heat map numbers them and does not name them. */
const MOST_NAMED_ROWS = 30;
const LONGEST_NAME = 16;

/** An image that fills a plot's frame. Plot's own raster mark needs a canvas, which Node does not have. */
function imageMark(url: string, rendering: 'auto' | 'pixelated'): Plot.RenderFunction {
  return (_index, _scales, _values, frame, { document }) => {
    const image = document.createElementNS('http://www.w3.org/2000/svg', 'image');
    const attributes = {
      href: url,
      x: frame.marginLeft,
      y: frame.marginTop,
      width: frame.width - frame.marginLeft - frame.marginRight,
      height: frame.height - frame.marginTop - frame.marginBottom,
      preserveAspectRatio: 'none',
      style: `image-rendering:${rendering}`,
    };
    for (const [name, value] of Object.entries(attributes)) image.setAttribute(name, String(value));
    return image;
  };
}

/** A square matrix, with its first row at the top. NaN is grey. */
export function heatMap(
  map: Captioned & { matrix: readonly (readonly number[])[]; names: readonly string[]; scale: ColourScale },
): Html {
  const { title, caption, matrix, names, scale } = map;
  const count = matrix.length;
  const url = pngUrl(shadesOf(matrix.flat(), scale), count, paletteOf(scale));
  const longest = Math.max(...names.map((name) => name.length));
  const isNamed = count <= MOST_NAMED_ROWS && longest <= LONGEST_NAME;
  const margin = isNamed ? 16 + 6.5 * longest : 36;
  const axis: Plot.ScaleOptions = {
    domain: [0.5, count + 0.5],
    tickSize: 0,
    ticks: count <= MOST_NAMED_ROWS ? names.map((_, row) => row + 1) : 6,
    tickFormat: (row: number) => (isNamed ? names[row - 1] : String(row)),
  };
  const svg = drawPlot({
    height: PLOT_WIDTH,
    ...{ marginLeft: margin, marginBottom: margin, marginTop: 8, marginRight: 8 },
    x: { ...axis, tickRotate: isNamed && longest > 2 ? -90 : 0 },
    y: { ...axis, reverse: true },
    marks: [imageMark(url, 'pixelated'), Plot.frame({ strokeOpacity: 0.3 })],
  });
  return figure(title, [svg, colourBar(scale)], caption);
}

export interface Slice extends Captioned {
  /** Row by row from the lowest y, with x running fastest, as in a grid. NaN is grey. */
  readonly values: ArrayLike<number>;
  /** Values in a row. */
  readonly width: number;
  /** Each `domain` runs between the image's outer edges. */
  readonly x: Axis & { readonly domain: readonly [number, number] };
  readonly y: Axis & { readonly domain: readonly [number, number] };
  readonly scale: ColourScale;
  /** Numbers in the layout of `values`. A line is drawn where they pass ½, as around the solute's labels. */
  readonly outline?: ArrayLike<number>;
}

/** One axis of a slice that has a pixel for each node of `plane`. */
export function sliceAxis({ origin, spacing, size }: Grid, axis: number): Slice['x'] {
  return {
    label: `${'xyz'[axis]} (Å)`,
    domain: [origin[axis] - spacing / 2, origin[axis] + spacing * (size[axis] - 0.5)],
  };
}

/** A field on a plane, at its true proportions. */
export function sliceImage({ title, caption, values, width, x, y, scale, outline }: Slice): Html {
  const height = values.length / width;
  const shades = shadesOf(values, scale);
  const fromTop = shades.map((_, at) => shades[(height - 1 - Math.floor(at / width)) * width + (at % width)]);
  const aspect = (y.domain[1] - y.domain[0]) / (x.domain[1] - x.domain[0]);
  const margins = { marginLeft: 44, marginRight: 12, marginTop: 28, marginBottom: 42 };
  const room = PLOT_WIDTH - margins.marginLeft - margins.marginRight;
  const frameWidth = room / Math.max(1, aspect / 1.3);
  const spare = room - frameWidth;
  const box = { x1: x.domain[0], x2: x.domain[1], y1: y.domain[0], y2: y.domain[1], width, height };
  const svg = drawPlot({
    ...margins,
    marginLeft: margins.marginLeft + spare / 2,
    marginRight: margins.marginRight + spare / 2,
    height: frameWidth * aspect + margins.marginTop + margins.marginBottom,
    x: scaleOf(x, 'x'),
    y: scaleOf(y, 'y'),
    marks: [
      imageMark(pngUrl(fromTop, width, paletteOf(scale)), 'auto'),
      outline && Plot.contour(Array.from(outline), { ...box, thresholds: [0.5], blur: 1, stroke: '#1c2530' }),
      Plot.frame({ strokeOpacity: 0.3 }),
    ],
  });
  return figure(title, [svg, colourBar(scale)], caption);
}
