import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { addAbortSignal, pipeline } from 'node:stream';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { LIMITS } from '../limits.ts';

export const STANDARD_INPUT = '-';

const CHUNK_BYTES = 2 ** 20;
const SIZE_LIMIT = `the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`;

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file; check the name and the folder',
  ENOTDIR: 'there is no such file; part of the path is not a folder',
  EISDIR: 'this is a folder; name a file in it, or use `bjerrum batch` for many files',
  EACCES: 'permission to read it is denied',
  EPERM: 'permission to read it is denied',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long for a file',
  ERR_INVALID_ARG_VALUE: 'this cannot be the name of a file',
  Z_BUF_ERROR: 'the gzip data is cut short; copy or download the file again',
  Z_DATA_ERROR: 'the gzip data is damaged; copy or download the file again',
};

/** A path as messages name it. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** Any failure to read `path` as an `InputError` that names it. Aborts and faults of ours pass through. */
export function readFailure(error: unknown, path: string): unknown {
  if (error instanceof InputError) return error.in(nameOf(path));
  const { code, errno, message } = (error ?? {}) as NodeJS.ErrnoException;
  const cause =
    SYSTEM_CAUSES[code ?? ''] ?? (errno === undefined ? undefined : `it cannot be read (${message})`);
  return cause ? new InputError(cause, { file: nameOf(path) }) : error;
}

/** Reads without the thread pool, whose round trips cost more than a small file does. */
function* fileChunks(path: string, size: number): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(Math.min(size, CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

async function* storedChunks(job: Job, path: string, maxBytes: number): AsyncGenerator<Buffer> {
  if (path === STANDARD_INPUT) {
    if (process.stdin.isTTY) throw new InputError('nothing is piped in; pipe a file in, or name one');
    yield* job.signal ? addAbortSignal(job.signal, process.stdin) : process.stdin;
    return;
  }
  const status = statSync(path);
  if (status.size > maxBytes)
    throw new InputError(`the file is larger than ${SIZE_LIMIT}; keep only the solute`);
  if (status.isFile() && status.size > 0) yield* fileChunks(path, status.size);
  else yield* createReadStream(path, { signal: job.signal });
}

/** The first `count` bytes or more, and then the whole stream again. */
async function peek(
  chunks: AsyncGenerator<Buffer>,
  count: number,
): Promise<[Buffer, AsyncGenerator<Buffer>]> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < count) {
    const { value, done } = await chunks.next();
    if (done) break;
    head = head.length === 0 ? value : Buffer.concat([head, value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield head;
    yield* chunks;
  }
  return [head, whole()];
}

async function gunzip(chunks: AsyncIterable<Buffer>): Promise<AsyncIterable<Buffer>> {
  const { createGunzip } = await import('node:zlib');
  // A failure of either stream reaches whoever iterates, so the callback has nothing to do.
  return pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
}

/** The bytes of a file or of standard input, piece by piece, unpacked if they are gzip whatever their name. */
export async function* streamBytes(job: Job, path: string, maxBytes = Infinity): AsyncGenerator<Buffer> {
  const stored = storedChunks(job, path, maxBytes);
  try {
    const [head, chunks] = await peek(stored, 2);
    const packed = head[0] === 0x1f && head[1] === 0x8b;
    let length = 0;
    for await (const chunk of packed ? await gunzip(chunks) : chunks) {
      length += chunk.length;
      if (length > maxBytes) {
        throw new InputError(
          `it ${packed ? 'unpacks to' : 'holds'} more than ${SIZE_LIMIT}; keep only the solute`,
        );
      }
      await job.checkpoint();
      yield chunk;
    }
  } catch (error) {
    job.signal?.throwIfAborted();
    throw readFailure(error, path);
  } finally {
    await stored.return(undefined);
  }
}

/** All of `streamBytes`, up to the limit on a file's size. */
export async function readBytes(job: Job, path: string): Promise<Buffer> {
  let bytes: Buffer = Buffer.alloc(0);
  let length = 0;
  for await (const chunk of streamBytes(job, path, LIMITS.fileBytes)) {
    if (length === 0) bytes = chunk;
    else {
      // Untouched pages cost nothing, so room for the limit is cheaper than holding the pieces and their join.
      if (length + chunk.length > bytes.length) {
        const room = Buffer.allocUnsafe(LIMITS.fileBytes);
        bytes.copy(room);
        bytes = room;
      }
      chunk.copy(bytes, length);
    }
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}
