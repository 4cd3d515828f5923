// From a solver's name, file or definition to a method.
import { InputError } from '../../core/errors.ts';
import { DEFAULT_PRECISION } from '../../core/solution.ts';
import { meshOptions } from '../options/mesh.ts';
import { checkOptions, flagOf, pick } from '../options/option.ts';
import { solverName } from './options.ts';
import { adaptOwnSolver, loadOwnSolver } from './own/adapt.ts';
import type { Method, Solver } from './solver.ts';
import { isModule, parseSolver, readSettings, type SolverChoice } from './spelling.ts';
import { SOLVERS } from './table.ts';

export function configure(solver: Solver, request: object): Method {
  const settings = checkOptions(solver.options, pick(solver.options, request), flagOf);
  return { solver, settings: { precision: DEFAULT_PRECISION, ...settings } };
}

/** One of ours, whatever settings follow its name. */
export function builtIn(choice: SolverChoice): Solver | undefined {
  return typeof choice === 'string'
    ? SOLVERS.find(({ name }) => name === parseSolver(choice).base)
    : undefined;
}

/** A solver with its defaults and any of its options. Settings that follow its name come before those, and stay in the name. */
export function methodNamed(choice: SolverChoice, options: object = {}): Method {
  if (typeof choice !== 'string') return configure(adaptOwnSolver(choice, { settings: {}, methodNamed }), {});
  const spelling = parseSolver(choice);
  const { base } = spelling;
  const solver = isModule(base)
    ? adaptOwnSolver(loadOwnSolver(base), { file: base, settings: spelling.settings, methodNamed })
    : builtIn(base);
  if (!solver) throw new InputError(`the solver must be ${solverName.expected}, found "${choice}"`);
  if (base.length === choice.length) return configure(solver, options);

  const group = { ...solver.options, ...meshOptions };
  const given = readSettings(
    isModule(base)
      ? { base, settings: pick(group, spelling.settings) as typeof spelling.settings }
      : spelling,
    group,
  );
  const name = solver.name + choice.slice(base.length);
  const { mesh } = checkOptions(group, given, (key) => `${flagOf(key).slice(2)} in ${name}`);
  return {
    ...configure({ ...solver, name }, { ...options, ...given }),
    variant: { keys: Object.keys(given), mesh },
  };
}
