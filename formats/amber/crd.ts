import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { boxOfCell } from '../../core/periodic.ts';
import { parseCoordinate } from '../atoms.ts';
import { Allowance } from '../limits.ts';
import { textPieces } from '../text/decode.ts';
import { forEachLine } from '../text/lines.ts';
import type { ByteSource } from '../text/source.ts';
import { type Expected, requireAtomCount, type Snapshot, type Snapshots } from '../trajectory/positions.ts';

/** Columns of one value in a restart file (6F12.7) and in a trajectory (10F8.3). */
const RESTART_WIDTH = 12;
const TRAJECTORY_WIDTH = 8;
const COUNT_LINE = /^\s*(\d+)(?:\s|$)/;

/** Replica exchange and self-guided dynamics start each frame with such a line. */
const FRAME_HEADER = /^(?:H?REMD|RXSGLD)/;
/** Its lengths, and with them its angles if it is triclinic. */
const BOX_VALUES = [3, 6];
const RESTART_VALUES_PER_LINE = 6;
const RIGHT_ANGLES = [90, 90, 90];

function columnsOf(content: string, width: number): string[] {
  const text = content.trimEnd();
  const columns = Array.from({ length: Math.ceil(text.length / width) }, (_, at) =>
    text.slice(at * width, (at + 1) * width).trim(),
  );
  const spaced = columns.some((column) => column === '' || /\s/.test(column));
  if (!spaced && text.length % width === 0) return columns;
  // Values that have left their columns are taken if blanks part them and none has lost digits.
  const fields = text.trim().split(/\s+/);
  if (new Set(fields.map((field) => field.length - field.indexOf('.'))).size > 1) {
    throw new InputError(`the values do not fill columns of ${width}; the line is damaged or cut short`);
  }
  return fields;
}

/** Gathers Amber's text coordinates into frames, a line at a time. */
class CrdParser {
  /** The last may yet get its box. */
  readonly frames: Snapshot[] = [];
  readonly #expected: Expected;
  #atomCount: number;
  /** Those after the positions of a restart file: velocities, a box, or both. */
  #linesAfter = 0;
  #lastLine = '';
  #isAtStart = true;
  #isRestart = false;
  #frameCount = 0;
  readonly #allowance = new Allowance();
  #positions: Float64Array;
  #filled = 0;

  constructor(expected: Expected) {
    this.#expected = expected;
    [this.#atomCount] = expected.atomCounts;
    this.#positions = new Float64Array(3 * this.#atomCount);
  }

  #addBox(fields: readonly string[]): void {
    const values = fields.map(Number);
    const angles = values.length > 3 ? values.slice(3) : (this.#expected.boxAngles ?? RIGHT_ANGLES);
    const last = this.frames.pop();
    if (last) this.frames.push({ ...last, box: boxOfCell(values, angles) });
  }

  read(content: string, line: number): void {
    this.#allowance.spendLine(content);
    if (line === 1 || content.trim() === '') return;
    if (this.#isRestart && this.#frameCount > 0) {
      this.#linesAfter++;
      this.#lastLine = content;
      return;
    }
    if (this.#filled === 0 && FRAME_HEADER.test(content)) return;
    const count = this.#isAtStart && COUNT_LINE.exec(content);
    this.#isAtStart = false;
    if (count) {
      this.#isRestart = true;
      this.#atomCount = requireAtomCount(Number(count[1]), this.#expected);
      this.#positions = new Float64Array(3 * this.#atomCount);
      return;
    }
    const fields = columnsOf(content, this.#isRestart ? RESTART_WIDTH : TRAJECTORY_WIDTH);
    const room = this.#positions.length - this.#filled;
    const isBox =
      this.#filled === 0 &&
      this.#frameCount > 0 &&
      BOX_VALUES.includes(fields.length) &&
      fields.length !== room;
    if (isBox) {
      this.#addBox(fields);
      return;
    }
    // A trajectory states no number of atoms, so only the lengths of its lines can show that it is another molecule's.
    if (this.#isRestart ? fields.length > room : fields.length !== Math.min(room, 10)) {
      throw new InputError(
        `the coordinates do not come in frames of ${this.#atomCount} atoms; check that the file belongs to this topology`,
      );
    }
    for (const field of fields) {
      const axis = this.#filled % 3;
      this.#positions[this.#filled++] = parseCoordinate(field, axis);
    }
    if (this.#filled < this.#positions.length) return;
    this.frames.push({ positions: this.#positions.slice() });
    this.#frameCount++;
    this.#filled = 0;
    this.#allowance.renew();
  }

  finish(job: Job): void {
    const found = `${Math.floor(this.#filled / 3)} of ${this.#atomCount} atoms`;
    if (this.#frameCount === 0)
      throw new InputError(`the file is cut short: it has the coordinates of ${found}; copy it again`);
    if (this.#filled > 0)
      job.warn(`the trajectory is cut short: its last frame, with ${found}, was left out`);
    const velocityLines = Math.ceil(this.#positions.length / RESTART_VALUES_PER_LINE);
    if ([1, velocityLines + 1].includes(this.#linesAfter))
      this.#addBox(this.#lastLine.match(/-?\d+\.\d{1,7}/g) ?? []);
  }
}

/** The frames of an `inpcrd`, `rst7` or `mdcrd` file. */
export async function* readCrd(job: Job, source: ByteSource, expected: Expected): Snapshots {
  const parser = new CrdParser(expected);
  let nextLine = 1;
  for await (const piece of textPieces(source)) {
    nextLine = forEachLine(piece, (content, line) => parser.read(content, line), nextLine);
    for (const frame of parser.frames.splice(0, parser.frames.length - 1)) yield async () => frame;
  }
  parser.finish(job);
  for (const frame of parser.frames) yield async () => frame;
}
