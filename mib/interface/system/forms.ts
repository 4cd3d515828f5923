import { type Job, taskCount } from '../../../core/job.ts';
import type { Arena } from '../../../core/parallel/arena.ts';
import type { SharedForms } from '../../../core/parallel/generated/bindings.ts';
import type { Form, FormList } from '../closure/form.ts';
import type { Variables } from '../closure/variables.ts';
import { FORM_CHUNK } from './chunks.ts';

export function shareForms(
  arena: Arena,
  { count, targets, starts, variables, weights }: FormList,
): SharedForms {
  return {
    count,
    targets: arena.copy(targets.subarray(0, count)),
    starts: arena.copy(starts.subarray(0, count + 1)),
    variables: arena.copy(variables.subarray(0, starts[count])),
    weights: arena.copy(weights.subarray(0, starts[count])),
  };
}

export type FormReader = (form: Form, component: number) => number;

/** Gives a closure's variables their values, and evaluates forms in them. */
export class Evaluator {
  /** All variables but the nodal ones. The jump data come first. */
  readonly derived: Float64Array;
  readonly #job: Job;
  readonly #nodalCount: number;
  readonly #stages: readonly SharedForms[];

  constructor(job: Job, arena: Arena, { nodalCount, count, sums, matched }: Variables) {
    this.derived = arena.f64(count - nodalCount);
    this.#job = job;
    this.#nodalCount = nodalCount;
    this.#stages = [shareForms(arena, sums), shareForms(arena, matched)];
  }

  /** Works out the derived variables from `x` and from the jump data, which are 0 unless given. */
  derive(x: Float64Array, jumps?: Float64Array): void {
    if (jumps) this.derived.set(jumps);
    else this.derived.fill(0);
    for (const stage of this.#stages) this.evaluate(stage, x, this.derived, this.#nodalCount);
  }

  /** For the `x` last given to `derive`. */
  evaluate(forms: SharedForms, x: Float64Array, out: Float64Array, firstTarget = 0): void {
    const tasks = taskCount(forms.count, FORM_CHUNK);
    this.#job.run.interfaceForms(tasks, forms, this.#nodalCount, x, this.derived, firstTarget, out);
  }

  /** For forms that are needed once, until the next `derive`. */
  reader(x: Float64Array, jumps: Float64Array): FormReader {
    this.derive(x, jumps);
    const [derived, nodalCount] = [this.derived, this.#nodalCount];
    return ({ variables, weights }, component) => {
      let sum = 0;
      for (let term = 0; term < variables.length; term++) {
        const variable = variables[term] + component;
        sum += weights[term] * (variable < nodalCount ? x[variable] : derived[variable - nodalCount]);
      }
      return sum;
    };
  }
}
