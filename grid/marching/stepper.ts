import { nodeCount } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import { VECTOR_CHUNK } from '../../core/linalg/chunk.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import type { Model } from '../../core/model.ts';
import { Arena, NO_F64 } from '../../core/parallel/arena.ts';
import type { IonicNodes } from '../../core/parallel/generated/bindings.ts';
import { ionicNodes, isSymmetricSalt } from '../ions.ts';
import { arraysOf, type SevenPoint } from '../seven-point.ts';
import { AXES, linesAlong } from './lines.ts';

/**
 * h² ∂x/∂t = ΣD x − screening · g(x + offset) + sources, where D is the second difference along an axis.
 * The arrays are read afresh at every step. Screening and sources are 0 on the shell.
 */
export interface MarchingEquation {
  /** Its diagonal is the screening. */
  readonly system: SevenPoint;
  readonly model: Model;
  readonly offset?: Float64Array;
  /** Charges. Each splitting has its own place for them. */
  readonly source?: Float64Array;
  /** Jump terms, which balance the second difference along their axis and so always go with it. */
  readonly axisSources?: readonly Float64Array[];
}

const ALL_AXES = 0b111;

/** The moves that every splitting is made of. Times are in Å², and all keep the shell of x. */
export class Stepper implements Disposable {
  readonly space: VectorSpace;
  readonly #job: Job;
  readonly #equation: MarchingEquation;
  readonly #arena = new Arena();
  readonly #ions: IonicNodes;
  readonly #scratch: Float64Array;
  readonly #change: Float64Array;
  #spare: Float64Array | undefined;

  constructor(job: Job, equation: MarchingEquation) {
    const { system, model, offset } = equation;
    const [, middle, longest] = system.grid.size.toSorted((a, b) => a - b);
    this.#job = job;
    this.#equation = equation;
    using arena = new Arena();
    this.space = arena.own(new VectorSpace(job, nodeCount(system.grid)));
    this.#ions = ionicNodes(arena, { model, screening: system.diagonal, offset });
    this.#scratch = arena.f64(job.threads * (middle + 1) * (longest + 1));
    this.#change = this.space.zeros();
    this.#arena.own(arena.move());
  }

  /** A vector for the splitting's own use. */
  get spare(): Float64Array {
    this.#spare ??= this.space.zeros();
    return this.#spare;
  }

  /** The ionic term alone: exact in the linear equation and in a symmetric salt, else by an implicit step. */
  react(x: Float64Array, time: number, out = x): void {
    const { model } = this.#equation;
    if (model.ions.length === 0 && out === x) return;
    this.#job.run.relaxIons(
      taskCount(x.length, VECTOR_CHUNK),
      this.#ions,
      isSymmetricSalt(model),
      this.#scaled(time),
      x,
      out,
    );
  }

  addSource(x: Float64Array, time: number): void {
    const { source } = this.#equation;
    if (source) this.space.combine(x, 1, x, this.#scaled(time), source);
  }

  /**
   * What one θ-step along `axis` would add to x, with the share `sourceShare` of the charges.
   * θ is 1 for implicit Euler and ½ for Crank–Nicolson. The next move overwrites the result.
   */
  lineChange(x: Float64Array, axis: number, time: number, theta: number, sourceShare = 0): Float64Array {
    const { source, axisSources } = this.#equation;
    this.#diffuse(
      x,
      1 << axis,
      this.#scaled(time),
      axisSources?.[axis],
      sourceShare,
      sourceShare ? source : undefined,
    );
    this.#solveLines(axis, theta * time);
    return this.#change;
  }

  /** All three axes and the sources in one step, factored as Douglas (1962) does. */
  douglas(x: Float64Array, time: number, theta: number): void {
    this.#diffuseWithSources(x, this.#scaled(time));
    for (const axis of AXES) this.#solveLines(axis, theta * time);
    this.space.combine(x, 1, x, 1, this.#change);
  }

  /**
   * What an explicit step would add to x. The next move overwrites the result.
   * @param damped takes the ionic term along its tangent: no fixed step is short enough for an exponential
   */
  explicitChange(x: Float64Array, time: number, damped = this.#equation.model.nonlinear): Float64Array {
    const scale = this.#scaled(time);
    this.#diffuseWithSources(x, scale);
    this.#job.run.subtractIonicTerm(
      taskCount(x.length, VECTOR_CHUNK),
      this.#ions,
      scale,
      damped,
      x,
      this.#change,
    );
    return this.#change;
  }

  /** The residual of the steady equation at x, relative to the sources. */
  residual(x: Float64Array): number {
    const { system, source, axisSources = [] } = this.#equation;
    const norm = this.space.norm(this.explicitChange(x, system.grid.spacing ** 2, false));
    const scale = Math.hypot(
      ...[...(source ? [source] : []), ...axisSources].map((part) => this.space.norm(part)),
    );
    return scale === 0 ? norm : norm / scale;
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #scaled(time: number): number {
    return time / this.#equation.system.grid.spacing ** 2;
  }

  #diffuse(
    x: Float64Array,
    axes: number,
    scale: number,
    source = NO_F64,
    extraShare = 0,
    extra = NO_F64,
  ): void {
    const arrays = arraysOf(this.#equation.system);
    this.#job.run.gridDiffusion(
      arrays.nz - 2,
      arrays,
      axes,
      scale,
      x,
      source,
      extraShare,
      extra,
      this.#change,
    );
  }

  #diffuseWithSources(x: Float64Array, scale: number): void {
    const { source, axisSources = [] } = this.#equation;
    const [first, second, ...rest] = source ? [source, ...axisSources] : axisSources;
    this.#diffuse(x, ALL_AXES, scale, first, 1, second);
    for (const part of rest) this.space.combine(this.#change, 1, this.#change, scale, part);
  }

  #solveLines(axis: number, time: number): void {
    const { grid, faces } = this.#equation.system;
    const lines = linesAlong(grid, axis);
    this.#job.run.solveGridLines(
      lines.sheets,
      lines,
      faces[axis],
      this.#scaled(time),
      this.#scratch,
      this.#change,
    );
  }
}
