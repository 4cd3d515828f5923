import { InputError } from '../../core/errors.ts';
import { host } from '../../core/host/host.ts';
import { Allowance, LIMITS } from '../limits.ts';
import { forEachLine } from './lines.ts';
import type { ByteSource } from './source.ts';

/** How much of a file's start tells its kind, bytes. */
const SAMPLE_BYTES = 4096;
const LONGEST_CHARACTER_BYTES = 4;
/** Windows ends a file with it when `copy` joins several. */
const CONTROL_Z = 0x1a;

/** Files that get mistaken for a structure, by how they start. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^BZh\d1AY/, 'a bzip2 file; unpack it first, or pipe it in with bzcat'],
  [/^.7zXZ/s, 'an xz file; unpack it first, or pipe it in with xzcat'],
  [/^\(\xb5\/\xfd/, 'a zstd file; unpack it first, or pipe it in with zstdcat'],
  [/^[^ -~]\x8b[^ -~]/, 'a file that was gzipped twice; unpack it once first'],
  [/^version https:\/\/git-lfs/, 'a pointer of Git LFS; fetch the file itself with `git lfs pull`'],
  [/^PK[^ -~]{2}/, 'a zip archive or an office document; unpack it, or save it as plain text'],
  [/^.{257}ustar/s, 'a tar archive; unpack it first'],
  [
    /^.{4,8}CORD[^ -~]/s,
    'a DCD trajectory, which has no charges; name a topology first, and give this to --coordinates',
  ],
  [
    /^CDF[^ -~]/,
    'a NetCDF file, which has no charges; name a topology first, and give this to --coordinates',
  ],
  [/^.{4,8}VELD[^ -~]/s, 'a DCD file of velocities; give the one of coordinates'],
  [/^\x89HDF/, 'an HDF5 or NetCDF 4 file; convert it to DCD'],
  [/^\{\\rtf/, 'rich text; save it as plain text'],
  [
    /^\0\0[^ -~][\xc9\xcb\xe7]/,
    'a GROMACS trajectory, which has no charges; name its tpr file first, and give this to --coordinates',
  ],
  [/^\0.{7}VERSION/s, "GROMACS's tpr file; name it first, in the place of the structure"],
];

/** UTF-16 is known by its mark, or by the zero in every other byte of plain letters. */
function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const zeros = (first: number): boolean =>
    bytes.length >= 8 && [0, 2, 4, 6].every((at) => bytes[first + at] === 0 && bytes[1 - first + at] >= 9);
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zeros(1)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zeros(0)) return 'utf-16be';
  return undefined;
}

/** Refuses a file that starts as a binary one does. */
function requireText(bytes: Buffer): void {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const start = sample.toString('latin1');
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) throw new InputError(`this is ${known[1]}`);
  if (start.startsWith('\xff\xfe\0\0') || start.startsWith('\0\0\xfe\xff')) {
    throw new InputError('the text is encoded as UTF-32; save it as UTF-8');
  }
  if (!wideEncoding(sample) && sample.includes(0)) {
    throw new InputError('this is binary data, not a text file; check that it is the file you meant');
  }
}

/** UTF-8 where the bytes allow it, and else Latin-1. */
function decodeNarrow(bytes: Buffer): string {
  return bytes.toString(host.isMultibyteUtf8(bytes) ? 'utf8' : 'latin1');
}

/** The text that a stream starts with, to tell its format by. Its lines end in LF, whatever the file has. */
export function headText({ head }: ByteSource): string {
  if (head.length === 0) throw new InputError('the file is empty; check the command that wrote it');
  requireText(head);
  const wide = wideEncoding(head);
  const text = wide ? new TextDecoder(wide).decode(head) : head.toString();
  return text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
}

async function* narrowChunks({ head, chunks }: ByteSource): AsyncGenerator<Buffer> {
  const wide = wideEncoding(head);
  const decoder = wide && new TextDecoder(wide);
  for await (const chunk of chunks)
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
}

/** Where the last whole line ends. A final CR may yet be followed by its LF. */
function endOfLines(bytes: Buffer): number {
  return Math.max(bytes.lastIndexOf(0x0a), bytes.subarray(0, -1).lastIndexOf(0x0d)) + 1;
}

function pieceOf(bytes: Buffer): string {
  if (bytes.includes(0)) {
    throw new InputError(
      'the file holds zero bytes among its text, so it is damaged; copy or write it again',
    );
  }
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return decodeNarrow(marked ? bytes.subarray(3) : bytes);
}

/** The text of a stream in UTF-8, UTF-16 or Latin-1, in pieces of whole lines. Only a line past the limit is cut. */
export async function* textPieces(source: ByteSource): AsyncGenerator<string> {
  requireText(source.head);
  let open: Buffer = Buffer.alloc(0);
  for await (const chunk of narrowChunks(source)) {
    const bytes = open.length > 0 ? Buffer.concat([open, chunk]) : chunk;
    const whole = endOfLines(bytes);
    const end = bytes.length - whole > LONGEST_CHARACTER_BYTES * LIMITS.lineLength ? bytes.length : whole;
    open = bytes.subarray(end);
    if (end > 0) yield pieceOf(bytes.subarray(0, end));
  }
  if (open.at(-1) === CONTROL_Z) open = open.subarray(0, -1);
  if (open.length > 0) yield pieceOf(open);
}

/** All the text of a stream, within the limit on size. */
export async function wholeText(source: ByteSource): Promise<string> {
  const allowance = new Allowance();
  let text = '';
  for await (const piece of textPieces(source)) {
    allowance.spend(piece.length);
    text += piece;
  }
  return text;
}

/** The same for its bytes. */
export async function wholeBytes({ chunks }: ByteSource): Promise<Buffer> {
  const allowance = new Allowance();
  const parts: Buffer[] = [];
  for await (const chunk of chunks) {
    allowance.spend(chunk.length);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** Visits each line of a stream, within `allowance`. */
export async function streamLines(
  source: ByteSource,
  visit: (content: string, line: number) => void,
  allowance = new Allowance(),
): Promise<void> {
  const counted = (content: string, line: number): void => {
    allowance.spendLine(content);
    visit(content, line);
  };
  let nextLine = 1;
  for await (const piece of textPieces(source)) nextLine = forEachLine(piece, counted, nextLine);
}
