import { defineConfig } from 'vitest/config';

// Files share a process, and with it one WASM memory and one worker pool.
const common = { isolate: false, testTimeout: 180_000, hookTimeout: 180_000 };
const onSharedData = process.env.BJERRUM_SUITE === 'shared';

export default defineConfig({
  oxc: { target: 'es2023' },
  test: {
    ...common,
    include: [onSharedData ? 'test/shared/**/*.test.ts' : 'test/**/*.test.ts'],
    exclude: onSharedData ? [] : ['test/shared/**'],
    maxWorkers: 2,
  },
});
