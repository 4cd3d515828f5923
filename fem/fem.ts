// Linear finite elements on tetrahedra fitted to the surface, after Deng, Xu and Zhao (2018).
import { inner } from '../core/arrays.ts';
import { type Convergence, requireConverged } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import { withoutSalt } from '../core/model.ts';
import type { Charges } from '../core/molecule.ts';
import { Arena } from '../core/parallel/arena.ts';
import type { Plan, Problem, SolveOptions, SolverSettings } from '../core/solution.ts';
import { SOLUTE } from '../core/surface.ts';
import { solveEquation } from '../grid/equation.ts';
import type { ShiftedSystem } from '../grid/newton.ts';
import { wallTolerance } from '../grid/open/accuracy.ts';
import { debyeHuckel, energyScale, finalResidual, solveOpen } from '../grid/open/walls.ts';
import { setShell } from '../grid/shell.ts';
import { coulombField } from '../treecode/coulomb.ts';
import { createDomain, type Domain } from './domain.ts';
import { marchElements, type PseudoTime } from './march.ts';
import { qualityOf } from './mesh/quality.ts';
import { createSolution, type ElementSolution } from './solution.ts';
import { coulombJumps, type Jumps, jumpSource, pointSource } from './sources.ts';
import { createSystem } from './system.ts';

export interface FemSettings extends SolverSettings, PseudoTime {
  /** Put the point charges on their elements' corners, and subtract a solve without solvent. Default: regularise. */
  readonly plain?: boolean;
  /** March to the solution. Default: solve for it, by Newton's method if the equation is nonlinear. */
  readonly pseudoTime?: boolean;
}

export interface ElementPlan extends Plan {
  solve(options?: SolveOptions): Promise<ElementSolution>;
}

/** The plain method's answer is the difference of two potentials that are each some tens of times larger. */
const PLAIN_SIGNAL_SHARE = 0.03;

interface Load {
  readonly charges: Charges;
  readonly jumps: Jumps;
  readonly source: Float64Array;
}

/** Solves for `x` between open walls, or marches between walls that keep the Debye–Hückel sum. */
async function solveField(
  job: Job,
  domain: Domain,
  { charges, jumps, source }: Load,
  x: Float64Array,
  settings: FemSettings,
): Promise<Convergence & { readonly steps?: number; readonly corrections?: number }> {
  const { grid, model, system } = domain;
  if (settings.pseudoTime) {
    const farField = debyeHuckel({ model, fixedWalls: true }, charges);
    await setShell(grid, x, (points) => domain.sum(farField, points, wallTolerance(domain)));
    const outcome = await marchElements(job, domain, source, x, settings);
    return requireConverged('the march in pseudo-time', outcome, 'try another --time-step');
  }
  const fluxScale = Math.sqrt(inner(jumps.fluxes, jumps.fluxes));
  const problem = {
    fillSource: (out: Float64Array) => out.set(source),
    exterior: debyeHuckel(domain, charges),
    warm: false,
    energyScale: energyScale(model, new Float64Array(jumps.values.length).fill(grid.spacing), jumps),
    ...(settings.plain ? { signalShare: PLAIN_SIGNAL_SHARE } : { fluxScale }),
  };
  return await solveOpen(job, domain, system, problem, x);
}

/** Takes the elements' own Coulomb potential off the solute's nodes of `x`, and returns it at the cuts. */
async function subtractReference(
  job: Job,
  domain: Domain,
  uniform: ShiftedSystem,
  { charges, source }: Load,
  x: Float64Array,
): Promise<Float64Array> {
  using arena = new Arena();
  const { grid, labels } = domain;
  const reference = arena.f64(x.length);
  const coulombAt = async (points: Float64Array) =>
    (await coulombField(job, domain, charges, points)).potentials;
  await setShell(grid, reference, coulombAt);
  const ions = { model: withoutSalt(domain.model), screening: uniform.diagonal };
  const tolerance = PLAIN_SIGNAL_SHARE * finalResidual(domain);
  const outcome = await solveEquation(job, grid, uniform, ions, arena.copy(source), reference, { tolerance });
  requireConverged('the reference solve', outcome, 'try another --spacing');
  for (let node = 0; node < labels.length; node++) if (labels[node] === SOLUTE) x[node] -= reference[node];
  return reference.slice(labels.length);
}

export async function planFem(job: Job, problem: Problem, settings: FemSettings): Promise<ElementPlan> {
  using arena = new Arena();
  const domain = await createDomain(job, arena, problem, settings);
  const { grid, mesh, margin, model } = domain;
  const vacuum = { epsIn: model.epsIn, epsOut: model.epsIn };
  const uniform =
    settings.plain && (await createSystem(job, arena, domain, vacuum, arena.f32(mesh.vertexCount)));
  const facts = {
    grid: grid.size,
    margin,
    vertices: mesh.vertexCount,
    elements: mesh.elementCount,
    fittedElements: mesh.fitted.sides.length,
    quality: await qualityOf(job, mesh),
  };

  async function solve({ charges = problem.molecule }: SolveOptions = {}): Promise<ElementSolution> {
    using owned = new Arena();
    job.report({ stage: 'Coulomb field' });
    const points = pointSource(domain, charges);
    const jumps = await coulombJumps(job, domain, charges);
    const load = { charges, jumps, source: uniform ? points : await jumpSource(job, domain, jumps) };
    const values = owned.f64(mesh.vertexCount);
    const convergence = await solveField(job, domain, load, values, settings);
    const coulomb = uniform ? await subtractReference(job, domain, uniform, load, values) : jumps.values;
    const field = { mesh, values, inside: coulomb.map((jump, cut) => values[mesh.nodeCount + cut] - jump) };
    const { steps, corrections } = convergence;
    const details = { ...facts, wallCorrections: corrections, newtonSteps: steps || undefined };
    return await createSolution(job, owned, domain, { charges, field, convergence, details });
  }
  return arena.moveInto({ solve });
}
