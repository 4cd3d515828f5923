import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Model } from '../../../core/model.ts';
import type { Plan } from '../../../core/solution.ts';
import { SOLVENT, type Surface } from '../../../core/surface.ts';
import { coordinates } from '../../../core/text.ts';
import { type ChargeSets, coulombPotentialsOf, reactionsOf } from './charge-sets.ts';
import type { Site } from './site.ts';

/** Entry [i][j] is the energy of site i in the potential of site j. For unit charges, that potential itself. */
export type Matrix = number[][];

/** Entry by entry. */
export function mapMatrix(matrix: Matrix, map: (entry: number, i: number, j: number) => number): Matrix {
  return matrix.map((row, i) => row.map((entry, j) => map(entry, i, j)));
}

/** Every [i, j] with i < j. */
export function pairsOf(count: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) pairs.push([i, j]);
  return pairs;
}

function membersOf(sites: readonly Site[]): { site: number; charge: number }[] {
  return sites.flatMap(({ members }, site) => members.map(({ charge }) => ({ site, charge })));
}

export function positionsOf(sites: readonly Site[]): Float64Array {
  return Float64Array.from(sites.flatMap(({ members }) => members.flatMap(({ position }) => position)));
}

/** Refuses a site that has a charge in the solvent. */
export async function requireSitesInside(sites: readonly Site[], surface: Surface): Promise<void> {
  const first = (await surface.classify(positionsOf(sites))).indexOf(SOLVENT);
  if (first < 0) return;
  const index = membersOf(sites)[first].site;
  const { position, label } = sites[index];
  throw new InputError(
    `site ${index + 1} at ${coordinates(position)}, ${label}, lies ${surface.givenMesh ? 'outside the mesh' : 'in the solvent'}; choose one in the solute`,
  );
}

/** The sites switched on one at a time. The others stay as charges of 0 e, so that each turn gives a whole column. */
function chargeSetsOf(sites: readonly Site[]): ChargeSets {
  const members = membersOf(sites);
  return {
    positions: positionsOf(sites),
    count: sites.length,
    chargesOf: (column) => Float64Array.from(members, ({ site, charge }) => (site === column ? charge : 0)),
  };
}

async function matrixOf(sites: readonly Site[], columns: AsyncIterable<Float64Array>): Promise<Matrix> {
  const members = membersOf(sites);
  const matrix = sites.map(() => sites.map(() => 0));
  let column = 0;
  for await (const potentials of columns) {
    members.forEach(({ site, charge }, at) => {
      matrix[site][column] += charge * potentials[at];
    });
    column++;
  }
  return matrix;
}

/** Through all that the medium adds to the Coulomb potential in `epsIn`, kcal/mol. */
export function reactionMatrix(job: Job, plan: Plan, sites: readonly Site[]): Promise<Matrix> {
  return matrixOf(sites, reactionsOf(job, plan, chargeSetsOf(sites)));
}

/** In a uniform medium of `epsIn`, kcal/mol. A charge does not act on itself. */
export function coulombMatrix(job: Job, model: Model, sites: readonly Site[]): Promise<Matrix> {
  return matrixOf(sites, coulombPotentialsOf(job, model, chargeSetsOf(sites)));
}
