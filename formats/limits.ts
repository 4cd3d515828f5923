import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/text.ts';

/** What the readers accept. docs/limits.md states the same figures, and a test holds the two together. */
export const LIMITS = {
  /** Bytes of one file after gunzip. A trajectory is streamed, and may have this much in each frame. */
  fileBytes: 160 * 2 ** 20,
  /** Characters. */
  lineLength: 10_000,
  /** Of one file, or of one frame of a streamed trajectory. */
  lines: 10_000_000,
  atoms: 2_000_000,
  /** Lennard-Jones types among the atoms that are kept. */
  atomTypes: 1000,
  /** Å from the origin, along each axis. */
  coordinate: 1_000_000,
  /** Å. */
  radius: 1000,
  /** e, of either sign. */
  charge: 10_000,
  /** Frames solved in one run. */
  frames: 100_000,
  /** Of a mesh file, and as many vertices. */
  triangles: 20_000_000,
  /** Places that one result lists. Their JSON must fit in one string. */
  points: 1_000_000,
  /** Of one batch. */
  tasks: 1_000_000,
  /** Of an APBS deck: its words; and its molecules, its blocks and its prints, each. */
  deckWords: 200_000,
  deckEntries: 1000,
} as const;

const WAY_OUT = 'check that it is the file you meant, or keep only what the run needs';

/** Counts the text of one file, or of one frame of a stream, against the limits. */
export class Allowance {
  #characters = 0;
  #lines = 0;

  spend(characters: number): void {
    this.#characters += characters;
    if (this.#characters <= LIMITS.fileBytes) return;
    const limit = `${LIMITS.fileBytes / 2 ** 20} MiB`;
    throw new InputError(`its size, once unpacked, is past the limit of ${limit}; ${WAY_OUT}`);
  }

  spendLine(content: string): void {
    if (++this.#lines > LIMITS.lines)
      throw new InputError(`there are more than the limit of ${formatCount(LIMITS.lines)} lines; ${WAY_OUT}`);
    this.spend(content.length + 1);
  }

  /** For the next frame. */
  renew(): void {
    this.#characters = this.#lines = 0;
  }
}
