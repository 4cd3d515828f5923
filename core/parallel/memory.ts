import { InputError, MemoryError } from '../errors.ts';
import { HEAP_ADDRESS } from './control.ts';

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const CACHE_LINE = 64;

interface Range {
  start: number;
  end: number;
}

/** 64 MiB: with less, not even a small protein can be solved. */
const FEWEST_PAGES = 1024;

/** Reserves all that WASM can address. Pages cost nothing until they are touched, and views never move. */
function reserve(): WebAssembly.Memory {
  // Where address space is short, a quarter at each step leaves some for the threads.
  for (let pages = MOST_PAGES - 1; pages >= FEWEST_PAGES - 1; pages >>= 2) {
    try {
      return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new InputError(
    'WebAssembly cannot reserve its 10 GB of address space; lift the limit on virtual memory (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler',
  );
}

/** The one memory that all threads share, handed out first fit. */
export class SharedMemory {
  readonly wasm = reserve();
  readonly buffer: ArrayBufferLike = this.wasm.buffer;
  /** Bytes now allocated. */
  used = 0;
  #peak = 0;
  /** Sorted by address; no two touch. */
  readonly #free: Range[] = [{ start: HEAP_ADDRESS, end: this.buffer.byteLength }];
  /** Everything from here on has never been written. */
  #untouched = HEAP_ADDRESS;

  /** A zeroed range, aligned to a cache line, with 16 spare bytes for SIMD loads that overrun. */
  allocate(bytes: number): Range {
    const size = Math.ceil((bytes + 16) / CACHE_LINE) * CACHE_LINE;
    const index = this.#free.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) throw new MemoryError(this.used + size, this.buffer.byteLength);
    const hole = this.#free[index];
    const range = { start: hole.start, end: hole.start + size };
    hole.start = range.end;
    if (hole.start === hole.end) this.#free.splice(index, 1);
    const dirty = Math.min(range.end, this.#untouched) - range.start;
    if (dirty > 0) new Int32Array(this.buffer, range.start, dirty / 4).fill(0);
    this.#untouched = Math.max(this.#untouched, range.end);
    this.used += size;
    this.#peak = Math.max(this.#peak, this.used);
    return range;
  }

  /** A function that gives the most bytes that have been allocated on top of the present ones. One watch at a time. */
  watchPeak(): () => number {
    const start = this.used;
    this.#peak = start;
    return () => Math.max(0, this.#peak - start);
  }

  release({ start, end }: Range): void {
    this.used -= end - start;
    const free = this.#free;
    let index = free.findIndex((hole) => hole.start >= end);
    if (index < 0) index = free.length;
    if (free[index]?.start === end) free[index].start = start;
    else free.splice(index, 0, { start, end });
    if (free[index - 1]?.end === start) free[index - 1].end = free.splice(index, 1)[0].end;
  }
}

export type { Range };

/** The most that kernels can address, bytes. */
export const ADDRESSABLE_BYTES = (MOST_PAGES - 1) * PAGE_BYTES;

let memory: SharedMemory | undefined;

export function sharedMemory(): SharedMemory {
  memory ??= new SharedMemory();
  return memory;
}
