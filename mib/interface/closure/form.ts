/** A sparse linear combination of numbered variables. */
export class Form {
  readonly variables: number[] = [];
  readonly weights: number[] = [];

  /** Adds a term whose variable is known to be new to this form. */
  append(variable: number, weight: number): this {
    this.variables.push(variable);
    this.weights.push(weight);
    return this;
  }

  add(variable: number, weight: number): this {
    if (weight === 0) return this;
    const { variables } = this;
    for (let term = 0; term < variables.length; term++) {
      if (variables[term] !== variable) continue;
      this.weights[term] += weight;
      return this;
    }
    return this.append(variable, weight);
  }

  /** Adds `weight` × `other`. A quantity's components are consecutive variables, so `component` shifts them all. */
  addForm(other: Form, weight: number, component = 0): this {
    if (weight === 0) return this;
    const { variables, weights } = other;
    for (let term = 0; term < variables.length; term++) {
      this.add(variables[term] + component, weight * weights[term]);
    }
    return this;
  }

  scale(factor: number): this {
    for (let term = 0; term < this.weights.length; term++) this.weights[term] *= factor;
    return this;
  }

  /** The most by which it can magnify errors in its variables. */
  gain(): number {
    return this.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  }
}

function grown<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(2 * length);
  larger.set(array);
  return larger;
}

/** A growing list of forms in compressed rows, each with the place that its value goes to. */
export class FormList {
  count = 0;
  targets = new Int32Array(64);
  starts = new Int32Array(64);
  variables = new Int32Array(1024);
  weights = new Float64Array(1024);

  /** Starts a form, with room for so many terms. */
  open(target: number, termCount: number): void {
    const start = this.starts[this.count];
    this.targets = grown(this.targets, this.count + 1);
    this.starts = grown(this.starts, this.count + 2);
    this.variables = grown(this.variables, start + termCount);
    this.weights = grown(this.weights, start + termCount);
    this.targets[this.count++] = target;
    this.starts[this.count] = start;
  }

  /** Adds a term to the last form. */
  append(variable: number, weight: number): void {
    if (weight === 0) return;
    const at = this.starts[this.count]++;
    this.variables[at] = variable;
    this.weights[at] = weight;
  }

  push(target: number, { variables, weights }: Form, component = 0): void {
    this.open(target, variables.length);
    for (let term = 0; term < variables.length; term++)
      this.append(variables[term] + component, weights[term]);
  }
}
