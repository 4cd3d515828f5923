import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import {
  checkAtomCount,
  checkCharge,
  checkRadius,
  LabelList,
  parseCoordinate,
  reviewMolecule,
} from '../atoms.ts';
import { foreignFormatOf } from '../foreign.ts';
import { forEachLine, type Passage, quote } from '../text/lines.ts';
import type { ModelText } from '../text/models.ts';
import { isNumber, parseNumber, refuseErrorCell } from '../text/numbers.ts';
import { isOtherRecord, mayHoldAtom } from '../text/records.ts';
import { fieldsOf, separatorOf } from './fields.ts';
import { orderInHeading } from './heading.ts';
import { LayoutCheck } from './layout.ts';
import {
  type AtomRecord,
  bareRecord,
  gromacsRecord,
  recordInColumns,
  recordInFields,
  usualRecord,
} from './record.ts';

export interface Reading {
  readonly molecule: Molecule;
  /** How the file is laid out, in a few words. */
  readonly dialect: string;
  readonly warnings: readonly string[];
}

const COMMENTED_ATOM = /^\s*[#!]|^REMARK\s+(?:\d+\s*)?(?:ATOM|HETATM)/;
/** Of an atom that a lost line end has left at the tail of another record. */
const BURIED_ATOM = [/(?:ATOM|HETATM) *\d+ /, /\.\d+ +-?\d+\.\d+ +\d+\.\d+\s*$/];
const ATOM_NAME = /^(?:ATOM|HETATM)(?=$|[\d*]|[A-Z\d]{5}$)/i;
const RADIUS_BEFORE_CHARGE = /\bz\b.{1,40}\b(?:r|radius|radii)\b.{1,40}\b(?:q|charges?)\b/i;

/** More than a title and some notes: the file is of another kind. */
const MOST_SKIPPED_LINES = 100;

/** Tells atoms from other lines, and notes how they are written. */
class LineSorter {
  readonly layouts = new Set<string>();
  /** Lines that are neither atoms nor known records. */
  skipped: { count: number; readonly line: number; readonly content: string } | undefined;

  /** Of the five values, where a heading gives it. */
  #order: readonly number[] | undefined;

  recordOf(content: string, line: number): AtomRecord | undefined {
    const order = this.layouts.size === 0 && orderInHeading(content);
    if (order) {
      this.#order = order;
      return undefined;
    }
    const record = this.#asWritten(content, line);
    return record && this.#order ? { ...record, values: this.#order.map((at) => record.values[at]) } : record;
  }

  #asWritten(content: string, line: number): AtomRecord | undefined {
    const record = gromacsRecord(content) ?? usualRecord(content) ?? recordInColumns(content);
    if (record) {
      const inColumns = content[34] === '.' && content[42] === '.' && content[50] === '.';
      this.layouts.add(inColumns ? 'fixed columns' : 'fields separated by blanks');
      return record;
    }
    if (isOtherRecord(content)) {
      refuseErrorCell(content);
      if (BURIED_ATOM.every((part) => part.test(content)) && !COMMENTED_ATOM.test(content))
        throw new InputError('an atom follows another record on this line; break the line before it');
      return undefined;
    }
    const fields = fieldsOf(content);
    if (fields.length === 0) return undefined;
    const numberCount = fields.filter(isNumber).length;
    const [name] = ATOM_NAME.exec(fields[0]) ?? [];
    if (name) {
      this.layouts.add(`fields separated by ${separatorOf(content)}`);
      if (fields[0] === name) fields.shift();
      return recordInFields(fields);
    }
    if (isNumber(fields[0]) && numberCount > 1 && fields.length <= numberCount + 1) {
      this.layouts.add('x y z charge radius');
      return bareRecord(fields);
    }
    this.#skip(content, line, fields, numberCount);
    return undefined;
  }

  #skip(content: string, line: number, fields: readonly string[], numberCount: number): void {
    if (/^\s*<(?:!doctype|html|head|body|\?xml)/i.test(content)) {
      throw new InputError('this is an HTML or XML page, not a PQR file; the download may have failed');
    }
    if (numberCount >= 4 || fields.filter((field) => /\d\.\d/.test(field)).length >= 3) {
      throw new InputError(
        `atom data stands under the unknown record name ${quote(fields[0])}; write ATOM or HETATM, or REMARK to leave it out`,
      );
    }
    if (RADIUS_BEFORE_CHARGE.test(content)) {
      throw new InputError(
        'this heading puts the radius before the charge; the order must be x, y, z, charge, radius',
      );
    }
    this.skipped ??= { count: 0, line, content };
    if (++this.skipped.count > MOST_SKIPPED_LINES) {
      throw new InputError(
        `this and ${MOST_SKIPPED_LINES} more lines are no PQR records; see --input-format for the formats that are read`,
        { line: this.skipped.line },
      );
    }
  }

  get warnings(): string[] {
    if (!this.skipped) return [];
    const { count, line, content } = this.skipped;
    const others = count > 1 ? `, and ${count - 1} more like it` : '';
    return [`skipped line ${line}, which is no PQR record (${quote(content)})${others}`];
  }
}

/** Reads one model of a PQR file in any dialect, or five bare columns, a passage at a time. */
export class PqrParser {
  readonly #positions: Float64Array;
  readonly #charges: Float64Array;
  readonly #radii: Float64Array;
  readonly #labels = new LabelList();
  readonly #sorter = new LineSorter();
  readonly #layout = new LayoutCheck();
  #atomCount = 0;
  #blank = true;
  /** The last line read, if no line end closes it. */
  #openLine: number | undefined;

  /** @param capacity how many lines `mayHoldAtom` */
  constructor(capacity: number) {
    this.#positions = new Float64Array(3 * capacity);
    this.#charges = new Float64Array(capacity);
    this.#radii = new Float64Array(capacity);
  }

  read({ text, firstLine }: Passage): void {
    const nextLine = forEachLine(text, (content, line) => this.#readLine(content, line), firstLine);
    this.#blank &&= !/\S/.test(text);
    this.#openLine = /\s/.test(text.slice(-1)) ? undefined : nextLine - 1;
  }

  #readLine(content: string, line: number): void {
    const record = this.#sorter.recordOf(content, line);
    if (!record) return;
    const { values, label } = record;
    const atom = this.#atomCount++;
    if (this.#labels.names.length !== (label ? atom : 0)) {
      throw new InputError('ATOM records and lines of bare numbers are mixed; write all atoms in one way');
    }
    for (let axis = 0; axis < 3; axis++) {
      this.#positions[3 * atom + axis] = parseCoordinate(values[axis], axis);
    }
    this.#charges[atom] = checkCharge(parseNumber(values[3], 'the charge'));
    this.#radii[atom] = checkRadius(parseNumber(values[4], 'the radius'));
    if (label) this.#labels.push(label);
    this.#layout.add(record, this.#charges[atom], this.#radii[atom], line);
  }

  finish(): Reading {
    const atomCount = this.#atomCount;
    if (this.#blank) throw new InputError('the file is empty; check the command that wrote it');
    if (atomCount === 0)
      throw new InputError('there are no ATOM or HETATM records; check the selection that wrote the file');
    this.#layout.finish(this.#openLine);
    const molecule: Molecule = {
      atomCount,
      positions: this.#positions.subarray(0, 3 * atomCount),
      charges: this.#charges.subarray(0, atomCount),
      radii: this.#radii.subarray(0, atomCount),
      labels: this.#labels.names.length > 0 ? { ...this.#labels } : undefined,
    };
    return { molecule, dialect: [...this.#sorter.layouts].join(' and '), warnings: this.#sorter.warnings };
  }
}

async function parseModel(job: Job, { capacity, passages }: ModelText): Promise<Reading> {
  const parser = new PqrParser(capacity);
  try {
    for (const passage of passages) {
      await job.checkpoint();
      parser.read(passage);
    }
    return parser.finish();
  } catch (error) {
    // PQR is what a file is taken for when nothing else fits, so its faults may only mean that it is something else.
    const foreign = error instanceof InputError && foreignFormatOf(passages[0]?.text ?? '');
    throw foreign ? new InputError(`this is ${foreign}`) : error;
  }
}

export async function readPqrModel(job: Job, model: ModelText): Promise<Reading> {
  const reading = await parseModel(job, model);
  for (const warning of [...model.warnings, ...reading.warnings]) job.warn(warning);
  return reading;
}

/** The molecule in the text of a PQR file of one model. */
export function parsePqr(text: string): Reading {
  let capacity = 0;
  forEachLine(text, (content) => {
    if (mayHoldAtom(content)) checkAtomCount(++capacity);
  });
  const parser = new PqrParser(capacity);
  parser.read({ text, firstLine: 1 });
  const reading = parser.finish();
  return { ...reading, warnings: [...reading.warnings, ...reviewMolecule(reading.molecule)] };
}
