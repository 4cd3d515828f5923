import * as z from 'zod/mini';
import type { Progress } from '../../core/job.ts';
import { integer, size } from './kinds.ts';
import { type OptionGroup, underHeading } from './option.ts';

export const resourceOptions = underHeading('Resources', {
  threads: { kind: integer({ min: 1, max: 256 }), placeholder: 'N', help: 'threads (default: all cores)' },
  maxMemory: {
    kind: size,
    placeholder: 'SIZE',
    help: 'most memory to take, such as 200M or 4G (default: what is free)',
  },
});

/** What every library function takes, and no command line can give. */
export const controlOptions = {
  signal: {
    kind: { schema: z.instanceof(AbortSignal), expected: 'an AbortSignal' },
    help: 'stops the run',
  },
  onProgress: {
    kind: {
      schema: z.custom<(progress: Progress) => void>((value) => typeof value === 'function'),
      expected: 'a function',
    },
    help: 'is told of each step',
  },
} satisfies OptionGroup;
