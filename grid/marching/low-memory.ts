// The ADI of Sayyed-Ahmad, Tuncay and Ortoleva (2004). With the permittivity divided out, the implicit part is
// the plain Laplacian: all lines share one factorisation, and no face is stored.
import type { Convergence } from '../../core/errors.ts';
import type { Grid } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { type IonicTerm, ionicNodes, isNonlinear } from '../ions.ts';
import { AXES, linesAlong } from './lines.ts';

export interface LowMemoryEquation {
  readonly grid: Grid;
  /** At the nodes; a face has the harmonic mean of its two. */
  readonly permittivity: Float32Array;
  readonly ions: Omit<IonicTerm, 'offset'>;
  /** Adds the right side to a vector, at every step, so that it need not be kept. */
  addSource(out: Float64Array): void;
}

/** The paper's (1 + γ) / 2. */
const THETA = 0.525;
/** The shortest step of a cycle, in h², and the ratio of one to the next. */
const SHORTEST_STEP = 0.4;
const STEP_RATIO = 2;
/**
 * The ions' charge is linear beyond an exponent that rises with each cycle, up to one that no rest state reaches.
 * An overshoot up the exponential would take hundreds of steps to come down.
 */
const CEILING_RISE = 2;
const HIGHEST_CEILING = 22;
const MOST_STEPS = 20_000;

/** The inverse pivots of 1 − weight · (second difference) on a line, for each node from the second on. */
function factorLine(weight: number, inverses: Float64Array): void {
  for (let node = 1; node < inverses.length; node++)
    inverses[node] = 1 / (1 + 2 * weight - weight ** 2 * inverses[node - 1]);
}

/**
 * Marches x, whose shell holds the boundary values, until the residual is `tolerance` times the source.
 *
 * Two things differ from the paper. The right side is the residual in flux form, without the third-order term,
 * so the march rests at the root itself. And the steps run in cycles from long to short, since each damps one
 * band of wavelengths; a cycle that raises the residual drops the longest.
 */
export async function marchLowMemory(
  job: Job,
  { grid, permittivity, ions, addSource }: LowMemoryEquation,
  x: Float64Array,
  tolerance: number,
): Promise<Convergence> {
  using arena = new Arena();
  const space = arena.own(new VectorSpace(job, x.length));
  const change = space.zeros();
  const [nx, ny, nz] = grid.size;
  const nodes = ionicNodes(arena, ions);
  const inverses = arena.f64(Math.max(nx, ny, nz));
  let ceiling = isNonlinear(ions.model) ? CEILING_RISE : HIGHEST_CEILING;
  const explicitChange = (time: number): void => {
    addSource(change.fill(0));
    job.run.lowMemoryChange(nz - 2, nx, ny, permittivity, nodes, ceiling, time, x, change);
  };
  const step = (time: number): void => {
    explicitChange(time);
    factorLine(THETA * time, inverses);
    for (const lines of AXES.map((axis) => linesAlong(grid, axis)))
      job.run.solveUniformLines(lines.sheets, lines, inverses, THETA * time, change);
    space.combine(x, 1, x, 1, change);
  };
  /** Over the permittivity. So short a step leaves the implicit ionic term out of it. */
  const residualNorm = (): number => {
    explicitChange(Number.EPSILON);
    return space.norm(change) / Number.EPSILON;
  };

  addSource(change);
  for (let node = 0; node < x.length; node++) change[node] /= permittivity[node];
  const scale = space.norm(change);
  const slowestTime = (Math.max(nx, ny, nz) / Math.PI) ** 2 / 3;
  let cycleLength = Math.max(1, Math.ceil(Math.log(slowestTime / SHORTEST_STEP) / Math.log(STEP_RATIO)));
  for (let iterations = 0, last = Infinity; ; iterations += cycleLength) {
    const norm = residualNorm();
    const state = { iterations, residual: norm === 0 ? 0 : norm / scale };
    job.report({ stage: 'marching', iteration: iterations, residual: state.residual });
    if (!Number.isFinite(state.residual)) return { ...state, reason: 'not-finite' };
    const isAtFullCeiling = ceiling === HIGHEST_CEILING;
    if (isAtFullCeiling && state.residual <= tolerance) return { ...state, reason: 'converged' };
    if (iterations >= MOST_STEPS) return { ...state, reason: 'iteration-limit' };
    if (norm >= last && cycleLength > 1) cycleLength--;
    last = isAtFullCeiling && iterations > 0 ? norm : Infinity;
    for (let power = cycleLength - 1; power >= 0; power--) {
      await job.checkpoint();
      step(SHORTEST_STEP * STEP_RATIO ** power);
    }
    ceiling = Math.min(HIGHEST_CEILING, ceiling + CEILING_RISE);
  }
}
