import { AsyncLocalStorage } from 'node:async_hooks';
import { InputError, MemoryError } from '../errors.ts';
import { HEAP_ADDRESS } from './control.ts';

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const CACHE_LINE = 64;

/** Bytes that one caller holds, and the most that it has held. */
interface Meter {
  used: number;
  peak: number;
}

export interface Range {
  start: number;
  end: number;
  readonly meter?: Meter | undefined;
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
  /** Follows each call across its awaits, so that calls made at the same time are not counted together. */
  readonly #meters = new AsyncLocalStorage<Meter>();
  #openMeters = 0;
  /** Sorted by address; no two touch. */
  readonly #free: Range[] = [{ start: HEAP_ADDRESS, end: this.buffer.byteLength }];
  /** Everything from here on has never been written. */
  #untouched = HEAP_ADDRESS;

  /**
   * A range, aligned to a cache line, with 16 spare bytes for SIMD loads that overrun.
   * @param unset how many of its first bytes the caller will write itself. The others are zeroed.
   */
  allocate(bytes: number, unset = 0): Range {
    const size = Math.ceil((bytes + 16) / CACHE_LINE) * CACHE_LINE;
    const index = this.#free.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) throw new MemoryError(this.used + size, this.buffer.byteLength);
    const hole = this.#free[index];
    const meter = this.#meters.getStore();
    const range = { start: hole.start, end: hole.start + size, meter };
    hole.start = range.end;
    if (hole.start === hole.end) this.#free.splice(index, 1);
    const dirty = Math.min(range.end, this.#untouched) - range.start - unset;
    if (dirty > 0) new Int32Array(this.buffer, range.start + unset, dirty / 4).fill(0);
    this.#untouched = Math.max(this.#untouched, range.end);
    this.used += size;
    if (meter) {
      meter.used += size;
      meter.peak = Math.max(meter.peak, meter.used);
    }
    return range;
  }

  /** Runs `work`, which may ask at any time for the most bytes that it has held at once. */
  async metered<Value>(work: (peak: () => number) => Promise<Value>): Promise<Value> {
    const meter = { used: 0, peak: 0 };
    this.#openMeters++;
    try {
      return await this.#meters.run(meter, work, () => meter.peak);
    } finally {
      // Following the awaits slows every promise of the host program.
      if (--this.#openMeters === 0) this.#meters.disable();
    }
  }

  release({ start, end, meter }: Range): void {
    this.used -= end - start;
    if (meter) meter.used -= end - start;
    const free = this.#free;
    let index = free.findIndex((hole) => hole.start >= end);
    if (index < 0) index = free.length;
    if (free[index]?.start === end) free[index].start = start;
    else free.splice(index, 0, { start, end });
    if (free[index - 1]?.end === start) free[index - 1].end = free.splice(index, 1)[0].end;
  }
}

/** The most that kernels can address, bytes. */
export const ADDRESSABLE_BYTES = (MOST_PAGES - 1) * PAGE_BYTES;

let memory: SharedMemory | undefined;

export function sharedMemory(): SharedMemory {
  memory ??= new SharedMemory();
  return memory;
}
