import type { Job } from '../../../core/job.ts';
import type { Crossing, Partition } from '../geometry/partition.ts';
import { LocalSystem } from './eliminate.ts';
import { Fitter } from './fit.ts';
import { Form } from './form.ts';
import { Joint, type NormalFlux } from './joint.ts';
import { Piece, type Run, type Scheme } from './piece.ts';
import { differenceWeights } from './polynomial.ts';
import { Variables } from './variables.ts';

/** The physics of an interface: the number of unknowns at a node, and each material's flux. */
export interface InterfaceLaw {
  readonly components: number;
  flux(crossing: Crossing, region: number): NormalFlux;
}

/** Spacings. Two crossings closer than this, around one node, cannot tell its curvature. */
const SHORTEST_TIE = 1e-3;
/** Bounds the size of a local system where a line runs through a long stack of thin layers. */
const LONGEST_CHAIN = 8;
/** The share of a local system's determinant that the one-sided transverse differences must leave. */
const LEAST_DETERMINANT = 0.3;

/**
 * The matched interface and boundary method, for any order, dimension, number of materials and components.
 * It continues each region's solution across the interfaces, so that plain differences hold at every node.
 */
export class Closure implements Scheme {
  readonly partition: Partition;
  readonly order: number;
  readonly variables: Variables;
  readonly fitter: Fitter;
  /** One for each crossing. */
  readonly joints: Joint[];
  /** The nodes whose own rows are exact only for a lower degree, with that degree. */
  readonly droppedNodes = new Map<number, number>();
  readonly #law: InterfaceLaw;
  /** By 3 × lower node + axis: the pieces that hold at the edge's two ends. */
  readonly #edges = new Map<number, [Piece, Piece]>();
  readonly #differences: number[][][];

  private constructor(partition: Partition, order: number, law: InterfaceLaw) {
    this.partition = partition;
    this.order = order;
    this.variables = new Variables(partition.grid.nodeCount, partition.crossings.length, law.components);
    this.fitter = new Fitter(partition, order);
    this.joints = new Array(partition.crossings.length);
    this.#law = law;
    this.#differences = [0, 1, 2].map((derivative) => differenceWeights(order, derivative));
  }

  static async of(job: Job, partition: Partition, order: number, law: InterfaceLaw): Promise<Closure> {
    const closure = new Closure(partition, order, law);
    const lines = crossingsByLine(partition);
    for (const [done, line] of lines.entries()) {
      if (done % 64 === 0) {
        job.report({ stage: 'interface stencils', done, total: lines.length });
        await job.checkpoint();
      }
      closure.#closeLine(line);
    }
    return closure;
  }

  /**
   * Crossings with too few nodes between them share one piece, and are solved together as a chain. That is
   * the three-unknown scheme of Yu and Wei (2007) and the three-material schemes of Xia, Zhan and Wei (2011).
   */
  #closeLine(indices: readonly number[]): void {
    const { grid, crossings } = this.partition;
    const { node, axis, regions } = crossings[indices[0]];
    const edges = indices.map((index) => grid.indexAlong(crossings[index].node, axis));
    const line = node - edges[0] * grid.strides[axis];
    const piece = (region: number, first: number, count: number, unknowns: number): Piece =>
      new Piece(this, { region, axis, line, first, count } satisfies Run, unknowns);
    const pieceUpTo = (region: number, last: number, available: number): Piece => {
      const count = Math.min(available, this.order);
      return piece(region, last + 1 - count, count, 1);
    };

    let before = pieceUpTo(regions[0], edges[0], edges[0] + 1);
    let chain: Joint[] = [];
    indices.forEach((index, at) => {
      const crossing = crossings[index];
      const region = crossing.regions[1];
      const next: Crossing | undefined = crossings[indices[at + 1]];
      const count = (edges[at + 1] ?? grid.size[axis] - 1) - edges[at];
      const thin = next && count < this.order && count + next.fraction - crossing.fraction >= SHORTEST_TIE;
      const tied = count === 0 || (thin && chain.length + 1 < LONGEST_CHAIN);
      const after = piece(region, edges[at] + Math.min(count, 1), Math.min(count, this.order), tied ? 2 : 1);
      const fluxes = crossing.regions.map((side) => this.#law.flux(crossing, side));
      this.joints[index] = new Joint(this, index, [before, after], fluxes);
      chain.push(this.joints[index]);
      const key = 3 * crossing.node + axis;
      this.#edges.set(key, [this.#edges.get(key)?.[0] ?? before, after]);
      before = tied || !next ? after : pieceUpTo(region, edges[at + 1], count);
      if (tied) return;
      this.#match(chain);
      chain = [];
    });
  }

  #match(chain: readonly Joint[]): void {
    const { components, matched } = this.variables;
    const quantities = [...chain[0].pieces[0].unknowns];
    for (const { pieces, normalJump } of chain) quantities.push(normalJump, ...pieces[1].unknowns);
    const unknowns: number[] = [];
    for (const quantity of quantities) {
      for (let component = 0; component < components; component++) unknowns.push(quantity + component);
    }
    const systemOf = (withCentre: boolean): LocalSystem => {
      const equations: Form[] = [];
      for (const joint of chain) equations.push(...joint.equations(withCentre));
      return new LocalSystem(equations, unknowns);
    };
    let system = systemOf(true);
    if (!(system.determinant / systemOf(false).determinant >= LEAST_DETERMINANT)) {
      for (const joint of chain) joint.chooseDerivatives(false);
      system = systemOf(true);
    }
    for (let at = 0; at < unknowns.length; at++) matched.push(unknowns[at], system.solution(at));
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
      let piece: Piece | undefined;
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
    const nodes = new Set<number>();
    for (const { node, axis } of crossings) {
      const edge = grid.indexAlong(node, axis);
      const last = Math.min(grid.size[axis] - 1, edge + this.order);
      for (let index = Math.max(0, edge + 1 - this.order); index <= last; index++) {
        const start = grid.windowStart(index, axis, this.order);
        if (start <= edge && edge < start + this.order) nodes.add(node + (index - edge) * grid.strides[axis]);
      }
    }
    return Int32Array.from(nodes)
      .filter((node) => !grid.onBoundary(node))
      .sort();
  }
}

/** The indices of the crossings on each grid line that has any, in order along it. */
function crossingsByLine({ grid, crossings }: Partition): number[][] {
  const lines = new Map<number, number[]>();
  crossings.forEach(({ node, axis }, index) => {
    const key = 3 * (node - grid.indexAlong(node, axis) * grid.strides[axis]) + axis;
    const line = lines.get(key);
    if (line) line.push(index);
    else lines.set(key, [index]);
  });
  const inOrder = (a: number, b: number): number =>
    crossings[a].node - crossings[b].node || crossings[a].fraction - crossings[b].fraction;
  return Array.from(lines.values(), (line) => line.sort(inOrder));
}
