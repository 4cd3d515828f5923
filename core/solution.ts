import { inner } from './arrays.ts';
import type { Convergence } from './errors.ts';
import type { Grid } from './geometry.ts';
import type { Job } from './job.ts';
import type { Ion, Model } from './model.ts';
import type { Charges, Molecule } from './molecule.ts';
import type { Component, Pieces, Surface, Tier } from './surface.ts';

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

export interface Problem {
  readonly molecule: Molecule;
  readonly surface: Surface;
  readonly model: Model;
}

/** On a surface that is finer in some places. `surface` is the coarsest lattice's. */
export interface GradedProblem extends Problem {
  /** From coarse to fine, with the walls of all cavities. */
  readonly tiers: readonly Tier[];
  /** Those of the first tier. */
  readonly components: readonly Component[];
  /** Solutions with the same lattices and settings, of molecules that this one differs little from side by side. */
  readonly parents: readonly Solution[];
}

/** What every solver understands. Each extends it with choices of its own. */
export interface SolverSettings {
  /** The relative error in the energy that the treecode, the iteration and a grid's box may add together. */
  readonly precision: number;
  /** Å between the molecule and the edge of a grid. Default: chosen from `precision`. */
  readonly margin?: number;
}

/** Far below the error of any grid that fits in memory. */
export const DEFAULT_PRECISION = 1e-4;

/**
 * The part of the potential that is free of the charges' singularities. Where `isReaction` is 1 (in a sharp
 * model, the solute) it is the reaction potential: the total less the Coulomb potential in `epsIn`. Elsewhere
 * it is the total, which would lose its digits if it were put together from those two.
 */
export interface Samples {
  readonly isReaction: Uint8Array;
  /** kcal/(mol·e). */
  readonly potentials: Float64Array;
  /** x, y, z, kcal/(mol·e·Å). Empty unless asked for. */
  readonly gradients: Float64Array;
}

/** The total potential at the surface's crossings. */
export interface SurfaceValues {
  /** kcal/(mol·e). */
  readonly potentials: Float64Array;
  /** x, y, z on the solvent's side, kcal/(mol·e·Å). The solute's differs by epsOut / epsIn along the normal. */
  readonly gradients: Float64Array;
}

/** The nonlinear free energy's terms, which sum to it, kcal/mol. */
export interface EnergyTerms {
  readonly fixedCharge: number;
  readonly mobileCharge: number;
  readonly osmotic: number;
}

/** How many more of one kind of ion there are than if bulk solvent filled all space, the solute's too. */
export interface ExcessIons extends Ion {
  readonly count: number;
}

/** A value on each node of a grid. */
export interface GridMap {
  readonly grid: Grid;
  readonly values: Float32Array | Float64Array;
}

/** A smooth dielectric at the nodes. */
export interface SmoothMaps {
  readonly dielectric: GridMap;
  /** The share of each node that ions can reach. */
  readonly accessibility: GridMap;
  /** 1 in the solute and 0 in the solvent. */
  readonly solute: GridMap;
}

/** What every solver returns, and only if it converged. It must be disposed before its plan. */
export interface Solution extends Disposable {
  /** Polar solvation energy, kcal/mol. */
  readonly energy: number;
  /** At each of the charges solved for, those of 0 e included, kcal/(mol·e). The caller's own array. */
  readonly reactionPotentials: Float64Array;
  readonly convergence: Convergence;
  /** The solver's own facts for the result's JSON, such as its number of unknowns. */
  readonly details: { readonly [key: string]: Json | undefined };
  /** The nodes of a solver on the surface. On a graded one they may be joined otherwise than the problem's crossings. */
  readonly pieces?: Pieces;
  /** Of the nonlinear equation. */
  readonly energyTerms?: EnergyTerms;
  readonly excessIons?: readonly ExcessIons[];
  /** The total potential at points spread over where ions come closest, kcal/(mol·e). It costs next to nothing. */
  contactPotentials?(): Promise<Float64Array>;
  /**
   * Where `energy` is measured from a vacuum in which the solute's permittivity varies: that state's potential at
   * each charge, less the Coulomb potential in `epsIn`, kcal/(mol·e).
   */
  readonly vacuumPotentials?: Float64Array;
  /** At any x, y, z points, near the surface and beyond a grid too. */
  sample(points: Float64Array, options?: { readonly gradients?: boolean }): Promise<Samples>;
  /** `SOLUTE` or `SOLVENT` for x, y, z points, where the solute is more than the molecule, as in a membrane. */
  classify?(points: Float64Array): Promise<Uint8Array>;
  /** Absent where the dielectric has no sharp surface. */
  surfaceValues?(): Promise<SurfaceValues>;
  /** Of a change to parents, while those last: a guess at the 95% bound of the change's energy, kcal/mol. */
  likelyError?(): number | undefined;
  /** Where the dielectric is smooth. The maps are the caller's own. */
  medium?(): SmoothMaps;
}

export interface SolveOptions {
  /** Default: the molecule's. All lie in the solute. */
  readonly charges?: Charges;
  /** A solution of a similar problem, on any lattice, to start from. A solver may ignore it. */
  readonly guess?: Solution;
  /** Only the energy need meet the precision. Potentials may then be ten times less exact. */
  readonly isForEnergy?: boolean;
}

/** All the work that depends on the surface and the model alone, done once for any number of charge sets. */
export interface Plan extends Disposable {
  solve(options?: SolveOptions): Promise<Solution>;
  /** Where several charge sets together cost less than one by one. */
  readonly together?: Together;
}

export interface Together {
  /** What each set takes while it is solved. */
  readonly bytesPerSet: number;
  /** The `reactionPotentials` of each set of charges, e, all at the same x, y, z `positions`. */
  reactions(positions: Float64Array, sets: readonly Float64Array[]): Promise<Float64Array[]>;
}

export type Planner<Settings extends SolverSettings = SolverSettings> = (
  job: Job,
  problem: Problem,
  settings: Settings,
) => Promise<Plan>;

/** ½ Σ q φ, kcal/mol: the whole polar energy of the linear equation. */
export function chargingEnergy(charges: Float64Array, reactionPotentials: Float64Array): number {
  return inner(charges, reactionPotentials) / 2;
}
