import { InputError } from '../../core/errors.ts';
import type { Model } from '../../core/model.ts';
import { DEFAULT_PRECISION } from '../../core/solution.ts';
import { alternatives } from '../options/kinds.ts';
import { checkOptions, flagOf, givenKeys, pick } from '../options/option.ts';
import { ownersOf, solverName, tuningOptions } from './options.ts';
import type { Method, Solver } from './solver.ts';
import { SOLVERS } from './table.ts';

const solvers: readonly Solver[] = SOLVERS;

/** What the user gave, without defaults: the choice, and any of `tuningOptions`. */
export interface SolverRequest {
  readonly solver?: string;
  readonly solvers?: readonly string[];
  readonly dielectric?: string;
}

/** The defaults that the solver or the dielectric of a request brings to the model. */
export function modelDefaultsFor({
  solver,
  solvers: names,
  dielectric,
}: SolverRequest): Solver['modelDefaults'] {
  const name = solver ?? names?.[0];
  return solvers.find((each) => (name ? each.name === name : each.dielectric === dielectric))?.modelDefaults;
}

function configure(solver: Solver, request: object): Method {
  const settings = checkOptions(solver.options, pick(solver.options, request), flagOf);
  return { solver, settings: { precision: DEFAULT_PRECISION, ...settings } };
}

/** A solver by name, with its defaults and any of its options. */
export function methodNamed(name: string, options: object = {}): Method {
  const solver = solvers.find((each) => each.name === name);
  if (!solver) throw new InputError(`the solver must be ${solverName.expected}, found "${name}"`);
  return configure(solver, options);
}

function objectionOf({ solver, settings }: Method, model: Model, dielectric?: string): string | undefined {
  if (dielectric && solver.dielectric !== dielectric) return `does not serve --dielectric ${dielectric}`;
  if (model.membrane && !solver.servesMembrane) return 'has no --membrane';
  return solver.objection?.(model, settings);
}

function takes({ solver }: Method, key: string): boolean {
  return Object.hasOwn(solver.options, key);
}

function namesOf(methods: readonly Method[], conjunction?: string): string {
  const names = methods.map(({ solver }) => solver.name);
  return alternatives(names, conjunction);
}

/** The solvers that can solve this model, the fastest first. */
export function fittingMethods(model: Model, request: SolverRequest): Method[] {
  return solvers
    .map((solver) => configure(solver, request))
    .filter((method) => !objectionOf(method, model, request.dielectric ?? 'sharp'));
}

/**
 * The solvers that were named, or else the first `count` that fit the model. Refuses a solver that cannot
 * solve it, and an option that none of them would use.
 * @param commandKeys options that the command itself uses, whatever the solver
 */
export function chooseMethods(
  model: Model,
  request: SolverRequest,
  count: number,
  commandKeys: readonly string[] = [],
): Method[] {
  const tuned = givenKeys(pick(tuningOptions, request)).filter((key) => !commandKeys.includes(key));
  const fitting = fittingMethods(model, request);
  const named = request.solver ? [request.solver] : request.solvers;
  const usesAll = (method: Method): boolean => tuned.every((key) => takes(method, key));
  const preferred = new Set([...fitting.filter(usesAll).slice(0, 1), ...fitting]);
  const defaults = [...preferred].slice(0, count);
  const methods =
    named?.map((name) => methodNamed(name, request)) ?? fitting.filter((each) => defaults.includes(each));

  if (methods.length === 0) {
    const wanted = request.dielectric ?? 'sharp';
    const first = configure(solvers.find((each) => each.dielectric === wanted) ?? solvers[0], request);
    throw new InputError(`no solver fits this model: ${first.solver.name} ${objectionOf(first, model)}`);
  }
  for (const method of methods) {
    const objection = objectionOf(method, model, request.dielectric);
    const wayOut = fitting.length > 0 ? `; use ${namesOf(fitting)}` : '';
    if (objection) throw new InputError(`the solver ${method.solver.name} ${objection}${wayOut}`);
  }
  const ignored = tuned.find((key) => !methods.some((method) => takes(method, key)));
  if (ignored) {
    throw new InputError(
      `${namesOf(methods, 'and')} would ignore ${flagOf(ignored)}, which is an option of ${alternatives(ownersOf(ignored), 'and')}`,
    );
  }
  const [idle] = givenKeys(request).filter(
    (key) =>
      !commandKeys.includes(key) &&
      methods.every(({ solver }) => solver.ignores?.some((each) => each === key)),
  );
  if (idle) throw new InputError(`${namesOf(methods, 'and')} would ignore ${flagOf(idle)}; leave it out`);
  return methods;
}
