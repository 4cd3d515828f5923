import type { Closure } from '../closure/closure.ts';
import type { Form } from '../closure/form.ts';
import type { InterfaceLaw } from '../closure/joint.ts';

/** A second-order elliptic operator L with its jump conditions. Arrays have one value a node. */
export interface Equation extends InterfaceLaw {
  /** The coefficient of −∂² along `axis` of a component in that component's own equation. */
  principal(component: number, axis: number): Float64Array;
  /** The coefficient of the solution itself; empty where there is none. */
  readonly reactions: Float64Array;
  /**
   * Given where L is −∇·(β∇u) + k u, so that nodes away from the interfaces need no stored row. It says
   * whether β is constant within each region.
   */
  readonly plain?: 'constant' | 'variable';
  /** L at an interior node, for each component. */
  rows(closure: Closure, node: number): Form[];
}
