import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { WorkerError } from '../../../core/errors.ts';
import { Job } from '../../../core/job.ts';
import { VECTOR_CHUNK } from '../../../core/linalg/chunk.ts';
import { VectorSpace } from '../../../core/linalg/vector.ts';
import * as control from '../../../core/parallel/control.ts';
import { sharedMemory } from '../../../core/parallel/memory.ts';
import { workerPool } from '../../../core/parallel/pool.ts';
import { solvate } from '../../../src/index.ts';
import { EXAMPLE } from '../../support/cli.ts';

test('a worker that is ended during a solve costs one warning, and not the result', async () => {
  const options = { spacing: 0.8, threads: 2 };
  const whole = await solvate(EXAMPLE, options);
  const onProgress = ({ iteration }) => iteration === 1 && workerPool().workers.stop();
  const bereft = await solvate(EXAMPLE, { ...options, onProgress });
  expect(bereft.energy).toEqual(whole.energy);
  expect(bereft.warnings).toEqual([...whole.warnings, expect.stringMatching(/a worker thread ended/)]);
});

test('a thread that dies with a task in its hands gives one error, and the next call works', async () => {
  // It claims a task as a worker does, and ends there.
  const source = `
    const { workerData: { buffer, at }, parentPort } = require('node:worker_threads');
    const words = new Int32Array(buffer, at.CONTROL_ADDRESS, at.CONTROL_WORDS);
    parentPort.postMessage('ready');
    for (;;) {
      const ticket = Atomics.load(words, at.NEXT_TICKET);
      const isOpen = ticket - Atomics.load(words, at.END_TICKET) < 0;
      if (isOpen && Atomics.compareExchange(words, at.NEXT_TICKET, ticket, ticket + 1) === ticket) break;
    }`;
  // Clearing a vector is a dispatch too, so it must be over before that thread starts.
  using space = new VectorSpace(new Job({ threads: 2 }), 64 * VECTOR_CHUNK);
  const ones = space.zeros().fill(1);
  const workerData = { buffer: sharedMemory().buffer, at: { ...control } };
  await once(new Worker(source, { eval: true, execArgv: [], workerData }), 'message');
  expect(() => {
    for (;;) space.dot(ones, ones);
  }).toThrow(
    new WorkerError('a worker thread died in the middle of its task; run again, or use --threads 1'),
  );
  expect(space.dot(ones, ones)).toBe(ones.length);
});
