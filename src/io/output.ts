import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, rmSync } from 'node:fs';
import { access, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';

type Chunk = string | Uint8Array;
export type Content = string | Iterable<Chunk> | AsyncIterable<Chunk>;

const CAUSES: { readonly [code: string]: string } = {
  ENOENT: 'its folder does not exist; create it first',
  ENOTDIR: 'its folder is a file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied; choose another place',
  EPERM: 'permission is denied; choose another place',
  EROFS: 'the file system is read-only; choose another place',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is larger than the system allows',
  ENAMETOOLONG: 'its name is too long',
};

/** Small texts are gathered to this many characters, because each write costs a turn of the event loop. */
const BATCH_LENGTH = 1 << 16;

/** A system's failure to write `file` as an `InputError` that names it. Other errors pass through. */
export function writeFailure(error: unknown, file: string): unknown {
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  return syscall ? new InputError(`cannot be written: ${CAUSES[code] ?? code}`, { file }) : error;
}

/** Refuses a path that `writeOutput` could not write. Call it before the work, not after. */
export async function requireWritable(path: string): Promise<void> {
  try {
    await access(`${dirname(path)}/`, constants.W_OK);
    const existing = await stat(path).catch((error) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (existing?.isDirectory()) throw new InputError(`cannot be written: ${CAUSES.EISDIR}`, { file: path });
  } catch (error) {
    throw writeFailure(error, path);
  }
}

async function* batches(job: Job, content: Content): AsyncGenerator<Chunk> {
  let pending = '';
  for await (const chunk of typeof content === 'string' ? [content] : content) {
    const isText = typeof chunk === 'string';
    if (isText) pending += chunk;
    if (isText && pending.length < BATCH_LENGTH) continue;
    await job.checkpoint();
    if (pending) yield pending;
    if (!isText) yield chunk;
    pending = '';
  }
  if (pending) yield pending;
}

/**
 * Streams `content` to `path`, gzipped if that ends in `.gz`. The file appears whole or not at all: after a
 * failure or an abort, an older one is as it was and nothing else is left.
 */
export async function writeOutput(job: Job, path: string, content: Content): Promise<void> {
  // Renaming onto a symbolic link would replace the link, not its file.
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.bjerrum-${randomUUID()}.tmp`);
  const discard = (): void => rmSync(temporary, { force: true });
  const file = createWriteStream(temporary, { flags: 'wx' });
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  process.once('exit', discard);
  try {
    if (/\.gz$/i.test(path)) await pipeline(batches(job, content), createGzip(), file);
    else await pipeline(batches(job, content), file);
    await job.checkpoint();
    await rename(temporary, target);
  } catch (error) {
    await closed;
    discard();
    throw writeFailure(error, path);
  } finally {
    process.off('exit', discard);
  }
}

/** The extension that chooses a file's format, in lower case and without `.gz`: ".dx" for "Map.DX.gz". */
export function formatOf(path: string): string {
  return /(\.[^./\\]+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
}
