import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { AXES, checkCoordinate, parseCoordinate } from '../atoms.ts';
import { streamLines } from '../text/decode.ts';
import type { ByteSource } from '../text/source.ts';
import { ByteReader } from '../trajectory/byte-reader.ts';
import { damaged, type Expected, requireAtomCount, type Snapshots } from '../trajectory/positions.ts';

/** Where x starts, and how wide each of x, y and z is. */
const COLUMNS = { standard: [20, 10], extended: [40, 20] };
/** CHARMM's mark of an atom that has no place yet. */
const UNPLACED = 9999;

/** The one frame of CHARMM's card file, `.crd` or `.cor`. */
export async function* readCard(_job: Job, source: ByteSource, expected: Expected): Snapshots {
  const values: number[] = [];
  let columns: number[] | undefined;
  await streamLines(source, (content) => {
    if (content.startsWith('*') || content.trim() === '') return;
    if (!columns) {
      columns = content.includes('EXT') ? COLUMNS.extended : COLUMNS.standard;
      return;
    }
    const [start, width] = columns;
    const fields = AXES.map((_, axis) => content.slice(start + axis * width, start + (axis + 1) * width));
    if (fields[2].length < width || !fields.every((field) => /\d$|\*/.test(field)))
      throw new InputError("x, y and z are not in the columns of CHARMM's card file; write it again");
    const position = fields.map((field, axis) => parseCoordinate(field.trim(), axis));
    if (position.every((value) => value === UNPLACED))
      throw new InputError('the atom has no position yet (9999); build it in CHARMM first');
    values.push(...position);
  });
  requireAtomCount(values.length / 3, expected);
  yield async () => ({ positions: Float64Array.from(values) });
}

/** The one frame of NAMD's binary `.coor` file: a count, and doubles. */
export async function* readNamdCoordinates(_job: Job, source: ByteSource, expected: Expected): Snapshots {
  const reader = new ByteReader(source);
  const length = 3 * requireAtomCount((await reader.take(4)).readInt32LE(), expected);
  const bytes = await reader.take(8 * length + 1);
  if (bytes.length !== 8 * length) throw damaged('coor');
  yield async () => ({
    positions: new Float64Array(length).map((_, at) => checkCoordinate(bytes.readDoubleLE(8 * at), at % 3)),
  });
}
