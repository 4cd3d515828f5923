import type { Job } from '../../core/job.ts';
import { ANGSTROMS_PER_NANOMETRE } from '../../core/units.ts';
import { checkCoordinate } from '../atoms.ts';
import type { ByteSource, Deferred } from '../text/source.ts';
import { padded } from '../trajectory/byte-reader.ts';
import { XTC_MAGIC } from '../trajectory/marks.ts';
import { type Expected, requireAtomCount, type Snapshot, type Snapshots } from '../trajectory/positions.ts';
import { framesOf, type Take } from './frames.ts';
import { unpack } from './xtc-packing.ts';

/** The mark, the atoms, the step, the time, the box, and the atoms again. */
const HEADER_BYTES = 56;
/** The precision, the bounds and the first step's bits. */
const PACKING_BYTES = 32;
/** So few atoms are stored as they are. */
const MOST_UNPACKED_ATOMS = 9;
/** No atom takes more, even if packing gains nothing. */
const MOST_BYTES_PER_ATOM = 16;

async function readFrame(take: Take, expected: Expected): Promise<Deferred<Snapshot>> {
  const header = await take(HEADER_BYTES);
  const version = XTC_MAGIC.indexOf(header.integer());
  if (version < 0) throw header.damaged();
  const atomCount = requireAtomCount(header.integer(), expected);
  header.skip(4);
  const [time, box] = [header.float(), header.box()];
  if (atomCount <= MOST_UNPACKED_ATOMS) {
    const plain = await take(12 * atomCount);
    return async () => ({ positions: plain.rest().positions(atomCount), box, time });
  }
  const layout = await take(PACKING_BYTES + 4 * (version + 1));
  const precision = layout.float();
  const packing = { least: layout.integers(3), most: layout.integers(3), stepBits: layout.integer() };
  const length = version === 0 ? layout.integer() : layout.long();
  if (!(precision > 0 && length > 0 && length <= MOST_BYTES_PER_ATOM * atomCount)) throw layout.damaged();
  const { bytes } = await take(padded(length));
  const unit = ANGSTROMS_PER_NANOMETRE / precision;
  return async () => ({
    positions: unpack(bytes, atomCount, packing).map((value, at) => checkCoordinate(unit * value, at % 3)),
    box,
    time,
  });
}

/** The frames of GROMACS's compressed trajectory. One that is skipped is never unpacked. */
export function readXtc(job: Job, source: ByteSource, expected: Expected): Snapshots {
  return framesOf(job, source, 'XTC', (take) => readFrame(take, expected));
}
