import { expect, test } from 'vitest';
import { Job } from '../../core/job.ts';
import { type Depth, Sheet } from '../../validation/sheet.ts';

function outcomeOf(write: (sheet: Sheet) => void): string[] {
  const sheet = new Sheet(new Job({ threads: 1 }), 'usual', () => {});
  write(sheet);
  return Object.entries(sheet.counts).flatMap(([outcome, count]) => (count > 0 ? [outcome] : []));
}

test.each([
  [{ relative: 0.1 }, 10.9, 11.1],
  [{ absolute: 0.5 }, 9.6, 9.4],
  [{ factor: 2 }, 5.1, 4.9],
  [{ atMost: 3 }, 3, 3.1],
  [{ atLeast: 3 }, 3, 2.9],
  [{ between: [2, 3] as const }, 2, 1.9],
  [{ between: [2, 3] as const }, 3, 3.1],
])('%j parts %d from %d, and a control asks for the opposite', (tolerance, good, bad) => {
  const outcomes = (kind: 'check' | 'control'): string[] =>
    [good, bad, Number.NaN].flatMap((value) =>
      outcomeOf((sheet) => sheet[kind]('row', value, { printed: 10 }, tolerance)),
    );
  expect(outcomes('check')).toEqual(['passed', 'missed', 'missed']);
  expect(outcomes('control')).toEqual(['missed', 'passed', 'missed']);
});

test.each([
  [10, 'passed'],
  [12, 'known'],
  [12.5, 'missed'],
  [Number.NaN, 'missed'],
])('a row that is known to miss with 12 is at %d counted as %s', (value, outcome) => {
  const known = { ours: 12, cause: 'the grid' };
  expect(outcomeOf((sheet) => sheet.check('row', value, { exact: 10 }, { absolute: 1 }, known))).toEqual([
    outcome,
  ]);
});

test('each depth takes its own share of the rows', () => {
  const rowsAt = (depth: Depth) =>
    new Sheet(new Job({ threads: 1 }), depth).first([1, 2, 3], { quick: 1, usual: 2 });
  expect((['quick', 'usual', 'full'] as const).map(rowsAt)).toEqual([[1], [1, 2], [1, 2, 3]]);
});
