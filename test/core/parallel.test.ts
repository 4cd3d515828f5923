import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryError, WorkerError } from '../../core/errors.ts';
import { Job } from '../../core/job.ts';
import { VECTOR_CHUNK } from '../../core/linalg/chunk.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { sharedMemory } from '../../core/parallel/memory.ts';

test('arrays are zeroed, never overlap, and are all given back', () => {
  const before = sharedMemory().used;
  const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(5000)), { maxLength: 60 });
  const property = fc.property(steps, (moves) => {
    const slots = [0, 1, 2, 3].map(() => ({ arena: new Arena(), arrays: [] }));
    for (const [slot, length] of moves) {
      if (length % 3 === 0) {
        slots[slot].arena[Symbol.dispose]();
        slots[slot].arrays = [];
      }
      const array = slots[slot].arena.u8(length);
      expect(array.every((value) => value === 0)).toBe(true);
      slots[slot].arrays.push(array.fill(slot + 1));
    }
    for (const [slot, { arena, arrays }] of slots.entries()) {
      expect(arrays.every((array) => array.every((value) => value === slot + 1))).toBe(true);
      arena[Symbol.dispose]();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
  expect(sharedMemory().used).toBe(before);
});

test('more than WASM can address is refused', () => {
  expect(() => new Arena().f64(2 ** 30)).toThrow(MemoryError);
});

test('a sum is the same to the last bit on any number of threads, dispatch after dispatch', () => {
  const length = 9 * VECTOR_CHUNK + 3;
  const sums = [1, 2, 5].flatMap((threads) => {
    using space = new VectorSpace(new Job({ threads }), length);
    const x = space.zeros();
    for (let index = 0; index < length; index++) x[index] = 1 / (index + 1);
    return Array.from({ length: 500 }, () => space.dot(x, x));
  });
  expect(new Set(sums).size).toBe(1);
  expect(sums[0]).toBeCloseTo(Math.PI ** 2 / 6 - 1 / length, 9);
});

test('long work lets timers run, and stops on an abort', async () => {
  const job = new Job({ signal: AbortSignal.timeout(20) });
  using arena = new Arena();
  const x = arena.f64(1);
  const forever = async () => {
    for (;;) await job.runLong.vectorCombine(1000, 1, x, 1, x, 1, x);
  };
  await expect(forever()).rejects.toThrow(/timeout/);
});

test('a kernel that traps gives one error and leaves the pool working', () => {
  const job = new Job({ threads: 2 });
  using space = new VectorSpace(job, 4);
  const x = space.zeros().fill(1);
  const { buffer } = sharedMemory();
  const atTheEnd = new Float64Array(buffer, buffer.byteLength - 8, 1);
  expect(() => job.run.vectorDot(2, 2 * VECTOR_CHUNK, atTheEnd, atTheEnd, x)).toThrow(WorkerError);
  expect(space.dot(x.fill(1), x)).toBe(4);
});

test('an array that kernels cannot see is refused by name', () => {
  const own = new Float64Array(4);
  expect(() => new Job().run.vectorDot(1, 4, own, own, own)).toThrow(
    /argument x is not in the shared memory/,
  );
});
