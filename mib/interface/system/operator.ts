import { type Job, taskCount } from '../../../core/job.ts';
import { type Arena, NO_F64 } from '../../../core/parallel/arena.ts';
import type { PlainRows, SharedForms } from '../../../core/parallel/generated/bindings.ts';
import type { Closure } from '../closure/closure.ts';
import { FormList } from '../closure/form.ts';
import { differenceWeights } from '../closure/polynomial.ts';
import type { BoxGrid } from '../geometry/box-grid.ts';
import { CHECKPOINT_EVERY, NODE_CHUNK } from './chunks.ts';
import type { Equation } from './equation.ts';
import { Evaluator, shareForms } from './forms.ts';

/** The rows that are stored, each under the variable that it belongs to. */
export interface StoredRows {
  readonly variables: Int32Array;
  /** How many times heavier its diagonal is than it would be without the interface. */
  readonly excess: Float64Array;
}

function interiorNodes(grid: BoxGrid): Int32Array {
  return Int32Array.from({ length: grid.nodeCount }, (_, node) => node).filter(
    (node) => !grid.onBoundary(node),
  );
}

function plainRows(job: Job, arena: Arena, { partition, order }: Closure, equation: Equation): PlainRows {
  const { size, spacings, spacing } = partition.grid;
  const table = (derivative: number, sign: number): Float64Array => {
    const weights = differenceWeights(order, derivative).flat();
    const scaled = spacings.flatMap((own) =>
      weights.map((weight) => sign * weight * (spacing / own) ** derivative),
    );
    return arena.copy(Float64Array.from(scaled));
  };
  const coefficients = equation.principal(0, 0);
  const reactions = arena.copy(equation.reactions);
  for (let node = 0; node < reactions.length; node++)
    reactions[node] *= (spacing * spacing) / coefficients[node];
  return {
    nx: size[0],
    ny: size[1],
    nz: size[2],
    order,
    firstDifferences: table(1, 1),
    secondDifferences: table(2, -1),
    coefficients: equation.plain === 'variable' ? arena.share(coefficients) : NO_F64,
    reactions,
    scratch: arena.f64(2 * size[0] * job.threads),
  };
}

/**
 * The discrete operator under a closure, with rows of one size whatever the material: each is L times h² over the node's
 * coefficient, and one that an interface makes heavier is divided by that excess. Boundary nodes have no rows.
 */
export class ClosedOperator {
  readonly stored: StoredRows;
  readonly rows: SharedForms;
  readonly evaluator: Evaluator;
  readonly #job: Job;
  readonly #plain: PlainRows | undefined;

  private constructor(
    job: Job,
    arena: Arena,
    closure: Closure,
    equation: Equation,
    rows: FormList,
    excess: Float64Array,
  ) {
    this.#job = job;
    this.rows = shareForms(arena, rows);
    this.#plain = equation.plain && plainRows(job, arena, closure, equation);
    this.stored = { variables: this.rows.targets, excess };
    this.evaluator = new Evaluator(job, arena, closure.variables);
  }

  static async of(job: Job, arena: Arena, closure: Closure, equation: Equation): Promise<ClosedOperator> {
    const { grid } = closure.partition;
    const { components } = equation;
    const nodes = equation.plain ? closure.irregularNodes() : interiorNodes(grid);
    const centre = -differenceWeights(closure.order, 2)[closure.order / 2][closure.order / 2];
    const expand = closure.variables.expander();
    let [own, diagonal] = [0, 0];
    const addOwn = (nodal: number, weight: number): void => {
      if (nodal === own) diagonal += weight;
    };
    const coefficients = equation.principal(0, 0);
    const area = grid.spacing ** 2;
    const rows = new FormList();
    const excess = new Float64Array(nodes.length * components);
    for (let done = 0; done < nodes.length; done++) {
      if (done % CHECKPOINT_EVERY === 0) {
        job.report({ stage: 'interface rows', done, total: nodes.length });
        await job.checkpoint();
      }
      const node = nodes[done];
      equation.rows(closure, node).forEach((row, component) => {
        own = components * node + component;
        diagonal = 0;
        for (let term = 0; term < row.variables.length; term++)
          expand(row.variables[term], row.weights[term], addOwn);
        let usual = equation.reactions.length > 0 ? equation.reactions[node] : 0;
        for (let axis = 0; axis < grid.dimension; axis++) {
          usual += (centre * equation.principal(component, axis)[node]) / grid.spacings[axis] ** 2;
        }
        const ratio = diagonal / usual;
        excess[rows.count] = ratio;
        rows.push(own, row.scale(area / coefficients[node] / rowDivisor(ratio)));
      });
    }
    return new ClosedOperator(job, arena, closure, equation, rows, excess);
  }

  /** Reads the boundary values of `x`. The jump data are 0 unless given. */
  apply(x: Float64Array, out: Float64Array, jumps?: Float64Array): void {
    const plain = this.#plain;
    if (plain) {
      const lines = Math.ceil(NODE_CHUNK / plain.nx);
      this.#job.run.interfacePlainRows(taskCount(plain.ny * plain.nz, lines), lines, plain, x, out);
    } else out.fill(0);
    this.evaluator.derive(x, jumps);
    this.evaluator.evaluate(this.rows, x, out);
  }
}

export function rowDivisor(excess: number): number {
  return Math.max(1, Math.abs(excess));
}
