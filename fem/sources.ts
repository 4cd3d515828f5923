import { InputError } from '../core/errors.ts';
import { pointAt } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import { type Charges, describeAtom } from '../core/molecule.ts';
import { SOLUTE } from '../core/surface.ts';
import { coulombField } from '../treecode/coulomb.ts';
import type { Domain } from './domain.ts';
import { Locator } from './mesh/locate.ts';
import { forEachFitted } from './mesh/mesh.ts';

/** 4π C Σ q φ_i(r), the right side of the plain method. It refuses a charge that the solute's elements miss. */
export function pointSource(
  { mesh, model, molecule }: Domain,
  { positions, charges }: Charges,
): Float64Array {
  const source = new Float64Array(mesh.vertexCount);
  const scale = (4 * Math.PI * model.coulombConstant) / mesh.grid.spacing;
  const locator = new Locator(mesh);
  const { element } = locator;
  for (const [index, charge] of charges.entries()) {
    if (charge === 0) continue;
    if (!locator.find(positions, index, SOLUTE) || !locator.holds) {
      const what =
        positions === molecule.positions
          ? describeAtom(molecule, index)
          : `the charge at ${pointAt(positions, index).join(', ')}`;
      throw new InputError(
        `${what} lies outside the solute's elements at ${mesh.grid.spacing} Å; use a smaller --spacing, or --min-radius`,
      );
    }
    for (let corner = 0; corner < 4; corner++)
      source[element.corners[corner]] += scale * charge * element.basisAt(corner, positions, index);
  }
  return source;
}

/** ∮ epsIn ∂G/∂n φ_i at each cut, in a row's units, by the facets' centroids. */
async function coulombFluxes(job: Job, domain: Domain, charges: Charges): Promise<Float64Array> {
  const { mesh, model } = domain;
  const [cuts, centroids, areas]: number[][] = [[], [], []];
  // A facet is the face of a solute element that has three cuts for corners.
  await forEachFitted(job, mesh, ({ side, corners, points, gradients, volume }) => {
    const apex = corners.findIndex((vertex) => vertex < mesh.nodeCount);
    if (side !== SOLUTE || corners.findLastIndex((vertex) => vertex < mesh.nodeCount) !== apex) return;
    const face = [1, 2, 3].map((turn) => (apex + turn) % 4);
    for (let axis = 0; axis < 3; axis++) {
      cuts.push(corners[face[axis]] - mesh.nodeCount);
      centroids.push(face.reduce((sum, corner) => sum + points[3 * corner + axis], 0) / 3);
      areas.push(-3 * volume * gradients[3 * apex + axis]);
    }
  });
  const { gradients } = await coulombField(job, domain, charges, Float64Array.from(centroids), true);
  const fluxes = new Float64Array(mesh.cuts.count);
  const scale = model.epsIn / (3 * mesh.grid.spacing);
  for (let at = 0; at < cuts.length; at += 3) {
    let flux = 0;
    for (let axis = 0; axis < 3; axis++) flux += gradients[at + axis] * areas[at + axis];
    for (let corner = 0; corner < 3; corner++) fluxes[cuts[at + corner]] += scale * flux;
  }
  return fluxes;
}

/** The jumps at the cuts between the reaction potential inside and the total outside, which are those of G. */
export interface Jumps {
  readonly values: Float64Array;
  readonly fluxes: Float64Array;
}

export async function coulombJumps(job: Job, domain: Domain, charges: Charges): Promise<Jumps> {
  const { potentials } = await coulombField(job, domain, charges, domain.mesh.cuts.positions);
  return { values: potentials, fluxes: await coulombFluxes(job, domain, charges) };
}

/** The right side of the regularised method. A cut's unknown is the total, so the solute's elements take G off it. */
export async function jumpSource(job: Job, { mesh, model }: Domain, jumps: Jumps): Promise<Float64Array> {
  const source = new Float64Array(mesh.vertexCount);
  for (const [cut, flux] of jumps.fluxes.entries()) source[mesh.nodeCount + cut] = -flux;
  await forEachFitted(job, mesh, (element) => {
    const { corners, side, volume } = element;
    for (let from = 0; from < 4 && side === SOLUTE; from++) {
      if (corners[from] < mesh.nodeCount) continue;
      const jump = (model.epsIn * volume * jumps.values[corners[from] - mesh.nodeCount]) / mesh.grid.spacing;
      for (let to = 0; to < 4; to++) source[corners[to]] += jump * element.product(from, to);
    }
  });
  return source;
}
