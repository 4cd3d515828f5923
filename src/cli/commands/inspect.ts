import { formatBytes } from '../../../core/units.ts';
import { coordinates, fixed, inputName, rounded } from '../../format.ts';
import { formatCount } from '../../io/limits.ts';
import { type InspectResult, inspect, inspectOptions } from '../../studies/inspect.ts';
import { defineCommand } from '../command.ts';
import { facts } from '../text.ts';

function describeMemory({ bytes, available }: InspectResult['memory']): string {
  const needs = Object.entries(bytes).map(([solver, needed]) => `${solver} ${formatBytes(needed)}`);
  return `${needs.join(', ')} (${formatBytes(available)} available)`;
}

export const command = defineCommand({
  operands: ['<file>'],
  options: inspectOptions,
  examples: ['bjerrum inspect protein.pqr --spacing 0.25'],
  run: ([file], options) => inspect(file, options),
  print: ({ input, atoms, residues, chains, netCharge, bounds: { min, max }, radii, memory }) => [
    facts([
      ['file', inputName(input)],
      ['format', [input.format, input.dialect].filter(Boolean).join(', ')],
      ['atoms', formatCount(atoms)],
      ['residues', formatCount(residues)],
      chains.length > 0 && ['chains', chains.join(' ')],
      ['net charge', `${fixed(netCharge, 4)} e`],
      ['extent', `${max.map((high, axis) => fixed(high - min[axis], 1)).join(' × ')} Å`],
      ['bounds', `${coordinates(min)} to ${coordinates(max)}`],
      ['radii', `${rounded(radii.min, 5)} to ${rounded(radii.max, 5)} Å, mean ${fixed(radii.mean)}`],
      radii.zero > 0 && ['radius 0', formatCount(radii.zero)],
      [`memory at ${memory.spacing} Å`, describeMemory(memory)],
    ]),
  ],
});
