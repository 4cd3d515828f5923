import { printable } from '../../core/text.ts';
import { type Drawing, Html, html } from './html.ts';

const MARGIN = 10;
const FONT = 'font-family="Helvetica, Arial, sans-serif" font-size="12" color="#1c2530"';

/** SVG that was written as HTML, without what XML cannot read. */
export function asXml(markup: string): string {
  return printable(markup).replaceAll('&nbsp;', '&#160;');
}

/** A file for a paper: a plot above its keys, on white. The caption is left to the paper. */
export function svgFile(title: string, drawings: readonly Drawing[]): string {
  const width = Math.max(...drawings.map((each) => each.width)) + 2 * MARGIN;
  let height = MARGIN;
  const placed = drawings.map((drawing) => {
    const top = height;
    height += drawing.height;
    return html`<g transform="translate(${(width - drawing.width) / 2},${top})">${new Html(drawing.svg)}</g>`;
  });
  height += MARGIN;
  const { markup } =
    html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${new Html(FONT)}>
<title>${title}</title><rect width="${width}" height="${height}" fill="#fff"/>${placed}</svg>\n`;
  return asXml(markup);
}
