import type { Convergence } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import type { Charges } from '../core/molecule.ts';
import type { Arena } from '../core/parallel/arena.ts';
import { chargingEnergy, type Samples, type Solution } from '../core/solution.ts';
import { SOLUTE } from '../core/surface.ts';
import { findingsOf } from '../grid/findings.ts';
import { bulkScreening, isNonlinear } from '../grid/ions.ts';
import { wallTolerance } from '../grid/open/accuracy.ts';
import { atmosphereOf } from '../grid/open/atmosphere.ts';
import { complete, readExterior } from '../grid/open/beyond.ts';
import { type Exterior, exteriorOf } from '../grid/open/exterior.ts';
import { BEYOND_BOX } from '../grid/open/layout.ts';
import type { Domain } from './domain.ts';
import { type Field, readField, readSurface } from './field.ts';

export interface ElementSolution extends Solution {
  readonly field: Field;
}

export interface SolvedElements {
  readonly charges: Charges;
  readonly field: Field;
  readonly convergence: Convergence;
  readonly details: Solution['details'];
}

/** It takes over all that `arena` holds, the field's values among it. */
export async function createSolution(
  job: Job,
  arena: Arena,
  domain: Domain,
  { charges, field, convergence, details }: SolvedElements,
): Promise<ElementSolution> {
  const { model, surface } = domain;
  const screening = domain.system.diagonal;
  const inSolute = new Uint8Array(charges.charges.length).fill(SOLUTE);
  const read = await readField(job, field, charges.positions, inSolute, false);
  const reactionPotentials = read.potentials.map((value, at) => (read.isReaction[at] === SOLUTE ? value : 0));
  const fixedCharge = chargingEnergy(charges.charges, reactionPotentials);
  let farField: Exterior | undefined;
  const exterior = (): Exterior => {
    farField ??= exteriorOf(job, domain, { model, screening }, field.values);
    return farField;
  };
  const atmosphere = isNonlinear(model)
    ? await atmosphereOf(job, domain, { x: field.values, screening }, exterior(), fixedCharge)
    : undefined;

  async function sample(points: Float64Array, { gradients = false } = {}): Promise<Samples> {
    const samples = await readField(job, field, points, await surface.classify(points), gradients);
    const tolerance = wallTolerance(domain) / 10;
    await complete(samples, points, BEYOND_BOX, (far) =>
      readExterior(job, exterior(), far, { tolerance, gradients }),
    );
    return samples;
  }

  return arena.moveInto({
    ...findingsOf(charges, reactionPotentials, convergence, () => atmosphere),
    details,
    field,
    sample,
    surfaceValues: () => readSurface(job, domain, field, charges),
    contactPotentials: async () => field.values.filter((_, vertex) => isContact(domain, vertex)),
  });
}

/** Whether ions come closest at a vertex: on the surface, or where a Stern layer leaves them under half their room. */
function isContact({ grid, mesh, model, system }: Domain, vertex: number): boolean {
  if (model.stern === 0) return vertex >= mesh.nodeCount;
  return system.diagonal[vertex] > 0 && system.diagonal[vertex] < bulkScreening(grid, model) / 2;
}
