import { vec3 } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import { SOLUTE, SOLVENT } from '../../../core/surface.ts';
import { cutGrid } from '../../stencil/cut-grid.ts';
import {
  FLUX_JUMP,
  JUMP_DATA,
  KNOWN_SLOTS,
  NODE_SLOTS,
  TANGENTIAL_JUMP,
  VALUE_JUMP,
} from '../../stencil/layout.ts';
import { buildStencils, outsideTraces, type Stencils } from '../../stencil/stencils.ts';
import type { Crossing, Partition } from '../geometry/partition.ts';
import type { InterfaceLaw } from './joint.ts';
import type { Continuation } from './piece.ts';
import type { Variables } from './variables.ts';

/** The kernel's first rungs are the second-order differences on the stiffer side. */
const GOOD_RUNGS = 2;
/** Spacings that differ by less than this share are equal. */
const ROUNDING = 1e-12;

/** The value on one side of a crossing, then the gradient. */
export type Trace = (crossing: number, side: number) => number[];

/** The kernel's jumps and normals lead from its `SOLUTE` to its `SOLVENT`; ours lead along the edge. */
const signOf = ({ regions }: Crossing): number => (regions[0] === SOLUTE ? 1 : -1);

/**
 * The molecular solver's stencils, which are built in WASM on all threads. They serve a scalar problem of
 * second order with two materials on cubic cells, at every crossing that has room on both sides: nearly all.
 */
export class OrdinaryStencils {
  readonly #crossings: readonly Crossing[];
  readonly #stencils: Stencils;

  private constructor(crossings: readonly Crossing[], stencils: Stencils) {
    this.#crossings = crossings;
    this.#stencils = stencils;
  }

  static async of(
    job: Job,
    arena: Arena,
    { grid, labels, crossings }: Partition,
    order: number,
    law: InterfaceLaw,
  ): Promise<OrdinaryStencils | undefined> {
    const cubic = grid.dimension === 3 && grid.spacings.every((own) => own >= grid.spacing * (1 - ROUNDING));
    const twoMaterials = crossings.every(({ regions }) => regions[0] + regions[1] === SOLUTE + SOLVENT);
    if (order !== 2 || law.components !== 1 || !cubic || !twoMaterials) return undefined;
    const count = crossings.length;
    const edges = {
      nodes: arena.i32(count),
      axes: arena.u8(count),
      fractions: arena.f64(count),
      normals: arena.f64(3 * count),
    };
    const [epsIn, epsOut] = [arena.f64(count), arena.f64(count)];
    crossings.forEach((crossing, index) => {
      edges.nodes[index] = crossing.node;
      edges.axes[index] = crossing.axis;
      edges.fractions[index] = crossing.fraction;
      for (let axis = 0; axis < 3; axis++)
        edges.normals[3 * index + axis] = signOf(crossing) * crossing.normal[axis];
      epsIn[index] = law.flux(crossing, SOLUTE).stiffness;
      epsOut[index] = law.flux(crossing, SOLVENT).stiffness;
    });
    const cut = cutGrid(
      arena,
      { origin: grid.origin, spacing: grid.spacing, size: grid.size },
      labels,
      edges,
    );
    return new OrdinaryStencils(crossings, await buildStencils(job, arena, cut, { epsIn, epsOut }));
  }

  /** Whether it is of second order at a crossing that has two nodes in a row on each side. */
  serves(index: number): boolean {
    const { rungs } = this.#stencils;
    return rungs[2 * index] < GOOD_RUNGS && rungs[2 * index + 1] < GOOD_RUNGS;
  }

  /** Defines one side's fictitious value, at the node across the edge. */
  continuation(variables: Variables, index: number, side: number): Continuation {
    const { nodes, weights } = this.#stencils;
    const sign = signOf(this.#crossings[index]);
    const first = 2 * KNOWN_SLOTS * index + side;
    const { matched } = variables;
    const variable = variables.reserve();
    matched.open(variable, KNOWN_SLOTS);
    for (let slot = 0; slot < NODE_SLOTS; slot++)
      matched.append(nodes[NODE_SLOTS * index + slot], weights[first + 2 * slot]);
    for (let datum = 0; datum < JUMP_DATA; datum++) {
      const weight = weights[first + 2 * (NODE_SLOTS + datum)];
      matched.append(variables.jump(index, datum), datum === FLUX_JUMP ? weight : sign * weight);
    }
    return { addTo: (row, weight) => row.add(variable, weight) };
  }

  /** The kernel gives the solution `x` on one side of each crossing, and the jump `data` then give the other. */
  async traces(job: Job, x: Float64Array, data: Float64Array): Promise<Trace> {
    using arena = new Arena();
    const { cut, epsIn, epsOut } = this.#stencils;
    const jumps = {
      values: arena.f64(cut.count),
      fluxes: arena.f64(cut.count),
      gradients: arena.f64(3 * cut.count),
    };
    this.#crossings.forEach((crossing, index) => {
      const [sign, first] = [signOf(crossing), JUMP_DATA * index];
      jumps.values[index] = sign * data[first + VALUE_JUMP];
      jumps.fluxes[index] = data[first + FLUX_JUMP];
      for (let axis = 0; axis < 3; axis++)
        jumps.gradients[3 * index + axis] = sign * data[first + TANGENTIAL_JUMP + axis];
    });
    const outside = await outsideTraces(job, arena, this.#stencils, x, jumps);
    const [values, gradients] = [outside.values.slice(), outside.gradients.slice()];
    return (index, side) => {
      const crossing = this.#crossings[index];
      const gradient = vec3((axis) => gradients[3 * index + axis]);
      if (crossing.regions[side] === SOLVENT) return [values[index], ...gradient];
      const { normal } = crossing;
      const [sign, first] = [signOf(crossing), JUMP_DATA * index];
      const slope = gradient[0] * normal[0] + gradient[1] * normal[1] + gradient[2] * normal[2];
      const change = (epsOut[index] * slope - sign * data[first + FLUX_JUMP]) / epsIn[index] - slope;
      const inside = vec3(
        (axis) => gradient[axis] - sign * data[first + TANGENTIAL_JUMP + axis] + change * normal[axis],
      );
      return [values[index] - sign * data[first + VALUE_JUMP], ...inside];
    };
  }
}
