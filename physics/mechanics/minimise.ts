// Limited-memory BFGS (Nocedal 1980), for an energy of which one part is noisy.
import { inner, plus, times } from '../../core/arrays.ts';
import type { ForceTerm } from './term.ts';
import { longest } from './vectors.ts';

export interface Point extends ForceTerm {
  readonly positions: Float64Array;
  readonly solvation: ForceTerm;
}

/** `stalled`: no step along the force, however short, goes downhill. */
export type MinimiserStop = 'converged' | 'step-limit' | 'stalled';

export interface Minimisation<Each extends Point> {
  readonly evaluate: (positions: Float64Array) => Promise<Each>;
  /** kcal/(mol·Å), for the largest force on an atom. */
  readonly tolerance: number;
  readonly steps: number;
  /** Called after each step, counted from 1. */
  readonly visit?: (point: Each, step: number) => Promise<void>;
}

const REMEMBERED_STEPS = 20;
/** Å: the farthest that an atom moves in a step, and the least that is worth a try. */
const LONGEST_MOVE = 0.2;
const SHORTEST_MOVE = 1e-5;
/** kcal/(mol·Å²): that of a stiff bond, taken until a curvature has been seen. */
const FIRST_STIFFNESS = 1000;
const BACKTRACK = 0.3;

interface Secant {
  readonly move: Float64Array;
  readonly gradientChange: Float64Array;
  readonly curvature: number;
}

/** The estimated inverse Hessian times the forces. */
function newtonMove(forces: Float64Array, secants: readonly Secant[]): Float64Array {
  let vector = forces;
  const shares: number[] = [];
  for (const { move, gradientChange, curvature } of secants.toReversed()) {
    shares.unshift(inner(move, vector) / curvature);
    vector = plus(vector, -shares[0], gradientChange);
  }
  const last = secants.at(-1);
  const scale = last ? last.curvature / inner(last.gradientChange, last.gradientChange) : 1 / FIRST_STIFFNESS;
  vector = times(scale, vector);
  for (const [index, { move, gradientChange, curvature }] of secants.entries())
    vector = plus(vector, shares[index] - inner(gradientChange, vector) / curvature, move);
  return vector;
}

/** Over a short step the grid's noise outweighs the change in solvation energy, so the work of its forces stands in. */
function rise(from: Point, to: Point): number {
  const move = plus(to.positions, -1, from.positions);
  const work = (inner(from.solvation.forces, move) + inner(to.solvation.forces, move)) / 2;
  return to.energy - to.solvation.energy - (from.energy - from.solvation.energy) - work;
}

async function descend<Each extends Point>(
  from: Each,
  move: Float64Array,
  evaluate: Minimisation<Each>['evaluate'],
): Promise<Each | undefined> {
  const full = longest(move);
  for (let length = Math.min(full, LONGEST_MOVE); length >= SHORTEST_MOVE; length *= BACKTRACK) {
    const to = await evaluate(plus(from.positions, length / full, move));
    if (rise(from, to) < 0) return to;
  }
  return undefined;
}

export async function minimise<Each extends Point>(
  start: Each,
  { evaluate, tolerance, steps, visit }: Minimisation<Each>,
): Promise<{ readonly end: Each; readonly steps: number; readonly reason: MinimiserStop }> {
  let [point, step] = [start, 0];
  let secants: Secant[] = [];
  while (!(longest(point.forces) <= tolerance)) {
    if (step === steps) return { end: point, steps: step, reason: 'step-limit' };
    const next = await descend(point, newtonMove(point.forces, secants), evaluate);
    if (!next) {
      if (secants.length === 0) return { end: point, steps: step, reason: 'stalled' };
      secants = [];
      continue;
    }
    const [move, gradientChange] = [
      plus(next.positions, -1, point.positions),
      plus(point.forces, -1, next.forces),
    ];
    const curvature = inner(move, gradientChange);
    if (curvature > 0) secants = [...secants, { move, gradientChange, curvature }].slice(-REMEMBERED_STEPS);
    point = next;
    step++;
    await visit?.(point, step);
  }
  return { end: point, steps: step, reason: 'converged' };
}
