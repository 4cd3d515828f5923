import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Job } from '../../core/job.ts';
import { readPoints } from '../../src/io/points.ts';
import { save } from '../src/io/samples.ts';

async function pointsIn(text: string) {
  const job = new Job({ threads: 1 });
  return { positions: await readPoints(job, save({ points: text })), warnings: job.warnings };
}

test.each([
  ['blanks and tabs', '1 -2.5\t3e1\n  4 5 6  '],
  ['commas and CRLF', '1,-2.5, 30\r\n4,5,6,\r\n'],
  ['semicolons', '1;-2.5;30\n4;5;6'],
  ['comments and blank lines', '# x y z\n\n1 -2.5 30 # first\n! second\n4 5 6\n'],
  ['brackets', '[1, -2.5, 30],\n(4, 5, 6)'],
  ['labels', 'OW 1 -2.5 30\nsite2 4 5 6'],
  ['labels with blanks, between tabs', 'site name\tx\ty\tz\nsite 1\t1\t-2.5\t30\nOD1 of ASP 2\t4\t5\t6'],
  ['Fortran exponents', '1.0D+00 -.25d1 +30.\n4 5 6'],
  ['decimal commas between blanks', '1 -2,5 30\n4,0 5,0 6,0'],
  ['decimal commas in quotes', '1,"-2,5",30\n4,5,6'],
  ['a minus sign, and the Ctrl-Z of Windows', '1 \u22122.5 30\n4 5 6\x1a'],
  ['a header', 'id,"Z (Å)",y,x\n7,30,-2.5,1\n8,6,5,4'],
])('points are read with %s', async (_, text) => {
  expect(await pointsIn(text)).toEqual({ positions: Float64Array.of(1, -2.5, 30, 4, 5, 6), warnings: [] });
});

test('columns that no header names are not dropped in silence', async () => {
  expect((await pointsIn('1 2 3 0.5')).warnings).toEqual([expect.stringContaining('4 columns')]);
});

test.each([
  ['1 2 3\n4 5', /line 2: a point needs x, y and z/],
  ['1 2 3\n4 5 6 7', /line 2: there are 4 fields here and 3/],
  ['1,5 2.5 3,5', /line 1: the . coordinate is not a number/],
  ['x (nm),y (nm),z (nm)\n1,2,3', /line 1: the header gives lengths in nm/],
  ['x,y,z\n#DIV/0!,2,3\n4,5,6', /line 2: .*spreadsheet error #DIV\/0!/],
  ['1 2 3\n#N/A\t#N/A\t#N/A', /line 2: .*spreadsheet error #N\/A/],
  ['nan 1 2 3', /line 1: the x coordinate is not a number/],
  ['1 2 0x10', /line 1: the z coordinate is not a number/],
  ['1 2 1e400', /line 1: the z coordinate, Infinity, is past the limit/],
  ['x y z\n# none', /there are no points/],
])('%j is refused', async (text, message) => {
  await expect(pointsIn(text)).rejects.toThrow(message);
});

test('any points come back as they were written', async () => {
  const coordinate = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((x) => x + 0);
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1 });
  const separator = fc.constantFrom(' ', '\t', ',', ' ; ');
  const check = fc.asyncProperty(
    points,
    separator,
    fc.constantFrom('\n', '\r\n', '\r'),
    async (rows, between, end) => {
      const text = rows.map((row) => row.join(between)).join(end);
      expect([...(await pointsIn(text)).positions]).toEqual(rows.flat());
    },
  );
  await fc.assert(check, { seed: 1 });
});
