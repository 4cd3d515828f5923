import { choice, outputFile } from './kinds.ts';
import { underHeading } from './option.ts';

export const unitOptions = underHeading('Output', {
  units: {
    kind: choice(['kcal', 'kj', 'kt']),
    placeholder: 'kcal|kj|kt',
    help: 'unit of energy, per mole',
    default: 'kcal',
  },
});

export const reportOptions = underHeading('Output', {
  report: {
    kind: outputFile(['.html', '.htm'], { gzip: false }),
    placeholder: 'FILE.html',
    help: 'write a self-contained page of the results',
    conflicts: ['frames'],
  },
});
