import { alongNormals, pick, place } from '../core/arrays.ts';
import { Arena } from '../core/parallel/arena.ts';
import { RESULT_FLOATS } from '../treecode/layout.ts';
import { setStrengths, spread } from '../treecode/tree.ts';
import { atNodes, type Boundary } from './boundary.ts';
import type { Contrast } from './contrast.ts';
import { addCutOff } from './cut-off.ts';
import { type Defects, foreignTargets } from './defects.ts';
import { fluxBalance } from './flux-balance.ts';

/** The integrals of Juffer's equations at the targets. Every array is shared, and each method fills its outputs. */
export interface Layers {
  /** What the corrections add to the diagonal of both Coulomb layers. */
  readonly ownDefects: Float64Array;
  /** ∫ ∂G/∂n(y) potential. */
  doubleLayer(potentials: Float64Array, out: Float64Array): Promise<void>;
  /** ∫ ∂G/∂n(x) flux. */
  adjointLayer(fluxes: Float64Array, out: Float64Array): Promise<void>;
  /** ∫ K1 flux + K2 potential into `first`, and ∫ K3 flux + K4 potential into `second`. */
  juffer(
    contrast: Contrast,
    potentials: Float64Array,
    fluxes: Float64Array,
    first: Float64Array,
    second: Float64Array,
  ): Promise<void>;
  /** The same layers, with another way to take their sums. */
  summedBy(sums: LayerSums): Layers;
}

/** The bare quadrature of the layers that every iteration repeats, from densities at the nodes. */
export type LayerSums = Pick<Layers, 'doubleLayer' | 'juffer'>;

/** The defects as a sparse matrix: a diagonal, and for targets near another component one of its nodes. */
interface Correction {
  readonly own: Float64Array;
  readonly foreign: readonly { rows: Int32Array; columns: Int32Array; values: Float64Array }[];
}

async function correctionOf(arena: Arena, boundary: Boundary, defects: Defects): Promise<Correction> {
  const own = arena.f64(boundary.targets.count);
  const foreign = [];
  for (const defect of await defects.onSurface()) {
    const indices = foreignTargets(boundary, defect);
    const rows = indices.map((index) => defect.targets[index]);
    const others = pick(own, rows);
    place(defect.potentials, defect.targets, own);
    place(others, rows, own);
    if (indices.length === 0) continue;
    const columns = await defects.nearestNodes(defect, pick(defect.positions, indices, 3));
    foreign.push({ rows, columns, values: pick(defect.potentials, indices) });
  }
  return { own, foreign };
}

/** @param density at the nodes */
function addForeign({ foreign }: Correction, scale: number, density: Float64Array, out: Float64Array): void {
  for (const { rows, columns, values } of foreign) {
    for (let entry = 0; entry < rows.length; entry++)
      out[rows[entry]] += scale * values[entry] * density[columns[entry]];
  }
}

function sumsOf({
  job,
  targets,
  tree,
  targetTree,
  weights,
  self,
  regularisationRadius,
}: Boundary): LayerSums {
  return {
    doubleLayer: (dipoles, potentials) => self.applyInto({ dipoles }, { potentials }, weights),

    async juffer({ epsRatio, kappa }, dipoles, charges, first, second) {
      using arena = new Arena();
      const far = { coulomb: self.far, screened: arena.f32(RESULT_FLOATS * targets.count) };
      setStrengths(job, tree, charges, dipoles, weights);
      await self.farField.evaluate({ kappa: 0, chargeScale: 1, dipoleScale: -1 }, far.coulomb);
      await self.farField.evaluate({ kappa, chargeScale: -1 / epsRatio, dipoleScale: 1 }, far.screened);
      const tasks = spread(job, 0, targetTree.leaves.length, 1, 32);
      const sum = { kappa, epsRatio, regularisationRadius, ...far, first, second };
      await job.runLong.jufferNearField(...tasks, self.pair, sum);
    },
  };
}

/** The layers by the boundary's own quadrature, through the treecode. They end with `home`. */
export async function quadratureLayers(home: Arena, boundary: Boundary, defects: Defects): Promise<Layers> {
  const { job, targets, weights, self } = boundary;
  const correction = await correctionOf(home, boundary, defects);
  const addDiagonal = (scale: number, density: Float64Array, out: Float64Array): void =>
    job.run.bemAddDiagonal(1, targets.count, correction.own, scale, density, out);
  const balance = await fluxBalance(boundary, correction.own);
  const summedBy = (sums: LayerSums): Layers => ({
    ownDefects: correction.own,
    summedBy,

    async doubleLayer(potentials, out) {
      using arena = new Arena();
      const dipoles = atNodes(boundary, arena, potentials);
      await sums.doubleLayer(dipoles, out);
      addDiagonal(1, potentials, out);
      addForeign(correction, 1, dipoles, out);
    },

    async adjointLayer(fluxes, out) {
      using arena = new Arena();
      const gradients = arena.f64(3 * targets.count);
      const charges = atNodes(boundary, arena, fluxes);
      await self.applyInto({ charges }, { potentials: out, gradients }, weights);
      alongNormals(gradients, targets.normals, out);
      // The transposed defect, with which the discrete layer conserves flux exactly.
      addDiagonal(1, fluxes, out);
      balance(1, fluxes, charges, out);
    },

    async juffer(contrast, potentials, fluxes, first, second) {
      using arena = new Arena();
      const { epsRatio, kappa } = contrast;
      const [charges, dipoles] = [fluxes, potentials].map((density) => atNodes(boundary, arena, density));
      await sums.juffer(contrast, dipoles, charges, first, second);
      addDiagonal(epsRatio - 1, potentials, first);
      addForeign(correction, epsRatio - 1, dipoles, first);
      addDiagonal(1 - 1 / epsRatio, fluxes, second);
      balance(1 - 1 / epsRatio, fluxes, charges, second);
      addCutOff(boundary, kappa, { potentials, fluxes }, first, second);
    },
  });
  return summedBy(sumsOf(boundary));
}
