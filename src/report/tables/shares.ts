import { fixed, type Table } from '../../../core/text.ts';
import { describeResidue } from '../../structure/changes.ts';
import { type AtomLabel, type ResidueLabel, termsOf } from '../../studies/shared/shares.ts';

/** The `count` rows that are largest in the term `by`. */
export function largestShareTable<Term extends string>(
  rows: readonly (ResidueLabel & Partial<AtomLabel> & Record<Term, number>)[],
  by: Term,
  count: number,
): Table {
  const terms = termsOf(rows[0]) as Term[];
  const isAtom = rows[0].atom !== undefined;
  const largest = rows.toSorted((a, b) => Math.abs(b[by]) - Math.abs(a[by])).slice(0, count);
  return [
    [...(isAtom ? ['atom'] : []), 'residue', 'charge (e)', ...terms],
    largest.map((row) => [
      ...(isAtom ? [`${row.atom} ${row.name}`] : []),
      describeResidue({ ...row, name: row.residue }),
      fixed(row.charge, 3),
      ...terms.map((term) => fixed(row[term])),
    ]),
    isAtom ? 2 : 1,
  ];
}
