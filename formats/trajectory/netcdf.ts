import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { boxOfCell } from '../../core/periodic.ts';
import { checkCoordinate } from '../atoms.ts';
import { LIMITS } from '../limits.ts';
import type { ByteSource } from '../text/source.ts';
import { ByteReader, padded } from './byte-reader.ts';
import {
  damaged,
  type Expected,
  noteCutShort,
  requireAtomCount,
  type Snapshot,
  type Snapshots,
} from './positions.ts';

/** Bytes of one value, by the number of its type. */
const TYPE_BYTES = [undefined, 1, 1, 2, 4, 4, 8];
const FLOAT = 5;
const DOUBLE = 6;
/** The number of records in a file that is still being written. */
const STREAMING = 0xffffffff;

interface Variable {
  readonly name: string;
  /** Lengths. That of the frames comes first, and is 0 where the file may grow. */
  readonly shape: readonly number[];
  readonly type: number;
  readonly scale: number;
  /** Bytes: in one frame where the file may grow, else in all. */
  readonly size: number;
  readonly begin: number;
}

/** The header of a classic or 64-bit-offset NetCDF file. */
class Header {
  readonly frameCount: number;
  readonly variables: readonly Variable[];
  readonly #bytes: Buffer;
  #at = 4;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    if (bytes[3] !== 1 && bytes[3] !== 2)
      throw new InputError('only NetCDF 3 is read; convert the file with cpptraj');
    this.frameCount = this.#integer();
    const lengths = this.#list(() => this.#integer());
    this.#attributes();
    this.variables = this.#list((name) => {
      const shape = this.#repeat(() => lengths[this.#integer()]);
      const scale = this.#attributes().get('scale_factor') ?? 1;
      const [type, size] = [this.#integer(), this.#integer()];
      const begin = (bytes[3] === 2 ? this.#integer() * 2 ** 32 : 0) + this.#integer();
      return { name, shape, type, scale, size, begin };
    });
  }

  #take(length: number): Buffer {
    const start = this.#at;
    this.#at += padded(length);
    if (!(this.#at <= this.#bytes.length)) throw damaged('NetCDF');
    return this.#bytes.subarray(start, start + length);
  }

  #integer(): number {
    return this.#take(4).readUInt32BE();
  }

  #repeat<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.#integer(); left > 0; left--) items.push(read());
    return items;
  }

  /** A tag, and then items that each start with a name. */
  #list<Item>(read: (name: string) => Item): Item[] {
    this.#integer();
    return this.#repeat(() => read(this.#take(this.#integer()).toString()));
  }

  /** The values of those that are one real number. */
  #attributes(): Map<string, number | undefined> {
    const entries = this.#list((name) => {
      const [type, count] = [this.#integer(), this.#integer()];
      const bytes = this.#take(count * (TYPE_BYTES[type] ?? Number.NaN));
      return [name, count === 1 && type >= FLOAT ? realAt(bytes, type, 0) : undefined] as const;
    });
    return new Map(entries);
  }
}

function realAt(bytes: Buffer, type: number, index: number): number {
  return type === DOUBLE ? bytes.readDoubleBE(8 * index) : bytes.readFloatBE(4 * index);
}

/** A variable with `width` reals in each frame. */
interface Series extends Variable {
  readonly width: number;
}

/** The stretch of the file that holds the series. It comes once for each frame where the file may grow, else once. */
interface Block {
  readonly begin: number;
  readonly length: number;
  readonly frames: number;
}

function blockOf(series: readonly Series[], frames: number): Block {
  const begin = Math.min(...series.map((each) => each.begin));
  const ends = series.map((each) => each.begin + frames * each.width * (each.type === DOUBLE ? 8 : 4));
  const length = Math.max(...ends) - begin;
  if (frames > 1 && length > LIMITS.fileBytes)
    throw new InputError(
      'its number of frames is fixed, and it is too large to read at once; write it again with cpptraj',
    );
  if (!(begin <= LIMITS.fileBytes && length <= LIMITS.fileBytes)) throw damaged('NetCDF');
  return { begin, length, frames };
}

/** The frames of a trajectory or restart file in Amber's NetCDF convention. */
export async function* readNetcdf(job: Job, source: ByteSource, expected: Expected): Snapshots {
  const { frameCount, variables } = new Header(source.head);
  const reals = variables.filter(({ type }) => type === FLOAT || type === DOUBLE);
  const found = reals.find(({ name }) => name === 'coordinates');
  if (found?.shape.at(-1) !== 3 || found.shape.length > 3) {
    throw new InputError(
      "this NetCDF file has no coordinates in Amber's convention; check that it is the file you meant",
    );
  }
  const coordinates = { ...found, width: 3 * requireAtomCount(found.shape.at(-2) ?? 0, expected) };
  const frameShape = found.shape.slice(0, -2);
  const seriesOf = (name: string, ...shape: number[]): Series | undefined => {
    const variable = reals.find(
      (each) => each.name === name && `${each.shape}` === `${[...frameShape, ...shape]}`,
    );
    return variable && { ...variable, width: shape[0] ?? 1 };
  };
  const [lengths, angles, time] = [seriesOf('cell_lengths', 3), seriesOf('cell_angles', 3), seriesOf('time')];
  const grows = frameShape[0] === 0;
  const block = blockOf(
    [coordinates, lengths, angles, time].filter((each) => each !== undefined),
    frameShape[0] || 1,
  );
  // All that grows with the frames is stored frame by frame.
  const stride = variables.reduce((sum, each) => sum + (each.shape[0] === 0 ? each.size : 0), 0);
  if (stride > LIMITS.fileBytes || (grows && stride < block.length)) throw damaged('NetCDF');

  const snapshotIn = (bytes: Buffer, frame: number): Snapshot => {
    const valuesOf = ({ begin, type, scale, width }: Series): Float64Array => {
      const own = bytes.subarray(begin - block.begin);
      return new Float64Array(width).map((_, at) => scale * realAt(own, type, frame * width + at));
    };
    return {
      positions: valuesOf(coordinates).map((value, at) => checkCoordinate(value, at % 3)),
      box: lengths && angles && boxOfCell(valuesOf(lengths), [...valuesOf(angles)]),
      time: time && valuesOf(time)[0],
    };
  };
  const reader = new ByteReader(source);
  for (let done = 0; done < (grows ? frameCount : 1); done++) {
    await reader.take(done === 0 ? block.begin : stride - block.length);
    const bytes = await reader.take(block.length);
    if (bytes.length < block.length) {
      if (done === 0 || frameCount !== STREAMING) noteCutShort(job, 'NetCDF', done);
      return;
    }
    for (let frame = 0; frame < block.frames; frame++) yield async () => snapshotIn(bytes, frame);
  }
}
