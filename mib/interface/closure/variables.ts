import { JUMP_DATA } from '../../stencil/layout.ts';
import { type Form, FormList } from './form.ts';

type Expander = (variable: number, weight: number, visit: (nodal: number, weight: number) => void) => void;

/**
 * Numbers all that forms can refer to: nodal values, then jump data, then derived quantities, each with its
 * components side by side. Derived quantities keep wide stencils out of the rows, which would repeat them.
 */
export class Variables {
  readonly components: number;
  /** The variables below this are nodal values. */
  readonly nodalCount: number;
  count: number;
  /** Derived from nodal values alone. */
  readonly sums = new FormList();
  /** Fixed by the jump conditions: derived from nodal values, jump data and sums. */
  readonly matched = new FormList();

  constructor(nodeCount: number, crossingCount: number, components: number) {
    this.components = components;
    this.nodalCount = nodeCount * components;
    this.count = this.nodalCount + JUMP_DATA * crossingCount * components;
  }

  node(node: number): number {
    return node * this.components;
  }

  jump(crossing: number, datum: number): number {
    return this.nodalCount + (JUMP_DATA * crossing + datum) * this.components;
  }

  /** A new quantity, to be defined later. */
  reserve(): number {
    this.count += this.components;
    return this.count - this.components;
  }

  /** A new quantity that stands for a form in nodal values. */
  sum(form: Form): number {
    const variable = this.reserve();
    for (let component = 0; component < this.components; component++) {
      this.sums.push(variable + component, form, component);
    }
    return variable;
  }

  /** Once all are defined: a function that resolves a multiple of a variable into its nodal terms. */
  expander(): Expander {
    const { nodalCount, sums, matched } = this;
    // Row n of the sums is n + 1, row n of the matched is −n − 1, and a jump datum 0.
    const definitions = new Int32Array(this.count - nodalCount);
    for (let row = 0; row < sums.count; row++) definitions[sums.targets[row] - nodalCount] = row + 1;
    for (let row = 0; row < matched.count; row++) definitions[matched.targets[row] - nodalCount] = -row - 1;
    const expand: Expander = (variable, weight, visit) => {
      if (variable < nodalCount) return visit(variable, weight);
      const definition = definitions[variable - nodalCount];
      if (definition === 0) return;
      const { starts, variables, weights } = definition > 0 ? sums : matched;
      const row = Math.abs(definition) - 1;
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (variables[at] < nodalCount) visit(variables[at], weight * weights[at]);
        else expand(variables[at], weight * weights[at], visit);
      }
    };
    return expand;
  }
}
