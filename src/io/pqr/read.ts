import { InputError } from '../../../core/errors.ts';
import type { Molecule } from '../../../core/molecule.ts';
import {
  AXES,
  checkAtomCount,
  checkCharge,
  checkCoordinate,
  checkRadius,
  LabelList,
  reviewMolecule,
} from '../atoms.ts';
import { forEachLine, quote } from '../text/lines.ts';
import { isNumber, parseNumber } from '../text/numbers.ts';
import { fieldsOf, separatorOf } from './fields.ts';
import { LayoutCheck } from './layout.ts';
import { type AtomRecord, bareRecord, recordInColumns, recordInFields } from './record.ts';

export interface Reading {
  readonly molecule: Molecule;
  /** How the file is laid out, in a few words. */
  readonly dialect: string;
  readonly warnings: readonly string[];
}

/** Comments, and the records of the PDB format that hold no atom. */
const OTHER_RECORD =
  /^\W{0,16}(?:HEADER|OBSLTE|TITLE|SPLIT|CAVEAT|COMPND|SOURCE|KEYWDS|EXPDTA|NUMMDL|MDLTYP|AUTHOR|REVDAT|SPRSDE|JRNL|REMARKS?|DBREF|SEQADV|SEQRES|MODRES|HET|HETNAM|HETSYN|FORMUL|HELIX|SHEET|TURN|SSBOND|LINKR?|CISPEP|SITE|CRYST1|ORIGX|SCALE|MTRIX|MODEL|ANISOU|SIGATM|SIGUIJ|TER|ENDMDL|CONECT|MASTER|END|USER)(?![a-z])|^\s*[#!]/i;
/** An atom that a lost line end has left at the tail of another record. */
const BURIED_ATOM =
  /^(?!\s*[#!]|REMARK\s+\d*\s*(?:ATOM|HETATM)).*?(?:ATOM|HETATM) *\d+ .*\.\d+ +-?\d+\.\d+ +\d+\.\d+\s*$/;
const ATOM_NAME = /^(?:ATOM|HETATM)(?=$|[\d*]|[A-Z\d]{5}$)/i;
const RADIUS_BEFORE_CHARGE = /\bz\b.*\b(?:r|radius|radii)\b.*\b(?:q|charges?)\b/i;

/** At most this many lines hold atoms. Counting first refuses an oversized file before any work is done on it. */
function countAtomLines(text: string, firstLine: number): number {
  let count = 0;
  const visit = (content: string): void => {
    if (content.length >= '0 0 0 0 0'.length && !OTHER_RECORD.test(content)) checkAtomCount(++count);
  };
  forEachLine(text, visit, firstLine);
  return count;
}

/** Tells atoms from other lines, and notes how they are written. */
class LineSorter {
  readonly layouts = new Set<string>();
  /** Lines that are neither atoms nor known records. */
  skipped: { count: number; readonly line: number; readonly content: string } | undefined;

  recordOf(content: string, line: number): AtomRecord | undefined {
    const inColumns = recordInColumns(content);
    if (inColumns) {
      this.layouts.add('fixed columns');
      return inColumns;
    }
    if (OTHER_RECORD.test(content)) {
      if (BURIED_ATOM.test(content))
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
    this.skipped.count++;
  }

  get warnings(): string[] {
    if (!this.skipped) return [];
    const { count, line, content } = this.skipped;
    const others = count > 1 ? `, and ${count - 1} more like it` : '';
    return [`skipped line ${line}, which is no PQR record (${quote(content)})${others}`];
  }
}

/**
 * Reads one model of a PQR file in any dialect, or five bare columns.
 * @param firstLine where `text` starts in its file, for messages
 */
export function parsePqr(text: string, firstLine = 1): Reading {
  const capacity = countAtomLines(text, firstLine);
  const positions = new Float64Array(3 * capacity);
  const charges = new Float64Array(capacity);
  const radii = new Float64Array(capacity);
  const labels = new LabelList();
  const sorter = new LineSorter();
  const layout = new LayoutCheck();
  let atomCount = 0;
  let lastLine = 0;

  const visit = (content: string, line: number): void => {
    lastLine = line;
    const record = sorter.recordOf(content, line);
    if (!record) return;
    const { values, label } = record;
    if (atomCount > 0 && (label !== undefined) !== labels.names.length > 0) {
      throw new InputError('ATOM records and lines of bare numbers are mixed; write all atoms in one way');
    }
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * atomCount + axis] = checkCoordinate(parseNumber(values[axis], AXES[axis]), axis);
    }
    charges[atomCount] = checkCharge(parseNumber(values[3], 'the charge'));
    radii[atomCount] = checkRadius(parseNumber(values[4], 'the radius'));
    if (label) labels.push(label);
    layout.add(record, charges[atomCount], radii[atomCount], line);
    atomCount++;
  };
  forEachLine(text, visit, firstLine);

  if (atomCount === 0) {
    throw new InputError(
      /\S/.test(text)
        ? 'there are no ATOM or HETATM records; check the selection that wrote the file'
        : 'the file is empty; check the command that wrote it',
    );
  }
  layout.finish(/\s/.test(text.slice(-1)) ? undefined : lastLine);
  const molecule: Molecule = {
    atomCount,
    positions: positions.subarray(0, 3 * atomCount),
    charges: charges.subarray(0, atomCount),
    radii: radii.subarray(0, atomCount),
    labels: labels.names.length > 0 ? { ...labels } : undefined,
  };
  return {
    molecule,
    dialect: [...sorter.layouts].join(' and '),
    warnings: [...sorter.warnings, ...reviewMolecule(molecule)],
  };
}
