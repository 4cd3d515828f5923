import { integer, type Kind, list, point, repeated, text, toggle } from './kinds.ts';
import type { OptionGroup } from './option.ts';

/** Each site costs a solve, and a row and a column of every matrix. */
export const MOST_SITES = 1000;

const atomNumber = integer({ min: 1 });

/** On a command line "3-5" stands for 3, 4 and 5. */
function readAtomRange(part: string): unknown[] {
  const [, first, last] = /^(\d+)-(\d+)$/.exec(part)?.map(Number) ?? [];
  if (!(first <= last && last - first < MOST_SITES)) return [atomNumber.read?.(part)];
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}

const atomNumbers: Kind<number[], readonly number[]> = {
  ...list(atomNumber, { max: MOST_SITES, distinct: true }),
  read: (given) => given.split(',').flatMap((part) => readAtomRange(part.trim())),
};

/** Places for unit charges. Points and atoms may be mixed. */
export const siteOptions = {
  at: { kind: repeated(point), placeholder: 'X,Y,Z', help: 'a site, Å; give it once for each' },
  atoms: {
    kind: atomNumbers,
    placeholder: 'I,J,…',
    help: 'sites at these atoms, counted from 1 in file order; 3-9 is a range',
  },
  sites: {
    kind: integer({ min: 2, max: MOST_SITES }),
    placeholder: 'N',
    help: 'choose this many sites, spread through the molecule',
    conflicts: ['at', 'atoms'],
  },
} satisfies OptionGroup;

/** Sites that carry the molecule's own charges. */
export const chargedSiteOptions = {
  residues: {
    kind: list(text),
    placeholder: 'R,S,…',
    help: 'residues as sites: 12, A:12, A:5-9, ASP, charged or all (default: charged)',
    conflicts: ['at', 'atoms', 'sites'],
  },
  ownCharges: {
    kind: toggle,
    help: 'give --atoms the charges of the file, not 1 e each',
    conflicts: ['at', 'sites'],
    needs: ['atoms'],
  },
} satisfies OptionGroup;
