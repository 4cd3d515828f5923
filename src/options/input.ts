import { choice, number } from './kinds.ts';
import type { OptionGroup } from './option.ts';

/** How a structure is read. */
export const inputOptions = {
  inputFormat: { kind: choice(['pqr']), placeholder: 'FORMAT', help: 'pqr (default: found from the file)' },
  minRadius: {
    kind: number({ min: 0, max: 10 }),
    placeholder: 'R',
    help: 'raise smaller atomic radii to this, Å',
    default: 0,
  },
} satisfies OptionGroup;
