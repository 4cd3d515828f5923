import { type Job, taskCount } from '../../../core/job.ts';
import type { Operator } from '../../../core/linalg/iteration.ts';
import { type Arena, NO_F32 } from '../../../core/parallel/arena.ts';
import { Multigrid } from '../../../grid/multigrid/multigrid.ts';
import { createSevenPoint, type SevenPoint } from '../../../grid/seven-point.ts';
import type { Partition } from '../geometry/partition.ts';
import { NODE_CHUNK } from './chunks.ts';
import type { Equation } from './equation.ts';
import { rowDivisor, type StoredRows } from './operator.ts';

/** A row whose diagonal an interface has all but cancelled is weighted as if this much were left. */
const LEAST_EXCESS = 0.5;

/** A two-dimensional grid is the middle layer of three, with no flux between them. */
function firstNode({ grid }: Partition): number {
  return grid.dimension === 2 ? grid.nodeCount : 0;
}

/** One component's own second derivatives, with the materials of each cut edge in series. */
function harmonicAverage(
  arena: Arena,
  partition: Partition,
  equation: Equation,
  component: number,
  unit: number,
): SevenPoint {
  const { grid, crossings } = partition;
  const { size, spacing, spacings, nodeCount } = grid;
  const system = createSevenPoint(arena, {
    origin: grid.origin,
    spacing,
    size: [size[0], size[1], Math.max(3, size[2])],
  });
  const first = firstNode(partition);
  const fill = (out: Float32Array, values: Float64Array, factor: number): void => {
    for (let node = 0; node < nodeCount; node++) out[first + node] = factor * values[node];
  };
  const factors = spacings.map((own) => (spacing / own) ** 2 / unit);
  for (let axis = 0; axis < grid.dimension; axis++) {
    fill(system.faces[axis], equation.principal(component, axis), factors[axis]);
  }
  if (equation.reactions.length > 0) fill(system.diagonal, equation.reactions, spacing ** 2 / unit);

  let resistance = 0;
  crossings.forEach((crossing, index) => {
    const { node, axis, fraction, regions } = crossing;
    const [previous, next] = [crossings[index - 1], crossings[index + 1]];
    const coefficients = equation.principal(component, axis);
    if (previous?.node !== node || previous.axis !== axis) resistance = fraction / coefficients[node];
    else resistance += (fraction - previous.fraction) / equation.flux(crossing, regions[0]).stiffness;
    if (next?.node === node && next.axis === axis) return;
    resistance += (1 - fraction) / coefficients[node + grid.strides[axis]];
    system.faces[axis][first + node] = factors[axis] / resistance;
  });
  return system;
}

/** The seven-point system of one component, with its coefficients in multiples of `unit`. */
export interface Block {
  readonly system: SevenPoint;
  readonly component: number;
  readonly unit: number;
}

/** The block's diagonal at a node over that of MIB's row, which has the given `excess`. */
export function diagonalMatch(
  partition: Partition,
  equation: Equation,
  { system, component, unit }: Block,
  node: number,
  excess: number,
): number {
  const { dimension, strides, spacing, spacings } = partition.grid;
  const at = firstNode(partition) + node;
  let [actual, usual] = [system.diagonal[at], system.diagonal[at]];
  for (let axis = 0; axis < dimension; axis++) {
    actual += system.faces[axis][at] + system.faces[axis][at - strides[axis]];
    usual += (2 * (spacing / spacings[axis]) ** 2 * equation.principal(component, axis)[node]) / unit;
  }
  return actual / usual / (Math.abs(excess) < LEAST_EXCESS ? LEAST_EXCESS : excess);
}

/** What turns a residual of the operator into one of the block. */
function gainsOf(
  arena: Arena,
  partition: Partition,
  equation: Equation,
  block: Block,
  { variables, excess }: StoredRows,
): Float32Array {
  const coefficients = equation.principal(0, 0);
  const gains = arena.f32(coefficients.length);
  for (let node = 0; node < gains.length; node++) gains[node] = coefficients[node] / block.unit;
  variables.forEach((variable, row) => {
    if (variable % equation.components !== block.component) return;
    const node = (variable - block.component) / equation.components;
    gains[node] *= rowDivisor(excess[row]) * diagonalMatch(partition, equation, block, node, excess[row]);
  });
  return gains;
}

/** One multigrid cycle for each component, on the seven-point system that the molecular solvers use too. */
export async function multigridPreconditioner(
  job: Job,
  arena: Arena,
  partition: Partition,
  equation: Equation,
  stored: StoredRows,
): Promise<Operator> {
  const { nodeCount, dimension } = partition.grid;
  const { components } = equation;
  // Any coefficient as the unit keeps the single-precision cycle in range, whatever the user's units.
  const unit = equation.principal(0, 0)[0];
  const blocks: { gains: Float32Array; multigrid: Multigrid }[] = [];
  for (let component = 0; component < components; component++) {
    await job.checkpoint();
    const system = harmonicAverage(arena, partition, equation, component, unit);
    const gains = gainsOf(arena, partition, equation, { system, component, unit }, stored);
    await job.checkpoint();
    blocks.push({ gains, multigrid: arena.own(new Multigrid(job, system)) });
  }
  const first = firstNode(partition);
  const input = arena.f64(nodeCount + 2 * first);
  const output = dimension === 3 && components === 1 ? undefined : arena.f64(input.length);
  const tasks = taskCount(nodeCount, NODE_CHUNK);
  const copy = (
    from: Float64Array,
    fromStride: number,
    factors: Float32Array,
    to: Float64Array,
    toStride: number,
  ): void => job.run.interfaceCopy(tasks, nodeCount, from, fromStride, factors, to, toStride);
  return async (residual, out) => {
    for (const [component, { gains, multigrid }] of blocks.entries()) {
      copy(residual.subarray(component), components, gains, input.subarray(first), 1);
      await multigrid.cycle(input, output ?? out);
      if (output) copy(output.subarray(first), 1, NO_F32, out.subarray(component), components);
    }
  };
}
