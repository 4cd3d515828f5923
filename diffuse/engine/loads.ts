// How point charges enter a smooth medium.

import { distance, type Grid, nodeCount, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { type Model, withoutSalt } from '../../core/model.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { nodePositions } from '../../grid/nodes.ts';
import { uniformSevenPoint } from '../../grid/seven-point.ts';
import { spreadCharges } from '../../grid/trilinear.ts';
import { treecodeFor } from '../../treecode/accuracy.ts';
import { COINCIDENT } from '../../treecode/layout.ts';
import { TreeSum } from '../../treecode/sum.ts';
import { buildTree } from '../../treecode/tree.ts';
import { type Medium, nodesBetween } from './medium.ts';
import { type Load, setBulkWalls, solveWithin } from './solve.ts';

export type Loader = (
  job: Job,
  arena: Arena,
  medium: Medium,
  charges: Charges,
  precision: number,
) => Promise<Load>;

/** In spacings: the distance at which 1/r equals the grid's own potential of a charge on a node. */
const CORE_RADIUS = 0.315;

/** Å beyond the balls up to which the Coulomb potential is summed. Farther out its differences are mere truncation error. */
export function coulombReach({ spacing }: Grid): number {
  return 1 + 2.5 * spacing;
}

/** The uniform medium that solvation energies are measured from. */
export function vacuumOf(model: Model): Model {
  return { ...withoutSalt(model), epsOut: model.epsIn };
}

/** The treecode leaves out a charge that sits on its target, which here has the potential of the core. */
function addCores(
  { origin, spacing, size }: Grid,
  { positions, charges }: Charges,
  scale: number,
  coulomb: Float64Array,
): void {
  for (const [index, charge] of charges.entries()) {
    const steps = vec3((axis) => (positions[3 * index + axis] - origin[axis]) / spacing);
    const node = vec3((axis) => Math.round(steps[axis]));
    if (charge !== 0 && spacing * distance(steps, node) <= COINCIDENT)
      coulomb[node[0] + size[0] * (node[1] + size[1] * node[2])] +=
        (scale * charge) / (CORE_RADIUS * spacing);
  }
}

/**
 * Regularised charges (Wang, Alexov and Zhao 2021), with differences of the Coulomb potential G in the source.
 * The equation for u − G is solved for u itself, which gives the same nodal values: the source is then −epsIn ΔG
 * whatever the dielectric, and G is needed near the atoms alone.
 */
export const regularizedLoad: Loader = async (job, arena, { grid, model, distances }, charges, precision) => {
  using work = new Arena();
  job.report({ stage: 'Coulomb field' });
  const nodes = nodesBetween(distances, -Infinity, coulombReach(grid));
  const treecode = treecodeFor(precision);
  const sources = await buildTree(job, work, charges, treecode.leafSize);
  const targets = await buildTree(job, work, { positions: nodePositions(grid, nodes) }, treecode.leafSize);
  const sum = await TreeSum.plan(
    job,
    work,
    { sources, targets, regularisationRadius: CORE_RADIUS * grid.spacing },
    treecode,
  );
  const { potentials } = await sum.apply({ charges: charges.charges });

  const coulomb = arena.f64(nodeCount(grid)).fill(Number.NaN);
  const scale = model.coulombConstant / model.epsIn;
  for (let index = 0; index < nodes.length; index++) coulomb[nodes[index]] = scale * potentials[index];
  addCores(grid, charges, scale, coulomb);
  const source = arena.f64(coulomb.length);
  const [nx, ny, nz] = grid.size;
  // Rounded as the faces are, so that G cancels exactly in the solute.
  job.run.smoothCoulombSource(nz - 2, nx, ny, Math.fround(model.epsIn), coulomb, source);
  return { charges, source, coulomb };
};

/** Charges shared among the corners of their cells. Their own potential takes a solve on the same grid. */
export const trilinearLoad: Loader = async (job, arena, { grid, model }, charges, precision) => {
  using work = new Arena();
  const [source, coulomb] = [arena.f64(nodeCount(grid)), arena.f64(nodeCount(grid))];
  spreadCharges(grid, charges, model.coulombConstant, source);
  const uniform = { grid, model: vacuumOf(model), system: uniformSevenPoint(work, grid, model.epsIn) };
  await setBulkWalls(job, uniform, charges, coulomb);
  await solveWithin(job, uniform, source, coulomb, { precision });
  return { charges, source, coulomb };
};
