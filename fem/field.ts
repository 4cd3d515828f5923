import { alongNormals, plus, setAlongNormals, times } from '../core/arrays.ts';
import type { Job } from '../core/job.ts';
import type { Charges } from '../core/molecule.ts';
import type { Samples, SurfaceValues } from '../core/solution.ts';
import { SOLUTE, SOLVENT } from '../core/surface.ts';
import { BEYOND_BOX } from '../grid/open/layout.ts';
import { coulombField } from '../treecode/coulomb.ts';
import type { Domain } from './domain.ts';
import type { Element } from './mesh/element.ts';
import { Locator } from './mesh/locate.ts';
import { type FittedMesh, forEachFitted } from './mesh/mesh.ts';

/** A potential that is linear on each element, kcal/(mol·e). */
export interface Field {
  readonly mesh: FittedMesh;
  /** The reaction potential on the solute's nodes, and the total on the solvent's and on the cuts. */
  readonly values: Float64Array;
  /** The reaction potential on the cuts. */
  readonly inside: Float64Array;
}

const POINTS_PER_CHECKPOINT = 4096;

function valueAt({ mesh, values, inside }: Field, { corners, side }: Element, corner: number): number {
  const cut = corners[corner] - mesh.nodeCount;
  return cut >= 0 && side === SOLUTE ? inside[cut] : values[corners[corner]];
}

function addGradient(field: Field, element: Element, weight: number, out: Float64Array, point: number): void {
  for (let corner = 0; corner < 4; corner++) {
    const value = weight * valueAt(field, element, corner);
    for (let axis = 0; axis < 3; axis++)
      out[3 * point + axis] += value * element.gradients[3 * corner + axis];
  }
}

/** Reads each point from its own side, or from the other where the mesh has none of that. Those beyond the box are only marked. */
export async function readField(
  job: Job,
  field: Field,
  points: Float64Array,
  sides: Uint8Array,
  withGradients: boolean,
): Promise<Samples> {
  const isReaction = new Uint8Array(sides.length);
  const potentials = new Float64Array(sides.length);
  const gradients = new Float64Array(withGradients ? points.length : 0);
  const locator = new Locator(field.mesh);
  const { element } = locator;
  for (let point = 0; point < sides.length; point++) {
    if (point % POINTS_PER_CHECKPOINT === 0) await job.checkpoint();
    if (!locator.inBox(points, point)) {
      isReaction[point] = BEYOND_BOX;
      continue;
    }
    if (!locator.find(points, point, sides[point]))
      locator.find(points, point, sides[point] === SOLUTE ? SOLVENT : SOLUTE);
    isReaction[point] = element.side;
    for (let corner = 0; corner < 4; corner++)
      potentials[point] += valueAt(field, element, corner) * element.basisAt(corner, points, point);
    if (withGradients) addGradient(field, element, 1, gradients, point);
  }
  return { isReaction, potentials, gradients };
}

/** At each crossing, the mean by volume of the gradients in one side's elements around it. */
async function meanGradients(job: Job, field: Field, count: number, side: number): Promise<Float64Array> {
  const [sums, volumes] = [new Float64Array(3 * count), new Float64Array(count)];
  await forEachFitted(job, field.mesh, (element) => {
    for (const vertex of element.corners) {
      const crossing = vertex - field.mesh.nodeCount;
      if (element.side !== side || crossing < 0 || crossing >= count) continue;
      addGradient(field, element, element.volume, sums, crossing);
      volumes[crossing] += element.volume;
    }
  });
  return sums.map((sum, at) => sum / volumes[Math.floor(at / 3)]);
}

/** The normal gradient is read on the side of the lower permittivity, where it is the larger, and carried across. */
export async function readSurface(
  job: Job,
  domain: Domain,
  field: Field,
  charges: Charges,
): Promise<SurfaceValues> {
  const { mesh, model } = domain;
  const { count, positions, normals } = domain.surface.crossings;
  const gradients = await meanGradients(job, field, count, SOLVENT);
  if (model.epsIn <= model.epsOut) {
    const reaction = await meanGradients(job, field, count, SOLUTE);
    const coulomb = (await coulombField(job, domain, charges, positions, true)).gradients;
    const ratio = model.epsIn / model.epsOut;
    setAlongNormals(gradients, normals, times(ratio, alongNormals(plus(reaction, 1, coulomb), normals)));
  }
  return { potentials: field.values.slice(mesh.nodeCount, mesh.nodeCount + count), gradients };
}
