// A problem's reference: the limit of single solves on fine grids. The error model has no part in it.
import { inner, sumOf } from '../../core/arrays.ts';
import { boundsOf } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { createModel, type Model } from '../../core/model.ts';
import type { Molecule } from '../../core/molecule.ts';
import { latticeAround, Solute } from '../../src/solute/solute.ts';
import { methodNamed } from '../../src/solvers/named.ts';
import { findSite } from '../../src/studies/pka/site.ts';
import { type Command, type Problem, solversOf } from './problems.ts';

export interface Reference {
  /** The polar energy, or the command's difference of them, kcal/mol. */
  readonly value: number;
  /** How far it may be off: half the gap between the solvers' limits, and their standard error besides. */
  readonly doubt: number;
  /** The first structure's own polar energy, to which the doubt is relative. */
  readonly scale: number;
  /** Å. */
  readonly finest: number;
  readonly limits: Record<string, number>;
}

/** Grids get finer until the doubt is this share of the scale, or the problem's finest is reached. */
export const WANTED_DOUBT = 1e-4;
/** Å, from 0.42 to 0.05. */
const SPACINGS = Array.from({ length: 21 }, (_, grid) => Number((0.42 * 0.9 ** grid).toPrecision(3)));
/** The finest grids that a limit is fitted to: enough to average their scatter, and not to agree by luck. */
const FITTED_GRIDS = 8;
const PRECISION = 1e-5;
/** Å of solvent around a nonlinear problem, beyond the Stern layer. */
const NONLINEAR_MARGIN = 6;

function termsOf(command: Command, molecules: readonly Molecule[]): [Molecule, sign: number][] {
  if (command !== 'pka') return molecules.map((molecule, at) => [molecule, at === 0 ? 1 : -1]);
  const [acid, base] = molecules;
  const { model } = findSite([acid, base]);
  return [
    [base, 1],
    [acid, -1],
    [model[1], -1],
    [model[0], 1],
  ];
}

/** Each molecule's polar energy, all on one lattice. */
async function energies(
  job: Job,
  molecules: readonly Molecule[],
  model: Model,
  solver: string,
  grid: number,
): Promise<number[]> {
  const method = methodNamed(solver, model.nonlinear ? { margin: NONLINEAR_MARGIN + model.stern } : {});
  const lattice = latticeAround(boundsOf(molecules[0].positions), SPACINGS[grid], grid);
  const found: number[] = [];
  for (const molecule of molecules) {
    using solute = new Solute(job, molecule, model);
    using scene = solute.on(lattice);
    using plan = await scene.plan({ ...method, settings: { ...method.settings, precision: PRECISION } });
    using solution = await plan.solve();
    found.push(solution.energy);
  }
  return found;
}

/** The intercept of a straight line through values that scatter in proportion to `sizes`, and its variance. */
function intercept(sizes: readonly number[], values: readonly number[]): { limit: number; variance: number } {
  // Divided by the sizes, the values scatter alike, and the intercept becomes a slope.
  const centred = (list: number[]): number[] => list.map((value) => value - sumOf(list) / list.length);
  const x = centred(sizes.map((size) => 1 / size));
  const y = centred(values.map((value, at) => value / sizes[at]));
  const limit = inner(x, y) / inner(x, x);
  const misfits = y.map((value, at) => value - limit * x[at]);
  return { limit, variance: inner(misfits, misfits) / (values.length - 2) / inner(x, x) };
}

export async function findReference(problem: Problem, finest: number, threads?: number): Promise<Reference> {
  const job = new Job({ threads });
  const model = createModel(problem.settings);
  const terms = termsOf(problem.command, await problem.molecules());
  const [molecules, signs] = [terms.map(([molecule]) => molecule), terms.map(([, sign]) => sign)];
  const solvers = solversOf(problem);
  // Second order on grids that resolve the probe, and first order on a crease.
  const sizes = SPACINGS.map((spacing) => Math.hypot(spacing, 2 * model.probe) - 2 * model.probe);
  const values = solvers.map((): number[] => []);
  for (let grid = 0, scale = 0; ; grid++) {
    for (const [at, solver] of solvers.entries()) {
      const found = await energies(job, molecules, model, solver, grid);
      values[at].push(inner(signs, found));
      scale = Math.abs(found[0]);
    }
    const isLast = SPACINGS[grid] <= finest;
    if (grid + 1 < FITTED_GRIDS && !isLast) continue;
    const fits = values.map((all) =>
      intercept(sizes.slice(0, grid + 1).slice(-FITTED_GRIDS), all.slice(-FITTED_GRIDS)),
    );
    const limits = fits.map(({ limit }) => limit);
    const standardError = Math.sqrt(sumOf(fits.map(({ variance }) => variance))) / fits.length;
    // One solver has no other to meet, and counts its standard error twice.
    const doubt = Math.hypot(
      standardError,
      limits.length > 1 ? (limits[0] - limits[1]) / 2 : Math.sqrt(3) * standardError,
    );
    if (doubt > WANTED_DOUBT * scale && !isLast) continue;
    return {
      value: sumOf(limits) / limits.length,
      doubt,
      scale,
      finest: SPACINGS[grid],
      limits: Object.fromEntries(solvers.map((solver, at) => [solver, limits[at]])),
    };
  }
}
