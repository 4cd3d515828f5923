import type { Job } from '../../../core/job.ts';
import type { Closure } from '../closure/closure.ts';
import type { Trace } from '../closure/ordinary.ts';
import type { Point } from '../fields.ts';
import { CHECKPOINT_EVERY } from '../system/chunks.ts';
import type { FormReader } from '../system/forms.ts';

/** The solution on one side of each crossing, as the jump conditions saw it. */
export interface Side {
  readonly regions: Uint8Array;
  /** By crossing and component. */
  readonly values: Float64Array;
  /** By crossing, component and axis. */
  readonly gradients: Float64Array;
}

/** Where the interfaces cut grid edges. Positions and normals have as many coordinates as the box. */
export interface Crossings {
  readonly count: number;
  readonly positions: Float64Array;
  /** Unit length, from `inner` into `outer`. */
  readonly normals: Float64Array;
  /** The order of each one's stencils. */
  readonly orders: Uint8Array;
  /** Of the two regions that meet, `inner` is the one that the problem lists first. */
  readonly inner: Side;
  readonly outer: Side;
}

/** Where a region had too few nodes for the order that was asked for. */
export interface Drops {
  readonly count: number;
  /** How many places have each lower order: the highest degree of polynomial that is exact there. */
  readonly byOrder: { readonly [order: number]: number };
  readonly places: readonly (Point & { readonly order: number })[];
}

export async function readCrossings(
  job: Job,
  { partition, joints, variables, order }: Closure,
  read: FormReader,
  trace?: Trace,
): Promise<Crossings> {
  const { grid, crossings } = partition;
  const { dimension } = grid;
  const { components } = variables;
  const count = crossings.length;
  const [positions, normals] = [new Float64Array(dimension * count), new Float64Array(dimension * count)];
  const [inner, outer] = [0, 1].map(() => ({
    regions: new Uint8Array(count),
    values: new Float64Array(components * count),
    gradients: new Float64Array(dimension * components * count),
  }));
  for (let index = 0; index < count; index++) {
    if (index % CHECKPOINT_EVERY === 0) await job.checkpoint();
    const { node, axis, fraction, regions, normal } = crossings[index];
    const sign = Math.sign(regions[1] - regions[0]);
    for (let along = 0; along < dimension; along++) {
      const steps = grid.indexAlong(node, along) + (along === axis ? fraction : 0);
      positions[dimension * index + along] = grid.origin[along] + steps * grid.spacings[along];
      normals[dimension * index + along] = sign * normal[along];
    }
    for (let side = 0; side < 2; side++) {
      const out = side === (sign > 0 ? 0 : 1) ? inner : outer;
      out.regions[index] = regions[side];
      const joint = joints.get(index);
      const ordinary = joint ? [] : (trace?.(index, side) ?? []);
      for (let component = 0; component < components; component++) {
        const at = components * index + component;
        out.values[at] = joint ? read(joint.value(side), component) : ordinary[0];
        for (let along = 0; along < dimension; along++) {
          out.gradients[dimension * at + along] = joint
            ? read(joint.derivative(side, along), component)
            : ordinary[1 + along];
        }
      }
    }
  }
  const orders = new Uint8Array(count).fill(order);
  for (const [index, { degree }] of joints) orders[index] = degree;
  return { count, positions, normals, orders, inner, outer };
}

export async function nodalGradients(job: Job, closure: Closure, read: FormReader): Promise<Float64Array> {
  const { dimension, nodeCount } = closure.partition.grid;
  const { components } = closure.variables;
  const gradients = new Float64Array(nodeCount * components * dimension);
  for (let node = 0; node < nodeCount; node++) {
    if (node % CHECKPOINT_EVERY === 0) await job.checkpoint();
    for (let axis = 0; axis < dimension; axis++) {
      const form = closure.derivative(node, axis, 1);
      for (let component = 0; component < components; component++) {
        gradients[(components * node + component) * dimension + axis] = read(form, component);
      }
    }
  }
  return gradients;
}

export function dropsOf({ partition, joints, order, droppedNodes }: Closure): Drops {
  const { grid } = partition;
  const places = [...droppedNodes].map(([node, degree]) => ({ ...grid.point(node), order: degree }));
  for (const { crossing, degree } of joints.values()) {
    if (degree < order)
      places.push({ ...grid.point(crossing.node, crossing.axis, crossing.fraction), order: degree });
  }
  const byOrder: { [order: number]: number } = {};
  for (const place of places) byOrder[place.order] = (byOrder[place.order] ?? 0) + 1;
  return { count: places.length, byOrder, places };
}
