import { maxBy } from '../../../core/arrays.ts';
import type { Plan } from '../../../core/solution.ts';
import { percent } from '../../../core/text.ts';
import { type Sphere, soleSphere, sphereReaction } from '../../../physics/kirkwood.ts';
import type { OptionGroup } from '../../options/option.ts';
import { isLinear } from '../../solute/nonlinearity.ts';
import {
  coulombMatrix,
  type Matrix,
  mapMatrix,
  pairsOf,
  reactionMatrix,
  requireSitesInside,
} from '../../solute/sites/matrix.ts';
import { type Site, type SiteSummary, summaryOf } from '../../solute/sites/site.ts';
import type { SoluteScene } from '../../solute/solute.ts';
import type { Method } from '../../solvers/solver.ts';
import type { Study } from '../shared/study.ts';
import { orderAt, orderOf } from './orders.ts';

/** One solver at one spacing. All rows are of the sites A and B that are least symmetric at the finest spacing. */
export interface SymmetryRow {
  readonly solver: string;
  /** Å. */
  readonly spacing: number;
  /** A and B, counted from 1. */
  readonly pair: readonly [number, number];
  /** The reaction potential at B of a unit charge at A, and the reverse. */
  readonly forward: number;
  readonly backward: number;
  /** The same with the Coulomb potential. */
  readonly total: { readonly forward: number; readonly backward: number };
  /** The gap between `forward` and `backward`, relative to the larger. */
  readonly asymmetry: number;
  /** At which the asymmetry fell from the solver's row before. */
  readonly order: number | null;
  /** This row's own least symmetric pair, by which it is judged. */
  readonly worst: { readonly pair: readonly [number, number]; readonly asymmetry: number };
  /** Entry [i][j] is the reaction potential at site i of a unit charge at site j. */
  readonly matrix: Matrix;
}

export interface SymmetryFindings {
  readonly sites: readonly SiteSummary[];
  readonly results: readonly SymmetryRow[];
  /** The largest relative gap between two solvers' potentials at the finest spacing; null with one solver. */
  readonly difference: number | null;
  /** What that gap may be: `within`, and in `compare` as much more as their energies lie from their limits. */
  readonly allowedDifference: number | null;
  /** For each solver, the order at which the asymmetry falls over all its spacings. */
  readonly orders: { readonly [solver: string]: number | null };
  /** The true `forward` and `backward`, where the solute is one sphere (Kirkwood 1934). */
  readonly exact: number | null;
  readonly within: number;
  /** Whether every asymmetry at the finest spacing is `within`. */
  readonly symmetric: boolean;
}

/** A reaction below this share of the Coulomb potential is none, as when `epsIn` equals `epsOut`. */
const NEGLIGIBLE_REACTION = 1e-3;

/** The gap between two values, relative to the larger or to `floor`. */
export function relativeGap(a: number, b: number, floor = 0): number {
  return a === b ? 0 : Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b), floor);
}

/** Says that a relative gap is over `--within`, and what to do. */
export function overLimit(what: string, gap: number, spacing: number | null, within: number): string {
  const over = `over the ${percent(within, 6)} of --within`;
  if (spacing === null) return `${what} by ${percent(gap, 3)}, ${over}`;
  return `${what} by ${percent(gap, 3)} at ${spacing} Å, ${over}; use a finer spacing`;
}

export function finestRows<Row extends { readonly spacing: number }>(rows: readonly Row[]): Row[] {
  return rows.filter(({ spacing }) => spacing === rows[rows.length - 1].spacing);
}

/** Of any solver and any pair of sites, at the finest spacing. */
export function largestAsymmetry({ results }: SymmetryFindings): number {
  return Math.max(...finestRows(results).map(({ worst }) => worst.asymmetry));
}

type Pair = readonly [number, number];
type Measured = Pick<SymmetryRow, 'solver' | 'spacing' | 'matrix' | 'worst'>;

/** Gathers source–target symmetry over solvers and spacings, and judges it at the finest. */
export class Reciprocity {
  readonly #study: Study<OptionGroup>;
  readonly #sites: readonly Site[];
  readonly #pairs: readonly Pair[];
  readonly #measured: Measured[] = [];
  readonly #nonlinear = new Set<string>();
  #coulomb: Matrix = [];
  #sphere: Sphere | undefined;

  constructor(study: Study<OptionGroup>, sites: readonly Site[]) {
    this.#study = study;
    this.#sites = sites;
    this.#pairs = pairsOf(sites.length);
  }

  /** Call it with the spacings in falling order. */
  async measure(scene: SoluteScene, method: Method, plan: Plan): Promise<Matrix> {
    const { job, model, convert } = this.#study;
    const { name: solver, dielectric } = method.solver;
    if (scene.sampled) await requireSitesInside(this.#sites, scene.sampled);
    if (!isLinear(method, model)) this.#nonlinear.add(solver);
    else if (dielectric === 'sharp' && scene.model.mesh === undefined)
      this.#sphere ??= soleSphere(scene.molecule);
    if (this.#measured.length === 0)
      this.#coulomb = mapMatrix(await coulombMatrix(job, model, this.#sites), convert);
    const matrix = mapMatrix(await reactionMatrix(job, plan, this.#sites), convert);
    const [a, b] = maxBy(this.#pairs, (pair) => this.asymmetry(matrix, pair));
    const worst = { pair: [a + 1, b + 1] as const, asymmetry: this.asymmetry(matrix, [a, b]) };
    this.#measured.push({ solver, spacing: scene.lattice.spacing, matrix, worst });
    return matrix;
  }

  /** Between two sites, counted from 0. */
  asymmetry(matrix: Matrix, [a, b]: Pair): number {
    return this.#gap(matrix[b][a], matrix[a][b], a, b);
  }

  /**
   * Adds to the study's failures whatever is not `within` at the finest spacing.
   * @param remaining each solver's relative error at that spacing, by which two of them may differ more
   */
  judge(within: number, remaining: { readonly [solver: string]: number } = {}): SymmetryFindings {
    const { job, failures, model, convert } = this.#study;
    const finest = finestRows(this.#measured);
    for (const { solver, spacing, worst } of finest) {
      if (this.#nonlinear.has(solver)) {
        job.warn('the equation is nonlinear, so symmetry is lost; this is expected, and is not a failure');
      } else if (worst.asymmetry > within) {
        const what = `${solver} is not symmetric: its potentials between sites ${worst.pair.join(' and ')} differ`;
        failures.push(overLimit(what, worst.asymmetry, spacing, within));
      }
    }
    const gaps = pairsOf(finest.length).map((both) => {
      const [one, other] = both.map((row) => finest[row]);
      return {
        ...this.#between(one, other),
        allowed: within + (remaining[one.solver] ?? 0) + (remaining[other.solver] ?? 0),
      };
    });
    const widest = gaps.length > 0 ? maxBy(gaps, ({ gap }) => gap) : undefined;
    const over = gaps.length > 0 ? maxBy(gaps, ({ gap, allowed }) => gap - allowed) : undefined;
    if (over && over.gap > over.allowed)
      failures.push(overLimit(over.what, over.gap, finest[0].spacing, within));

    const { pair } = maxBy(finest, ({ worst }) => worst.asymmetry).worst;
    const results = this.#measured.map((row) => this.#rowOf(row, pair));
    const [from, to] = pair.map((site) => this.#sites[site - 1].position);
    return {
      sites: this.#sites.map(summaryOf),
      results,
      difference: widest?.gap ?? null,
      allowedDifference: widest?.allowed ?? null,
      orders: Object.fromEntries(
        finest.map(({ solver }) => [solver, orderOf(this.#asymmetries(solver, pair))]),
      ),
      exact: this.#sphere ? convert(sphereReaction(this.#sphere, model, from, to)) : null,
      within,
      symmetric: finest.every(({ worst }) => worst.asymmetry <= within),
    };
  }

  #asymmetries(solver: string, [a, b]: Pair): [spacing: number, asymmetry: number][] {
    const own = this.#measured.filter((row) => row.solver === solver);
    return own.map(({ spacing, matrix }) => [spacing, this.asymmetry(matrix, [a - 1, b - 1])]);
  }

  #rowOf({ solver, spacing, matrix, worst }: Measured, pair: Pair): SymmetryRow {
    const [a, b] = pair.map((site) => site - 1);
    const [forward, backward, coulomb] = [matrix[b][a], matrix[a][b], this.#coulomb[a][b]];
    const series = this.#asymmetries(solver, pair);
    const at = series.findIndex(([each]) => each === spacing);
    const total = { forward: forward + coulomb, backward: backward + coulomb };
    return {
      solver,
      spacing,
      pair,
      forward,
      backward,
      total,
      asymmetry: series[at][1],
      order: orderAt(series, at),
      worst,
      matrix,
    };
  }

  #gap(one: number, other: number, a: number, b: number): number {
    return relativeGap(one, other, NEGLIGIBLE_REACTION * this.#coulomb[a][b]);
  }

  #between(one: Measured, other: Measured): { what: string; gap: number } {
    const gapAt = ([a, b]: Pair): number =>
      Math.max(
        this.#gap(one.matrix[a][b], other.matrix[a][b], a, b),
        this.#gap(one.matrix[b][a], other.matrix[b][a], a, b),
      );
    const [a, b] = maxBy(this.#pairs, gapAt);
    const what = `the potentials of ${one.solver} and ${other.solver} between sites ${a + 1} and ${b + 1} differ`;
    return { what, gap: gapAt([a, b]) };
  }
}
