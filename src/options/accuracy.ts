import { number } from './kinds.ts';
import type { OptionGroup } from './option.ts';

/** Å. */
export const DEFAULT_SPACING = 0.5;

export const spacing = number({ min: 0.001, max: 10 });

/** For a command that works on one grid. */
export const spacingOptions = {
  spacing: {
    kind: spacing,
    placeholder: 'H',
    help: 'grid spacing, Å',
    default: DEFAULT_SPACING,
    conflicts: ['tolerance', 'absoluteTolerance'],
  },
} satisfies OptionGroup;

/** For a solver or a map that has a box. */
export const marginOptions = {
  margin: {
    kind: number({ min: 0, max: 1000 }),
    placeholder: 'D',
    help: 'Å between the molecule and the edge of a grid (default: chosen)',
  },
} satisfies OptionGroup;
