import type { Job } from '../../../core/job.ts';
import type { Arena } from '../../../core/parallel/arena.ts';
import type { Partition } from '../geometry/partition.ts';
import { Fitter } from './fit.ts';
import { Form } from './form.ts';
import type { InterfaceLaw, Joint } from './joint.ts';
import { crossingsByLine, type Match, matchLine } from './matching.ts';
import { OrdinaryStencils } from './ordinary.ts';
import type { Continuation, Scheme } from './piece.ts';
import { differenceWeights } from './polynomial.ts';
import type { Trust } from './trust.ts';
import { Variables } from './variables.ts';

/**
 * The matched interface and boundary method, for any order, dimension, number of materials and components.
 * It continues each region's solution across the interfaces, so that plain differences hold at every node.
 */
export class Closure implements Scheme {
  readonly partition: Partition;
  readonly order: number;
  readonly variables: Variables;
  readonly fitter: Fitter;
  readonly trust: Trust;
  readonly ordinary: OrdinaryStencils | undefined;
  /** By crossing, for those that `ordinary` does not serve. */
  readonly joints = new Map<number, Joint>();
  /** The nodes whose own rows are exact only for a lower degree, with that degree. */
  readonly droppedNodes = new Map<number, number>();
  /** By 3 × lower node + axis: the solutions at the edge's two ends, continued along it. */
  readonly #edges = new Map<number, Match['continuations']>();
  readonly #differences: number[][][];

  private constructor(
    partition: Partition,
    order: number,
    components: number,
    trust: Trust,
    ordinary?: OrdinaryStencils,
  ) {
    this.partition = partition;
    this.order = order;
    this.variables = new Variables(partition.grid.nodeCount, partition.crossings.length, components);
    this.fitter = new Fitter(partition, order, trust.gain);
    this.trust = trust;
    this.ordinary = ordinary;
    this.#differences = [0, 1, 2].map((derivative) => differenceWeights(order, derivative));
  }

  static async of(
    job: Job,
    arena: Arena,
    partition: Partition,
    order: number,
    law: InterfaceLaw,
    trust: Trust,
  ): Promise<Closure> {
    const ordinary = await OrdinaryStencils.of(job, arena, partition, order, law);
    const closure = new Closure(partition, order, law.components, trust, ordinary);
    const lines = crossingsByLine(partition);
    for (const [done, line] of lines.entries()) {
      if (done % 16 === 0) {
        job.report({ stage: 'interface stencils', done, total: lines.length });
        await job.checkpoint();
      }
      for (const [at, match] of matchLine(closure, law, line, ordinary).entries())
        closure.#keep(line[at], match);
    }
    return closure;
  }

  #keep(index: number, { continuations, joint }: Match): void {
    const { node, axis } = this.partition.crossings[index];
    const earlier = this.#edges.get(3 * node + axis);
    this.#edges.set(3 * node + axis, earlier ? [earlier[0], continuations[1]] : continuations);
    if (joint) this.joints.set(index, joint);
  }

  /** Adds `weight` × the first or second derivative along `axis` at a node, with fictitious values where due. */
  addDerivative(form: Form, weight: number, node: number, axis: number, derivative: number): Form {
    const { grid, labels } = this.partition;
    const stride = grid.strides[axis];
    const index = grid.indexAlong(node, axis);
    const start = grid.windowStart(index, axis, this.order);
    const weights = this.#differences[derivative][index - start];
    const scale = weight / grid.spacings[axis] ** derivative;
    form.add(this.variables.node(node), scale * weights[index - start]);
    for (let step = -1; step <= 1; step += 2) {
      let piece: Continuation | undefined;
      for (let at = index + step; at >= start && at <= start + this.order; at += step) {
        const other = node + (at - index) * stride;
        if (!piece && labels[other] !== labels[node]) {
          piece = this.#edges.get(3 * Math.min(other, other - step * stride) + axis)?.[step > 0 ? 0 : 1];
        }
        if (piece) piece.addTo(form, scale * weights[at - start], at);
        else form.add(this.variables.node(other), scale * weights[at - start]);
      }
    }
    return form;
  }

  /** A region's solution at a node: the nodal value, or the mean of its fictitious values if it has any. */
  continued(region: number, node: number): Form | undefined {
    const { grid, labels } = this.partition;
    if (labels[node] === region) return new Form().append(this.variables.node(node), 1);
    const form = new Form();
    let count = 0;
    for (let axis = 0; axis < grid.dimension; axis++) {
      const stride = grid.strides[axis];
      for (let side = 0; side < 2; side++) {
        const pieces = this.#edges.get(3 * (node - (1 - side) * stride) + axis);
        if (!pieces || labels[node + (2 * side - 1) * stride] !== region) continue;
        pieces[side].addTo(form, 1, grid.indexAlong(node, axis));
        count++;
      }
    }
    return count > 0 ? form.scale(1 / count) : undefined;
  }

  derivative(node: number, axis: number, derivative: number): Form {
    return this.addDerivative(new Form(), 1, node, axis, derivative);
  }

  /** The interior nodes whose differences reach across an interface, in order. */
  irregularNodes(): Int32Array {
    const { grid, crossings } = this.partition;
    const seen = new Uint8Array(grid.nodeCount);
    const nodes: number[] = [];
    for (const { node, axis } of crossings) {
      const edge = grid.indexAlong(node, axis);
      const last = Math.min(grid.size[axis] - 1, edge + this.order);
      for (let index = Math.max(0, edge + 1 - this.order); index <= last; index++) {
        const start = grid.windowStart(index, axis, this.order);
        const other = node + (index - edge) * grid.strides[axis];
        if (edge < start || edge >= start + this.order || seen[other]) continue;
        seen[other] = 1;
        if (!grid.onBoundary(other)) nodes.push(other);
      }
    }
    return Int32Array.from(nodes).sort();
  }
}
