import { choice, outputFile } from './kinds.ts';
import type { OptionGroup } from './option.ts';

export const unitOptions = {
  units: {
    kind: choice(['kcal', 'kj', 'kt']),
    placeholder: 'kcal|kj|kt',
    help: 'unit of energy, per mole',
    default: 'kcal',
  },
} satisfies OptionGroup;

export const reportOptions = {
  report: {
    kind: outputFile(['.html', '.htm'], { gzip: false }),
    placeholder: 'FILE.html',
    help: 'write a self-contained page of the results',
    conflicts: ['frames'],
  },
} satisfies OptionGroup;
