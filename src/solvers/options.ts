// The options that choose a solver, and those of all the solvers, each under the names of those that take it.
import { alternatives, choice, list } from '../options/kinds.ts';
import { meshOptions } from '../options/mesh.ts';
import { type Option, underHeading } from '../options/option.ts';
import { solverKind } from './spelling.ts';
import { type BuiltInSolver, SOLVERS } from './table.ts';

type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export const solverName = solverKind(SOLVERS.map(({ name }) => name));
const dielectric = choice([...new Set(SOLVERS.map(({ dielectric }) => dielectric))]);

/** More names than this make no heading. */
const MOST_IN_HEADING = 2;

/** The names of the solvers that take an option. */
export function solversTaking(key: string): string[] {
  return SOLVERS.filter(({ options }) => Object.hasOwn(options, key)).map(({ name }) => name);
}

function underSolvers(key: string, option: Option): Option {
  const owners = solversTaking(key);
  const names = alternatives(owners, 'and');
  return owners.length <= MOST_IN_HEADING
    ? { ...option, heading: `For ${names}` }
    : { ...option, heading: 'For several solvers', help: `for ${names}: ${option.help}` };
}

/** Every solver's own options. */
export const tuningOptions = Object.fromEntries(
  SOLVERS.flatMap(({ options }) => Object.entries(options)).map(([key, option]) => [
    key,
    underSolvers(key, option),
  ]),
) as Merged<BuiltInSolver['options']>;

const dielectricOptions = underHeading('Solver', {
  dielectric: { kind: dielectric, placeholder: 'MODEL', help: `${dielectric.expected} (default: sharp)` },
});

/** For a command that runs one solver. */
export const solverOptions = underHeading('Solver', {
  solver: {
    kind: solverName,
    placeholder: 'NAME',
    help: `${solverName.expected} (default: the fastest that fits the model)`,
  },
  ...dielectricOptions,
  ...meshOptions,
  ...tuningOptions,
});

/** For a command that sets solvers side by side. */
export const solversOptions = underHeading('Solver', {
  solvers: {
    kind: list(solverName, { distinct: true }),
    placeholder: 'A,B,…',
    help: `any of ${solverName.expected}, each with any settings, as in mib:order=4 or mib:mesh=FILE (default: the first two that fit the model, as a rule bem,mib)`,
  },
  ...dielectricOptions,
  ...meshOptions,
  ...tuningOptions,
});
