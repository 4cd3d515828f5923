import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { parsePoints } from '../../../src/io/points.ts';

test.each([
  ['blanks and tabs', '1 -2.5\t3e1\n  4 5 6  '],
  ['commas and CRLF', '1,-2.5, 30\r\n4,5,6,\r\n'],
  ['semicolons', '1;-2.5;30\n4;5;6'],
  ['comments and blank lines', '# x y z\n\n1 -2.5 30 # first\n! second\n4 5 6\n'],
  ['brackets', '[1, -2.5, 30],\n(4, 5, 6)'],
  ['labels', 'OW 1 -2.5 30\nsite2 4 5 6'],
  ['Fortran exponents', '1.0D+00 -.25d1 +30.\n4 5 6'],
  ['a header', 'id,"Z (Å)",y,x\n7,30,-2.5,1\n8,6,5,4'],
])('points are read with %s', (_, text) => {
  expect(parsePoints(text)).toEqual({ positions: Float64Array.of(1, -2.5, 30, 4, 5, 6), warnings: [] });
});

test('columns that no header names are not dropped in silence', () => {
  expect(parsePoints('1 2 3 0.5').warnings).toEqual([expect.stringContaining('4 columns')]);
});

test.each([
  ['1 2 3\n4 5', /line 2: a point needs x, y and z/],
  ['1 2 3\n4 5 6 7', /line 2: there are 4 fields here and 3/],
  ['1,5 2,5 3,5', /line 1: the y coordinate is not a number/],
  ['nan 1 2 3', /line 1: the x coordinate is not a number/],
  ['1 2 0x10', /line 1: the z coordinate is not a number/],
  ['1 2 1e400', /line 1: the z coordinate, Infinity, is past the limit/],
  ['x y z\n# none', /there are no points/],
])('%j is refused', (text, message) => {
  expect(() => parsePoints(text)).toThrow(message);
});

test('any points come back as they were written', () => {
  const coordinate = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((x) => x + 0);
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1 });
  const separator = fc.constantFrom(' ', '\t', ',', ' ; ');
  const check = fc.property(points, separator, fc.constantFrom('\n', '\r\n', '\r'), (rows, between, end) => {
    const text = rows.map((row) => row.join(between)).join(end);
    expect([...parsePoints(text).positions]).toEqual(rows.flat());
  });
  fc.assert(check, { seed: 1 });
});

test('any text gives finite points or one clear refusal', () => {
  const piece = fc.oneof(
    fc.constantFrom(...'1 -2.5 1e 1e999 . x y z nan # ! " ( ) [ ] , ;'.split(' '), ' ', ' ', '\n', '1 2 3\n'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const outcomes = new Set<string>();
  const check = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
    try {
      const { positions } = parsePoints(pieces.join(''));
      outcomes.add('read');
      return positions.length % 3 === 0 && positions.every(Number.isFinite);
    } catch (error) {
      outcomes.add('refused');
      return error instanceof InputError && !/\p{Cc}/u.test(error.message);
    }
  });
  fc.assert(check, { seed: 1, numRuns: 3000 });
  expect(outcomes.size).toBe(2);
});
