import { number } from '../../options/kinds.ts';
import type { OptionGroup } from '../../options/option.ts';

/** For the solvers that can march in pseudo-time. */
export const marchingOptions = {
  timeStep: {
    kind: number({ above: 0, max: 1e6 }),
    placeholder: 'T',
    help: 'the step of a march in pseudo-time, Å² (default: chosen)',
  },
  endTime: {
    kind: number({ above: 0, max: 1e6 }),
    placeholder: 'T',
    help: 'where a march in pseudo-time ends, Å² (default: at rest)',
  },
} satisfies OptionGroup;
