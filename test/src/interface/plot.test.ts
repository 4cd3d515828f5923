import { expect, test } from 'vitest';
import { plotSvg } from '../../../src/interface/plot.ts';
import { solveElliptic } from '../../../src/interface.ts';

async function textsOf(side: number, boundary: (point: { x: number }) => number, title?: string) {
  const problem = { box: { min: [0, 0], max: [side, side] }, regions: [{ coefficient: 1 }], boundary };
  const svg = plotSvg(await solveElliptic(problem, { cells: 10 }), title ? { title } : {});
  return [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
}

test('labels are short in any units', async () => {
  const texts = await textsOf(1e-6, ({ x }) => 4e14 * x);
  expect(texts.slice(-5)).toEqual(['0', '1e8', '2e8', '3e8', '4e8']);
  expect(texts).toContain('4e−7');
});

test('labels tell close values apart', async () => {
  const texts = await textsOf(1, ({ x }) => 300 + 0.04 * x);
  expect(texts.slice(-5)).toEqual(['300', '300.01', '300.02', '300.03', '300.04']);
});

test('a field of zeros has a scale, and a title stays text', async () => {
  const texts = await textsOf(1, () => 0, '<b>');
  expect(texts.slice(-6)).toEqual(['&lt;b&gt;', '−0.5', '−0.25', '0', '0.25', '0.5']);
});

test('a title with a no-break space or a control code leaves the file XML', async () => {
  expect(await textsOf(1, () => 0, '5\u00a0K\u001b')).toContain('5&#160;K\ufffd');
});
