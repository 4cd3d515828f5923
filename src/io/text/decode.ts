import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { readBytes, readFailure } from './bytes.ts';

/** How much of a file's start tells its kind, bytes. */
const SAMPLE_BYTES = 4096;

/** Binary files that get mistaken for a structure, by how they start. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^BZh\d1AY/, 'a bzip2 file; unpack it first, or pipe it in with bzcat'],
  [/^.7zXZ/s, 'an xz file; unpack it first, or pipe it in with xzcat'],
  [/^\(\xb5\/\xfd/, 'a zstd file; unpack it first, or pipe it in with zstdcat'],
  [/^PK[^ -~]{2}/, 'a zip archive or an office document; unpack it, or save it as plain text'],
  [/^.{257}ustar/s, 'a tar archive; unpack it first'],
  [
    /^.{4,8}CORD[^ -~]/s,
    'a DCD trajectory, which has no charges; name a topology first, and give this to --coordinates',
  ],
  [/^(CDF[^ -~]|\x89HDF)/, 'a NetCDF or HDF5 file; have cpptraj write it as DCD or as a text restart file'],
];

/** UTF-16 is known by its mark, or by the zero in every other byte of plain letters. */
export function wideEncoding(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const zeros = (first: number): boolean =>
    bytes.length >= 8 && [0, 2, 4, 6].every((at) => bytes[first + at] === 0 && bytes[1 - first + at] >= 9);
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zeros(1)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zeros(0)) return 'utf-16be';
  return undefined;
}

/** Refuses a file that starts as a binary one does. */
export function requireText(bytes: Buffer): void {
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

function decode(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  return bytes.toString(isAscii(bytes) || !isUtf8(bytes) ? 'latin1' : 'utf8');
}

/** The text in UTF-8, UTF-16 or Latin-1 bytes, without a byte-order mark. */
export function decodeText(bytes: Buffer): string {
  requireText(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = decode(marked ? bytes.subarray(3) : bytes);
  if (text.includes('\0')) {
    throw new InputError(
      'the file holds zero bytes among its text, so it is damaged; copy or write it again',
    );
  }
  return text;
}

/** The text of a file or of standard input (`-`), gzipped or not, within the limit on size. */
export async function readText(job: Job, path: string): Promise<string> {
  try {
    return decodeText(await readBytes(job, path));
  } catch (error) {
    throw readFailure(error, path);
  }
}
