import { pick, place } from '../../core/arrays.ts';
import type { Convergence } from '../../core/errors.ts';
import { type Grid, nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { inSlices } from '../../core/slices.ts';
import { chargingEnergy, type Samples, type SmoothMaps, type Solution } from '../../core/solution.ts';
import { findingsOf, ionsInBox } from '../../grid/findings.ts';
import { readExterior } from '../../grid/open/beyond.ts';
import { interpolate } from '../../grid/trilinear.ts';
import { type Medium, writeAccessibility } from './medium.ts';
import { farFieldOf, type Load } from './solve.ts';

/** What a solve leaves on the grid. */
export interface SmoothField {
  readonly medium: Medium;
  readonly load: Load;
  /** The total, kcal/(mol·e). */
  readonly potential: Float64Array;
  /** The potential that the energy is measured from. Default: the load's in a uniform medium. */
  readonly vacuum?: Float64Array;
}

/** Above this S the total potential is mostly Coulomb's, and what is left of it is the smoother to interpolate. */
const MOSTLY_SOLUTE = 0.97;
/** Relative. The lumped sources are no better. */
const FAR_FIELD_TOLERANCE = 1e-4;

/** `values` less `base` at the points; 0 where `base` is not known. */
function differenceAt(
  grid: Grid,
  values: Float64Array,
  base: Float64Array,
  points: Float64Array,
): Float64Array {
  const subtracted = interpolate({ grid, values: base }, points);
  return interpolate({ grid, values }, points).map((value, at) =>
    Number.isNaN(subtracted[at]) ? 0 : value - subtracted[at],
  );
}

/** At the charges, kcal/(mol·e). */
function reactionPotentialsOf({ medium, load, potential, vacuum = load.coulomb }: SmoothField): Float64Array {
  return differenceAt(medium.grid, potential, vacuum, load.charges.positions);
}

/** ½ Σ q φ, kcal/mol. */
export function fixedChargeEnergy(field: SmoothField): number {
  return chargingEnergy(field.load.charges.charges, reactionPotentialsOf(field));
}

/** The points that are beyond the box, or too near its walls for a central difference. */
function pointsBeyond({ origin, spacing, size }: Grid, points: Float64Array): number[] {
  const beyond: number[] = [];
  for (let at = 0; at < points.length; at++) {
    const along = (points[at] - origin[at % 3]) / spacing;
    const point = Math.floor(at / 3);
    if (!(along >= 0.5 && along <= size[at % 3] - 1.5) && beyond.at(-1) !== point) beyond.push(point);
  }
  return beyond;
}

function sampleNodes(
  { medium, load, potential }: SmoothField,
  points: Float64Array,
  withGradients: boolean,
): Samples {
  const { grid } = medium;
  const at = (values: Float32Array | Float64Array, where = points): Float64Array =>
    interpolate({ grid, values }, where);
  const slopesOf = (values: Float64Array): Float64Array => {
    const slopes = new Float64Array(withGradients ? points.length : 0);
    for (let axis = 0; withGradients && axis < 3; axis++) {
      const [ahead, behind] = [0.5, -0.5].map((steps) =>
        at(
          values,
          points.map((along, index) => (index % 3 === axis ? along + steps * grid.spacing : along)),
        ),
      );
      for (let point = 0; point < ahead.length; point++)
        slopes[3 * point + axis] = (ahead[point] - behind[point]) / grid.spacing;
    }
    return slopes;
  };
  const [potentials, coulomb, distances, solute] = [
    potential,
    load.coulomb,
    medium.distances,
    medium.solute,
  ].map((values) => at(values));
  const [gradients, coulombSlopes] = [potential, load.coulomb].map(slopesOf);
  const isReaction = new Uint8Array(potentials.length);
  for (let point = 0; point < potentials.length; point++) {
    if (Number.isNaN(coulomb[point]) || !(distances[point] < 0 || solute[point] > MOSTLY_SOLUTE)) continue;
    const slopes = coulombSlopes.subarray(3 * point, 3 * point + 3);
    if (slopes.some(Number.isNaN)) continue;
    isReaction[point] = 1;
    potentials[point] -= coulomb[point];
    for (const [axis, slope] of slopes.entries()) gradients[3 * point + axis] -= slope;
  }
  return { isReaction, potentials, gradients };
}

async function sampleField(
  job: Job,
  field: SmoothField,
  points: Float64Array,
  gradients: boolean,
): Promise<Samples> {
  const count = points.length / 3;
  const samples = {
    isReaction: new Uint8Array(count),
    potentials: new Float64Array(count),
    gradients: new Float64Array(gradients ? points.length : 0),
  };
  await inSlices(job, count, (first, end) => {
    const part = sampleNodes(field, points.subarray(3 * first, 3 * end), gradients);
    samples.isReaction.set(part.isReaction, first);
    samples.potentials.set(part.potentials, first);
    if (gradients) samples.gradients.set(part.gradients, 3 * first);
  });
  const beyond = pointsBeyond(field.medium.grid, points);
  if (beyond.length === 0) return samples;
  const targets = pick(points, beyond, 3);
  const farField = farFieldOf(job, field.medium, field.potential, FAR_FIELD_TOLERANCE);
  const far = await readExterior(job, farField, targets, { tolerance: FAR_FIELD_TOLERANCE, gradients });
  for (const point of beyond) samples.isReaction[point] = 0;
  place(far.potentials, beyond, samples.potentials);
  place(far.gradients, beyond, samples.gradients, 3);
  return samples;
}

function mapsOf(job: Job, medium: Medium): SmoothMaps {
  using arena = new Arena();
  const { grid } = medium;
  const accessibility = arena.f32(nodeCount(grid));
  writeAccessibility(job, medium, 1, accessibility);
  return {
    dielectric: { grid, values: medium.dielectric.slice() },
    accessibility: { grid, values: accessibility.slice() },
    solute: { grid, values: medium.solute.slice() },
  };
}

/** The solution of any smooth model. It takes over all that `arena` holds. */
export function smoothSolution(
  job: Job,
  arena: Arena,
  field: SmoothField,
  convergence: Convergence,
  details: Solution['details'] = {},
): Solution {
  const { medium, load, potential, vacuum } = field;
  const { grid, model, system } = medium;
  const ions = ionsInBox(job, { model, screening: system.diagonal }, potential, grid.spacing);
  return arena.moveInto<Omit<Solution, typeof Symbol.dispose>>({
    ...findingsOf(load.charges, reactionPotentialsOf(field), convergence, ions),
    vacuumPotentials: vacuum && differenceAt(grid, vacuum, load.coulomb, load.charges.positions),
    details: { grid: grid.size, nodes: nodeCount(grid), ...details },
    sample: (points: Float64Array, { gradients = false } = {}) => sampleField(job, field, points, gradients),
    medium: () => mapsOf(job, medium),
  });
}
