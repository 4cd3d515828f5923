import { expect, test } from 'vitest';
import { parseEnergies } from '../../formats/table/energies.ts';

test.each([
  ['a title', 'Our runs,\nof May,\n\nmolecule,APBS\n1ajj,-1145.25\n'],
  ["Excel's line for the separator", 'sep=;\nmolecule;APBS\n1ajj;-1145,25\n'],
  ['commas between thousands', 'molecule,APBS\n1ajj,"-1,145.25"\n'],
  ['blanks between thousands', 'molecule;APBS\n1ajj;-1\u00a0145,25\n'],
])('a table of energies may have %s', (_, text) => {
  expect(parseEnergies(text, 'other')).toMatchObject([
    { molecule: '1ajj', program: 'APBS', energy: -1145.25 },
  ]);
});

test('where a comma is the decimal mark, names keep theirs', () => {
  const text = 'molecule;program;spacing;energy;time\n1,2-ethanediol;"APBS ""3,4"" ";0,5;-9,25;1,5\n';
  expect(parseEnergies(text, 'other')).toMatchObject([
    { molecule: '1,2-ethanediol', program: 'APBS "3,4"', spacing: 0.5, energy: -9.25, seconds: 1.5 },
  ]);
});

test('a comma that may be either mark is refused', () => {
  expect(() => parseEnergies('molecule,APBS\n1ajj,"-1,145"\n', 'other')).toThrow('must be a number');
});
