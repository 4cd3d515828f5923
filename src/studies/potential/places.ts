// Values at points, atoms and vertices, as a result lists them.
import { joined } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { pointAt, type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { selectAtoms } from '../../../core/molecule.ts';
import type { Mesh } from '../../../core/surface.ts';
import { formatCount } from '../../../core/text.ts';
import { type Cell, csvLines } from '../../../formats/csv.ts';
import { LIMITS } from '../../../formats/limits.ts';
import { readPoints } from '../../io/points.ts';
import { type Readings, readAt, type SolvedScene, type Wanted } from '../shared/read-solution.ts';
import { type AtomLabel, atomLabel } from '../shared/shares.ts';

export interface PointValue {
  /** Å. */
  readonly position: Vec3;
  readonly potential: number;
  /** Minus the potential's gradient, per Å. */
  readonly field?: Vec3;
}

export interface Places {
  /** Those of `points`, then those of `at`. */
  readonly points?: readonly PointValue[];
  /** Without the atom's own Coulomb potential, which is infinite. */
  readonly atoms?: readonly (AtomLabel & PointValue)[];
  /** In the order of the PLY file. The field is that on the solvent's side. */
  readonly vertices?: readonly (PointValue & { readonly normal: Vec3 })[];
}

export interface Listing extends Wanted {
  /** From kcal/mol to the result's unit. */
  readonly convert: (kcal: number) => number;
}

export async function chosenPoints(
  job: Job,
  { points, at = [] }: { readonly points: string | undefined; readonly at: readonly Vec3[] | undefined },
): Promise<Float64Array> {
  return joined([points === undefined ? [] : await readPoints(job, points), at.flat()]);
}

export function requireListable(count: number): void {
  if (count <= LIMITS.points) return;
  throw new InputError(
    `${formatCount(count)} values are more than the limit of ${formatCount(LIMITS.points)} for a list; write a map or a .ply file`,
  );
}

function listed(
  positions: Float64Array,
  { potentials, gradients }: Readings,
  listing: Listing,
): PointValue[] {
  const unit = listing.convert(1);
  return Array.from(potentials, (potential, point) => ({
    position: pointAt(positions, point),
    potential: unit * potential,
    field: listing.gradients ? vec3((axis) => -unit * gradients[3 * point + axis]) : undefined,
  }));
}

export async function valuesAtPoints(
  solved: SolvedScene,
  points: Float64Array,
  listing: Listing,
): Promise<Places['points']> {
  return points.length > 0 ? listed(points, await readAt(solved, points, listing), listing) : undefined;
}

export async function valuesAtAtoms(
  solved: SolvedScene,
  atoms: readonly number[],
  listing: Listing,
): Promise<Places['atoms']> {
  const { molecule } = solved.scene;
  const values = await valuesAtPoints(solved, selectAtoms(molecule, atoms).positions, listing);
  return values?.map((value, index) => ({ ...atomLabel(molecule, atoms[index]), ...value }));
}

export function valuesAtVertices(mesh: Mesh, readings: Readings, listing: Listing): Places['vertices'] {
  return listed(mesh.positions, readings, listing).map((value, vertex) => ({
    ...value,
    normal: pointAt(mesh.normals, vertex),
  }));
}

/** All the values in one table, which `points` can read again. */
export function placeLines({ points = [], atoms = [], vertices = [] }: Places): Iterable<string> {
  const hasField = (points[0] ?? atoms[0] ?? vertices[0]).field !== undefined;
  const header = ['place', 'index', 'x', 'y', 'z', 'potential'];
  if (hasField) header.push('fieldX', 'fieldY', 'fieldZ');
  const labelKeys = atoms.length > 0 ? (['name', 'chain', 'residue', 'number', 'charge'] as const) : [];
  function* rows(): Generator<Cell[]> {
    const lists: [string, readonly (PointValue & Partial<AtomLabel>)[]][] = [
      ['point', points],
      ['atom', atoms],
      ['vertex', vertices],
    ];
    for (const [place, values] of lists) {
      for (const [index, value] of values.entries()) {
        const { atom = index + 1, position, potential, field = [] } = value;
        yield [place, atom, ...position, potential, ...field, ...labelKeys.map((key) => value[key])];
      }
    }
  }
  return csvLines([...header, ...labelKeys], rows());
}
