import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { parsePqr } from '../../formats/pqr/read.ts';
import { trials } from '../fuzz/cases.ts';
import { TARGETS } from '../fuzz/targets.ts';
import { PQR } from '../src/io/samples.ts';
import { scratchFolder } from '../support/cli.ts';

/** `npm run fuzz` runs as many as time allows. */
const CASES = 200;

test.each(Object.keys(TARGETS))(
  'damaged input for %s gives finite numbers or an input error',
  async (name) => {
    const refusals: boolean[] = [];
    for await (const { fault, refused } of trials(TARGETS[name], scratchFolder(), 1)) {
      expect(fault).toBeUndefined();
      if (refusals.push(refused) === CASES) break;
    }
    expect(new Set(refusals).size).toBe(2);
  },
);

test('a PQR line that loses any one field is refused, or gives the same values', () => {
  const { positions, charges, radii } = parsePqr(PQR).molecule;
  for (const chain of [' A ', ' 1 ', ' ']) {
    for (const separator of [' ', '\t', ',']) {
      const rows = PQR.replaceAll(' A ', chain)
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/));
      for (const [row, fields] of rows.entries()) {
        for (let lost = 0; lost < fields.length; lost++) {
          const text = rows
            .map((each, at) => each.filter((_, field) => at !== row || field !== lost).join(separator))
            .join('\n');
          try {
            expect(parsePqr(text).molecule, text).toMatchObject({ positions, charges, radii });
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        }
      }
    }
  }
});
