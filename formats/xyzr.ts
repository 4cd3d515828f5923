// The balls that MSMS reads: x, y, z and a radius a line, and in an .xyzrn file a number and a name after them.
import { InputError } from '../core/errors.ts';
import { type Atom, type Molecule, moleculeOf } from '../core/molecule.ts';
import { AXES, checkAtomCount, checkCoordinate, checkRadius, LabelList } from './atoms.ts';
import { forEachLine, quote } from './text/lines.ts';
import { isNumber, parseNumber } from './text/numbers.ts';

const FIELDS = [...AXES, 'the radius'];

/** `pdb_to_xyzrn` names an atom as in "CA_THR_1". */
const ATOM_NAME = /^(.+)_([^_]+)_([^_]+)$/;

/** The atoms have no charge. */
export function parseXyzr(text: string): Molecule {
  const atoms: Atom[] = [];
  const labels = new LabelList();
  forEachLine(text, (content) => {
    // Fixed columns leave no blank before a long negative number.
    const fields = content
      .replace(/#.*/, '')
      .replace(/(?<=\.\d+)-(?=\d+\.)/g, ' -')
      .match(/\S+/g);
    if (!fields) return;
    const [x, y, z, radius] = FIELDS.map((what, at) => {
      if (isNumber(fields[at] ?? '')) return parseNumber(fields[at], what);
      throw new InputError(
        `${what} ${at < fields.length ? `is not a number: ${quote(fields[at])}` : 'is missing'}; a line holds x y z radius`,
      );
    });
    checkAtomCount(atoms.length + 1);
    const position = [checkCoordinate(x, 0), checkCoordinate(y, 1), checkCoordinate(z, 2)] as const;
    checkRadius(radius);
    atoms.push({ position, radius, charge: 0 });
    const [, name = fields[5] ?? '', residueName = '', residueNumber = ''] =
      ATOM_NAME.exec(fields[5] ?? '') ?? [];
    labels.push({ name, residueName, residueNumber, chain: '' });
  });
  if (atoms.length === 0) throw new InputError('it holds no atoms; a line holds x y z radius');
  return { ...moleculeOf(atoms), ...(labels.names.some(Boolean) && { labels: { ...labels } }) };
}
