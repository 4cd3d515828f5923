// What MOL2 and SDF share: a file is a run of records, each a molecule with its bonds.
import { InputError } from '../../core/errors.ts';
import { type Vec3, vec3 } from '../../core/geometry.ts';
import { checkAtomCount, parseCoordinate } from '../atoms.ts';
import { Allowance } from '../limits.ts';
import { atLine, forEachLine, quote } from '../text/lines.ts';

export interface LigandAtom {
  readonly name: string;
  /** A symbol; empty for a lone pair or a dummy. */
  readonly element: string;
  readonly position: Vec3;
  readonly residue: { readonly name: string; readonly chain: string; readonly number: string };
  formalCharge: number;
  /** e; 0 where the file has none. */
  readonly charge: number;
}

/** Two atoms, counted from 0, and the order: 1, 2, 3, or 1.5 if aromatic. */
export type LigandBond = [one: number, other: number, order: number];

export interface LigandRecord {
  readonly name: string;
  readonly dialect: string;
  readonly atoms: readonly LigandAtom[];
  readonly bonds: readonly LigandBond[];
  /** Whether the format states every formal charge. */
  readonly hasFormalCharges: boolean;
}

/** The lines of one record, not yet parsed, so that a faulty one can be passed over. */
export class RecordText {
  readonly lines: string[] = [];
  readonly #firstLine: number;

  constructor(firstLine: number) {
    this.#firstLine = firstLine;
  }

  /** Runs `parse` on one line, and names that line in a failure. */
  at<Value>(index: number, parse: (content: string) => Value): Value {
    try {
      if (index >= this.lines.length)
        throw new InputError('the molecule ends too soon; the file is cut short, or its counts are wrong');
      return parse(this.lines[index]);
    } catch (error) {
      throw atLine(error, this.#firstLine + Math.min(index, this.lines.length - 1));
    }
  }
}

export interface LigandFormat {
  /** Whether a line is the first of a record, or comes after the last. */
  boundaryOf(content: string): 'starts' | 'ends' | undefined;
  nameOf(text: RecordText): string;
  parse(text: RecordText): LigandRecord;
}

export const UNNAMED_RESIDUE = { name: 'LIG', chain: '', number: '1' };
/** More than any atom has, a sandwiched metal included. */
const MOST_BONDS = 12;

export const wordsOf = (content: string): string[] => content.trim().split(/\s+/);

export function positionOf(fields: readonly (string | undefined)[]): Vec3 {
  return vec3((axis) => parseCoordinate(fields[axis]?.trim() ?? '', axis));
}

export function countOf(field: string | undefined, what: string): number {
  if (!/^\s*\d+\s*$/.test(field ?? ''))
    throw new InputError(`${what} is ${quote(field ?? '')}, and no whole number; write the file again`);
  return Number(field);
}

export function atomCountOf(field: string | undefined): number {
  const count = countOf(field, 'the number of atoms');
  if (count === 0) throw new InputError('the molecule has no atoms; check the command that wrote it');
  checkAtomCount(count);
  return count;
}

/** Turns the file's numbers of atoms into bonds. */
export function bondMaker(
  indices: ReadonlyMap<number, number>,
): (one: string | undefined, other: string | undefined, order: number) => LigandBond {
  const counts = new Uint8Array(indices.size);
  const indexOf = (field: string | undefined): number => {
    const index = indices.get(countOf(field, 'an atom of the bond'));
    if (index === undefined)
      throw new InputError(
        `the bond is to atom ${field?.trim()}, which the molecule lacks; write the file again`,
      );
    if (++counts[index] > MOST_BONDS)
      throw new InputError(`atom ${field?.trim()} has more than ${MOST_BONDS} bonds; write the file again`);
    return index;
  };
  return (one, other, order) => {
    const bond: LigandBond = [indexOf(one), indexOf(other), order];
    if (bond[0] === bond[1]) throw new InputError('the bond joins an atom to itself; write the file again');
    return bond;
  };
}

/** Cuts a stream into records, holding one at a time. There is always at least one. */
export async function* splitRecords(
  pieces: AsyncIterable<string>,
  format: LigandFormat,
): AsyncGenerator<RecordText> {
  const allowance = new Allowance();
  const finished: RecordText[] = [];
  let record = new RecordText(1);
  let count = 0;
  const close = (nextLine: number): void => {
    if (record.lines.some((content) => /^\s*[^#\s]/.test(content))) {
      finished.push(record);
      count++;
      allowance.renew();
    }
    record = new RecordText(nextLine);
  };
  const visit = (content: string, line: number): void => {
    allowance.spendLine(content);
    const boundary = format.boundaryOf(content);
    // What stands before the first start is a header, and no molecule.
    if (boundary === 'starts' && format.boundaryOf(record.lines[0] ?? '') !== 'starts')
      record = new RecordText(line);
    else if (boundary) close(boundary === 'starts' ? line : line + 1);
    if (boundary !== 'ends') record.lines.push(content);
  };
  let nextLine = 1;
  for await (const piece of pieces) {
    nextLine = forEachLine(piece, visit, nextLine);
    yield* finished.splice(0);
  }
  close(nextLine);
  if (count === 0) throw new InputError('there is no molecule; check the command that wrote the file');
  yield* finished;
}
