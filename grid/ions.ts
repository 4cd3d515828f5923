import type { Grid } from '../core/geometry.ts';
import { type Job, taskCount } from '../core/job.ts';
import { VECTOR_CHUNK } from '../core/linalg/chunk.ts';
import type { Model } from '../core/model.ts';
import type { Molecule } from '../core/molecule.ts';
import { Arena, NO_F64 } from '../core/parallel/arena.ts';
import type { IonicNodes } from '../core/parallel/generated/bindings.ts';
import type { EnergyTerms } from '../core/solution.ts';
import { signedDistances } from './balls.ts';
import { fillByLabel } from './faces.ts';
import { liftShell } from './shell.ts';

/**
 * The ions' term in each row: screening · g(x + offset), with potentials in kcal/(mol·e). In the linear
 * equation g(φ) = φ, and in a 1:1 salt g(φ) = kT sinh(φ / kT). Nothing here needs a grid.
 */
export interface IonicTerm {
  readonly model: Model;
  /** 0 where ions cannot go, and where a node has no row. */
  readonly screening: Float32Array;
  /** What turns the unknown into the total potential. It is read only where there are ions. */
  readonly offset?: Float64Array;
}

/** The screening of a node in the bulk: h² epsOut κ². Scale it by a node's accessibility. */
export function bulkScreening({ spacing }: Grid, { epsOut, kappa }: Model): number {
  return epsOut * (spacing * kappa) ** 2;
}

type Solvated = { readonly molecule: Molecule; readonly model: Model };

/**
 * Writes the screening where ions keep `model.stern` away from the atoms, and off the labelled nodes, if any.
 * A node at the layer's edge counts by the share of its cell that ions reach, so that the energy converges smoothly.
 */
export async function setScreeningAroundAtoms(
  job: Job,
  grid: Grid,
  { molecule, model }: Solvated,
  labels: Uint8Array,
  out: Float32Array,
): Promise<void> {
  await signedDistances(
    job,
    grid,
    molecule,
    { growth: model.stern, unit: () => grid.spacing, cap: 0.5 },
    out,
  );
  job.run.screeningFromDistances(
    grid.size[2],
    grid.size[0] * grid.size[1],
    labels,
    bulkScreening(grid, model),
    out,
  );
  liftShell(grid, out);
}

/** Writes the screening of a sharp solute, with its Stern layer. */
export async function setScreening(
  job: Job,
  grid: Grid,
  solvated: Solvated,
  labels: Uint8Array,
  out: Float32Array,
): Promise<void> {
  const bulk = bulkScreening(grid, solvated.model);
  if (solvated.model.stern > 0 && bulk > 0)
    return await setScreeningAroundAtoms(job, grid, solvated, labels, out);
  fillByLabel(job, grid, labels, [0, bulk], out);
  liftShell(grid, out);
}

export function isNonlinear({ nonlinear, ions }: Model): boolean {
  return nonlinear && ions.length > 0;
}

/** Whether all ions have one valence, so that their charge is a sinh. */
export function isSymmetricSalt({ ions }: Model): boolean {
  return ions.every(({ charge }) => Math.abs(charge) === Math.abs(ions[0].charge));
}

/** As kernels take it. */
export function ionicNodes(arena: Arena, { model, screening, offset = NO_F64 }: IonicTerm): IonicNodes {
  const { ions, salt, thermalEnergy } = model;
  const rates = Float64Array.from(ions, ({ charge }) => -charge / thermalEnergy);
  const weights = Float64Array.from(
    ions,
    ({ charge, concentration }) => (charge ** 2 * concentration) / (2 * salt),
  );
  const mixture = {
    count: model.nonlinear ? ions.length : 0,
    rates: arena.copy(rates),
    weights: arena.copy(weights),
    risingRate: Math.max(...rates),
    fallingRate: -Math.min(...rates),
  };
  return { count: screening.length, screening, offset, mixture };
}

/**
 * The three terms of the nonlinear free energy (Sharp and Honig 1990).
 * @param fixedCharge ½ Σ q φ over the solute's charges, kcal/mol
 * @param rowScale what turns a row into an integral over its node's volume: on a grid, the spacing
 */
export function freeEnergyTerms(
  job: Job,
  ions: IonicTerm,
  x: Float64Array,
  fixedCharge: number,
  rowScale: number,
): EnergyTerms {
  using arena = new Arena();
  const tasks = taskCount(x.length, VECTOR_CHUNK);
  const sums = arena.f64(2 * tasks);
  job.run.sumIonicEnergies(tasks, ionicNodes(arena, ions), x, sums);
  const scale = rowScale / (4 * Math.PI * ions.model.coulombConstant);
  const total = (term: number): number =>
    sums.reduce((sum, part, at) => (at % 2 === term ? sum + part : sum), 0);
  return { fixedCharge, mobileCharge: (scale * total(0)) / 2, osmotic: -scale * total(1) };
}

export function totalEnergy({ fixedCharge, mobileCharge, osmotic }: EnergyTerms): number {
  return fixedCharge + mobileCharge + osmotic;
}
