import { expect, test } from 'vitest';
import { referenceJson } from '../../validation/references.ts';
import { bjerrumJson, EXAMPLE } from '../support/cli.ts';

const { salted } = referenceJson('proteins/energies.json').find(
  ({ file }: { file: string }) => file === 'benchmark/1ajj.pqr',
);

// The other splittings take minutes, and are rows of Wilson and Zhao's sheet.
test.each([
  'mib --regularization lee-1',
  'mib --regularization lee-3',
  'mib --regularization lee-4',
  'mib --regularization trilinear',
  'iim',
  'iim --regularization three-component',
  'ghost-fluid',
  'ghost-fluid --regularization lee-1',
  'ghost-fluid --focus 2 --linear-solver miccg',
  'ghost-fluid --marching adi1',
  'harmonic',
  'harmonic --average second-order',
  'harmonic --average chi',
  'harmonic --regularization trilinear',
])("--solver %s gives 1AJJ's energy at 0.5 Å", async (scheme) => {
  const { energy } = await bjerrumJson([
    'solvate',
    EXAMPLE,
    '--spacing',
    '0.5',
    '--solver',
    ...scheme.split(' '),
  ]);
  expect(Math.abs(energy.polar / salted - 1)).toBeLessThan(0.02);
});
