import { InputError } from '../../core/errors.ts';
import type { Model } from '../../core/model.ts';
import { alternatives } from '../options/kinds.ts';
import { flagOf, givenKeys, pick } from '../options/option.ts';
import { builtIn, configure, methodNamed } from './named.ts';
import { solversTaking, tuningOptions } from './options.ts';
import type { Method, Solver } from './solver.ts';
import type { SolverChoice } from './spelling.ts';
import { SOLVERS } from './table.ts';

/** What the user gave, without defaults: the choice, and any of `tuningOptions`. */
export interface SolverRequest {
  readonly solver?: SolverChoice;
  readonly solvers?: readonly SolverChoice[];
  readonly dielectric?: string;
}

/** The defaults that the solver or the dielectric of a request brings to the model. */
export function modelDefaultsFor({
  solver,
  solvers: names,
  dielectric,
}: SolverRequest): Solver['modelDefaults'] {
  const name = solver ?? names?.[0];
  return (name ? builtIn(name) : SOLVERS.find((each) => each.dielectric === dielectric))?.modelDefaults;
}

/** The model with the method's own mesh, if it has one. */
export function modelFor({ variant }: Method, model: Model): Model {
  return variant?.mesh === undefined ? model : { ...model, mesh: variant.mesh };
}

/** Whether it solves on a file's own triangles, so that no spacing refines it. */
export function solvesOnce(method: Method, model: Model): boolean {
  return Boolean(method.solver.keepsGivenTriangles) && modelFor(method, model).mesh !== undefined;
}

function objectionOf(method: Method, common: Model, dielectric?: string): string | undefined {
  const { solver, settings } = method;
  const model = modelFor(method, common);
  if (model.mesh !== undefined && solver.dielectric !== 'sharp')
    return 'has no surface, and so takes no --mesh';
  if (dielectric && solver.dielectric !== dielectric) return `does not serve --dielectric ${dielectric}`;
  if (model.membrane && !solver.servesMembrane) return 'has no --membrane';
  return solver.objection?.(model, settings);
}

function takes({ solver, variant }: Method, key: string): boolean {
  return Object.hasOwn(solver.options, key) && !variant?.keys.includes(key);
}

function namesOf(methods: readonly Method[], conjunction?: string): string {
  const names = methods.map(({ solver }) => solver.name);
  return alternatives(names, conjunction);
}

/** The solvers that can solve this model, the fastest first. */
export function fittingMethods(model: Model, request: SolverRequest): Method[] {
  return SOLVERS.map((solver) => configure(solver, request)).filter(
    (method) => !objectionOf(method, model, request.dielectric ?? 'sharp'),
  );
}

/** The options that ask for a grid. */
const GRID_KEYS = ['spacing', 'spacings', 'tolerance', 'absoluteTolerance'];

function requireCoherentSet(methods: readonly Method[], model: Model, count: number, gridKey?: string): void {
  const names = methods.map(({ solver }) => solver.name);
  const twin = names.find((name, at) => names.indexOf(name) < at);
  if (twin) throw new InputError(`two of the solvers are named ${twin}; drop one, or give it another name`);
  if (count === 1 && methods[0].variant?.mesh !== undefined)
    throw new InputError(`the solver ${names[0]} is the only one, so give its mesh with --mesh`);
  if (gridKey && methods.every((method) => solvesOnce(method, model))) {
    throw new InputError(
      `--mesh and ${flagOf(gridKey)} contradict each other for ${namesOf(methods, 'and')}, which solves once on the mesh's own triangles; give only one, or use bem or mib`,
    );
  }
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
  const gridKey = givenKeys(request).find((key) => GRID_KEYS.includes(key));
  // A mesh with no word of a grid is solved as it stands.
  const asItStands = count === 1 && !gridKey ? fitting.filter((method) => solvesOnce(method, model)) : [];
  const preferred = new Set([...[...asItStands, ...fitting].filter(usesAll).slice(0, 1), ...fitting]);
  const defaults = [...preferred].slice(0, count);
  const methods =
    named?.map((name) => methodNamed(name, request)) ?? fitting.filter((each) => defaults.includes(each));

  if (methods.length === 0) {
    const wanted = request.dielectric ?? 'sharp';
    const first = configure(SOLVERS.find((each) => each.dielectric === wanted) ?? SOLVERS[0], request);
    throw new InputError(`no solver fits this model: ${first.solver.name} ${objectionOf(first, model)}`);
  }
  for (const method of methods) {
    const objection = objectionOf(method, model, request.dielectric);
    const wayOut = fitting.length > 0 ? `; use ${namesOf(fitting)}` : '';
    if (objection) throw new InputError(`the solver ${method.solver.name} ${objection}${wayOut}`);
  }
  requireCoherentSet(methods, model, count, gridKey);
  const ignored = tuned.find((key) => !methods.some((method) => takes(method, key)));
  if (ignored) {
    throw new InputError(
      `${namesOf(methods, 'and')} would ignore ${flagOf(ignored)}, which is an option of ${alternatives(solversTaking(ignored), 'and')}`,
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
