// Energies by atom and by residue. Each column of shares sums to its energy.

import { sumOf } from '../../../core/arrays.ts';
import { type Molecule, residuesOf } from '../../../core/molecule.ts';
import { fixed } from '../../../core/text.ts';
import { csvLines } from '../../../formats/csv.ts';
import { writeOutput } from '../../io/output.ts';
import { outputFile, toggle } from '../../options/kinds.ts';
import { type OptionGroup, underHeading, type ValuesOf } from '../../options/option.ts';
import type { Study } from './study.ts';

export const shareOptions = underHeading('Output', {
  byAtom: { kind: toggle, help: "give each atom's share of the energy" },
  byResidue: { kind: toggle, help: "give each residue's share of the energy" },
  out: {
    kind: outputFile(['.csv']),
    placeholder: 'FILE.csv',
    help: 'write the shares: a row an atom with --by-atom, else a row a residue',
  },
});

type ShareRequest = ValuesOf<typeof shareOptions>;

export interface ResidueLabel {
  readonly chain: string;
  readonly residue: string;
  /** As written, with the insertion code. */
  readonly number: string;
  /** e. */
  readonly charge: number;
}

export interface AtomLabel extends ResidueLabel {
  /** Counted from 1. */
  readonly atom: number;
  readonly name: string;
}

/** A share of each energy for each atom, kcal/mol. */
export type Shares<Term extends string> = { readonly [Name in Term]: Float64Array };

/** `Extra` names the terms that only some runs have. */
export interface ShareFindings<Term extends string, Extra extends string = never> {
  readonly byAtom?: readonly (AtomLabel & Record<Term, number> & Partial<Record<Extra, number>>)[];
  readonly byResidue?: readonly (ResidueLabel & Record<Term, number> & Partial<Record<Extra, number>>)[];
}

export function atomLabel({ labels, charges }: Molecule, atom: number): AtomLabel {
  return {
    atom: atom + 1,
    name: labels?.names[atom] ?? '',
    chain: labels?.chains[atom] ?? '',
    residue: labels?.residueNames[atom] ?? '',
    number: labels?.residueNumbers[atom] ?? '',
    charge: charges[atom],
  };
}

function sumsOver<Term extends string>(
  shares: Shares<Term>,
  { first, end }: { readonly first: number; readonly end: number },
  convert: (kcal: number) => number,
): Record<Term, number> {
  const sums = Object.entries<Float64Array>(shares).map(([term, values]) => [
    term,
    convert(sumOf(values.subarray(first, end))),
  ]);
  return Object.fromEntries(sums);
}

export function residueShares<Term extends string>(
  molecule: Molecule,
  shares: Shares<Term>,
  convert: (kcal: number) => number,
): (ResidueLabel & Record<Term, number>)[] {
  return residuesOf(molecule).map((residue) => ({
    chain: residue.chain,
    residue: residue.name,
    number: residue.number,
    // Without the last bits of the sum, so that a neutral residue has 0.
    charge: Number(fixed(sumOf(molecule.charges.subarray(residue.first, residue.end)), 9)),
    ...sumsOver(shares, residue, convert),
  }));
}

/** The lists that `request` asks for, in the result's unit. */
export function shareFindings<Term extends string>(
  molecule: Molecule,
  shares: Shares<Term>,
  { byAtom, byResidue, out }: ShareRequest,
  convert: (kcal: number) => number,
): ShareFindings<Term> {
  const rowOf = (_: unknown, atom: number) => ({
    ...atomLabel(molecule, atom),
    ...sumsOver(shares, { first: atom, end: atom + 1 }, convert),
  });
  return {
    byAtom: byAtom ? Array.from({ length: molecule.atomCount }, rowOf) : undefined,
    byResidue: byResidue || (out && !byAtom) ? residueShares(molecule, shares, convert) : undefined,
  };
}

const LABEL_KEYS = ['atom', 'name', 'chain', 'residue', 'number', 'charge'];

export function termsOf(row: object): string[] {
  return Object.keys(row).filter((key) => !LABEL_KEYS.includes(key));
}

/** Writes the finer of the two lists as CSV, with the keys of the JSON as its header. */
export async function writeShares(
  { job }: Pick<Study<OptionGroup>, 'job'>,
  path: string,
  { byAtom, byResidue = [] }: ShareFindings<never>,
): Promise<void> {
  const rows: readonly ResidueLabel[] = byAtom ?? byResidue;
  await writeOutput(job, path, csvLines(Object.keys(rows[0]), rows.map(Object.values)));
}
