import { Arena } from '../core/parallel/arena.ts';
import { RESULT_FLOATS } from '../treecode/layout.ts';
import { setStrengths, spread } from '../treecode/tree.ts';
import { type Boundary, pick } from './boundary.ts';
import type { Defects } from './defects.ts';

export interface Medium {
  /** epsOut / epsIn. */
  readonly epsRatio: number;
  /** 1/Å. */
  readonly kappa: number;
}

/** The integrals of Juffer's equations at the nodes. Every array is shared, and each method fills its outputs. */
export interface Layers {
  /** ∫ ∂G/∂n(y) potential. */
  doubleLayer(potentials: Float64Array, out: Float64Array): Promise<void>;
  /** ∫ ∂G/∂n(x) flux. */
  adjointLayer(fluxes: Float64Array, out: Float64Array): Promise<void>;
  /** ∫ K1 flux + K2 potential into `first`, and ∫ K3 flux + K4 potential into `second`. */
  juffer(
    medium: Medium,
    potentials: Float64Array,
    fluxes: Float64Array,
    first: Float64Array,
    second: Float64Array,
  ): Promise<void>;
}

/** The defects as a sparse matrix: a diagonal, and for nodes near another component one entry more. */
interface Correction {
  readonly own: Float64Array;
  readonly foreign: readonly { rows: Int32Array; columns: Int32Array; values: Float64Array }[];
}

async function correctionOf({ nodes }: Boundary, defects: Defects): Promise<Correction> {
  const own = new Float64Array(nodes.count);
  const foreign = [];
  for (const defect of await defects.atNodes()) {
    const others: number[] = [];
    for (let index = 0; index < defect.targets.length; index++) {
      const node = defect.targets[index];
      if (nodes.components[node] === defect.piece.component) own[node] = defect.potentials[index];
      else others.push(index);
    }
    if (others.length === 0) continue;
    const indices = Int32Array.from(others);
    const columns = await defects.nearestNodes(defect, pick(defect.positions, indices, 3));
    foreign.push({
      rows: indices.map((index) => defect.targets[index]),
      columns,
      values: pick(defect.potentials, indices),
    });
  }
  return { own, foreign };
}

function addDiagonal({ own }: Correction, scale: number, density: Float64Array, out: Float64Array): void {
  for (let node = 0; node < own.length; node++) out[node] += scale * own[node] * density[node];
}

function addCorrection(
  correction: Correction,
  scale: number,
  density: Float64Array,
  out: Float64Array,
): void {
  addDiagonal(correction, scale, density, out);
  for (const { rows, columns, values } of correction.foreign) {
    for (let entry = 0; entry < rows.length; entry++)
      out[rows[entry]] += scale * values[entry] * density[columns[entry]];
  }
}

/** The component of each x, y, z vector along its normal. */
export function alongNormals(vectors: Float64Array, normals: Float64Array, out: Float64Array): Float64Array {
  for (let node = 0, at = 0; node < out.length; node++, at += 3) {
    out[node] =
      vectors[at] * normals[at] + vectors[at + 1] * normals[at + 1] + vectors[at + 2] * normals[at + 2];
  }
  return out;
}

/** The layers by the boundary's own quadrature, through the treecode. */
export async function quadratureLayers(boundary: Boundary, defects: Defects): Promise<Layers> {
  const { job, nodes, tree, weights, self, floor } = boundary;
  const correction = await correctionOf(boundary, defects);
  return {
    async doubleLayer(potentials, out) {
      await self.applyInto({ dipoles: potentials }, { potentials: out }, weights);
      addCorrection(correction, 1, potentials, out);
    },

    async adjointLayer(fluxes, out) {
      using arena = new Arena();
      const gradients = arena.f64(3 * nodes.count);
      await self.applyInto({ charges: fluxes }, { potentials: out, gradients }, weights);
      alongNormals(gradients, nodes.normals, out);
      // The transposed defect, with which the discrete layer conserves flux exactly.
      addDiagonal(correction, 1, fluxes, out);
    },

    async juffer({ epsRatio, kappa }, potentials, fluxes, first, second) {
      using arena = new Arena();
      const far = { coulomb: self.far, screened: arena.f32(RESULT_FLOATS * nodes.count) };
      setStrengths(job, tree, fluxes, potentials, weights);
      await self.farField.evaluate({ kappa: 0, chargeScale: 1, dipoleScale: -1 }, far.coulomb);
      await self.farField.evaluate({ kappa, chargeScale: -1 / epsRatio, dipoleScale: 1 }, far.screened);
      const tasks = spread(job, 0, tree.leaves.length, 1, 32);
      await job.runLong.jufferNearField(...tasks, self.pair, {
        kappa,
        epsRatio,
        floor,
        ...far,
        first,
        second,
      });
      addCorrection(correction, epsRatio - 1, potentials, first);
      addDiagonal(correction, 1 - 1 / epsRatio, fluxes, second);
      // K4 is −κ²/(8πr) at short range. What the floor cuts off it would leave an error of first order.
      const cutOff = (kappa * kappa * floor) / 8;
      for (let node = 0; node < nodes.count; node++) second[node] -= cutOff * potentials[node];
    },
  };
}
