import type { Bounds, Lattice } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Model } from '../../core/model.ts';
import type { Molecule } from '../../core/molecule.ts';
import type { GradedProblem, Plan, Problem, SolverSettings } from '../../core/solution.ts';
import type { OptionGroup, ValuesOf } from '../options/option.ts';

/** A molecule and a model on one lattice. The surface is built only for a solver that asks for `problem`. */
export interface Scene {
  readonly molecule: Molecule;
  readonly model: Model;
  readonly lattice: Lattice;
  /** With the exact surface, inside which all charges are known to lie. */
  problem(): Promise<Problem>;
}

/** What the memory of a solve depends on, known before it starts. */
export interface ProblemSize {
  readonly atomCount: number;
  /** Around the atoms' balls. */
  readonly bounds: Bounds;
  /** Of the surface, Å². */
  readonly area: number;
  readonly spacing: number;
}

/** How a solver's error behaves on one kind of surface. */
export interface ErrorHabits {
  /** How much of the difference between two solves, patch by patch, is random. The rest is local bias. */
  readonly scatter: number;
  /** The bias that is expected before any is seen, in units of the noise. */
  readonly bias: number;
  /** How far the bias's true order may be from the one that is assumed. */
  readonly orderDoubt: number;
  /** The noise that is expected of an ion or a small molecule, as a share of a protein's, each against its energy. */
  readonly smallNoise: number;
}

/** How a solver's error behaves on the grids that are used in practice. */
export interface ErrorProfile {
  /** The p of error ∝ spacingᵖ. From 1.2 to 0.4 Å it may be above the scheme's order, as features come into view. */
  readonly order: number;
  readonly smooth: ErrorHabits;
  /** Where the probe is too small for the grid to see it round off the creases between atoms. */
  readonly creased: ErrorHabits;
  /** Set where the noise of a charge grows as (spacing / depth)ᵖ, so that its depth says what to expect. */
  readonly feelsDepth?: boolean;
}

export type SettingsOf<Group> = SolverSettings & ValuesOf<Group>;

/** All that the studies know of a solver. Its code is loaded only by `plan`. */
export interface Solver<Group extends OptionGroup = OptionGroup> {
  /** As `--solver` takes it. */
  readonly name: string;
  readonly summary: string;
  /** The `--dielectric` that it serves. */
  readonly dielectric: string;
  /** Set if its grid fills a box around the molecule, so that empty space costs too. */
  readonly fillsBox?: boolean;
  /** Set if it has no surface, and a charge must lie within an atom's ball. */
  readonly chargesInBalls?: boolean;
  /** Set if it can put the molecule in a membrane. */
  readonly servesMembrane?: boolean;
  /** The options of the model that mean nothing to it. Giving one is refused. */
  readonly ignores?: readonly (keyof Model)[];
  /** Set if its potential is never proportional to the charges, as when the medium responds to the field. */
  readonly alwaysNonlinear?: boolean;
  /** The default surface tension, if the nonpolar energy is part of its model and so is given without `--nonpolar`. */
  readonly ownTension?: number;
  /** Where its model's defaults are not the usual ones. */
  readonly modelDefaults?: Partial<Pick<Model, 'probe'>>;
  /** Its own options. Solvers may share a group. */
  readonly options: Group;
  /** Why it cannot solve this model, as words that follow its name; nothing if it can. */
  objection?(model: Model, settings: SettingsOf<Group>): string | undefined;
  /** Set if it solves on a given mesh's own triangles, where the others sample that mesh on their lattice. */
  readonly keepsGivenTriangles?: boolean;
  /** The p of error ∝ spacingᵖ, or null if it can give no error bar. */
  order(settings: SettingsOf<Group>, model: Model): number | null;
  /** As measured on proteins. Without it the error bar rests on `order` and cautious guesses. */
  readonly errorProfile?: ErrorProfile;
  /** Å: where that order sets in, if it needs a finer grid than the molecule's shape does. */
  coarsestSpacing?(settings: SettingsOf<Group>): number;
  /** Bytes that the surface, the plan and one solution take together. It must not fall as the spacing shrinks. */
  memory(size: ProblemSize, model: Model, settings: SettingsOf<Group>): number;
  plan(job: Job, scene: Scene, settings: SettingsOf<Group>): Promise<Plan>;
  /** Where it can solve on a graded surface. The plan needs the tiers no longer. */
  planGraded?(job: Job, problem: GradedProblem, settings: SettingsOf<Group>): Promise<Plan>;
}

/** A solver with its settings. */
export interface Method {
  readonly solver: Solver;
  readonly settings: SolverSettings & { readonly [key: string]: unknown };
  /** The settings that followed its name, and the mesh among them. */
  readonly variant?: { readonly keys: readonly string[]; readonly mesh?: string };
}

export function withPrecision(method: Method, precision: number): Method {
  return { ...method, settings: { ...method.settings, precision } };
}

/** Types a descriptor's settings from its options. */
export function defineSolver<Group extends OptionGroup>(solver: Solver<Group>): Solver<Group> {
  return solver;
}
