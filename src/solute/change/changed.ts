// Where a molecule differs from those that it is made from.
import { indicesWhere, joined, pick } from '../../../core/arrays.ts';
import { pointAt } from '../../../core/geometry.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { Neighbours } from '../../../core/neighbours.ts';

/** Å. Two files of one atom differ by their rounding at most. */
const SAME_PLACE = 0.002;
/** A change of up to so many atoms is fine all over. A larger one is a molecule, whose far side does not matter. */
export const FEW_ATOMS = 200;
/** Å between centres. Atoms this close bury each other. */
const CONTACT = 4.5;

/** For each atom of `parent`, the atom of `molecule` that is in its place with its charge and radius, or −1. */
function twinsIn(molecule: Molecule, parent: Molecule): Int32Array {
  const { positions, charges, radii } = molecule;
  const twins = new Int32Array(parent.atomCount).fill(-1);
  let places: Neighbours | undefined;
  for (let atom = 0, next = 0; atom < parent.atomCount; atom++) {
    const [x, y, z] = pointAt(parent.positions, atom);
    const takes = (twin: number): boolean => {
      if (charges[twin] !== parent.charges[atom] || radii[twin] !== parent.radii[atom]) return false;
      twins[atom] = twin;
      next = twin + 1;
      return true;
    };
    // Most atoms come in the same order, and need no search.
    if (
      positions[3 * next] === x &&
      positions[3 * next + 1] === y &&
      positions[3 * next + 2] === z &&
      takes(next)
    )
      continue;
    places ??= new Neighbours(positions, SAME_PLACE);
    places.some(x, y, z, takes);
  }
  return twins;
}

/** Those of the x, y, z `points` that touch any of `others`. */
function touching(points: Float64Array, others: Float64Array): Float64Array {
  const near = new Neighbours(others, CONTACT);
  const touches = (at: number): boolean =>
    near.some(points[3 * at], points[3 * at + 1], points[3 * at + 2], () => true);
  return pick(points, indicesWhere(points.length / 3, touches), 3);
}

function positionsWhere({ positions, atomCount }: Molecule, passes: (atom: number) => boolean): Float64Array {
  return pick(positions, indicesWhere(atomCount, passes), 3);
}

/** x, y, z of the atoms around which `molecule` differs from its `parents` side by side, the largest of them first. */
export function changedPlaces(molecule: Molecule, parents: readonly Molecule[]): Float64Array {
  const twins = parents.map((parent) => twinsIn(molecule, parent));
  const homes = new Int32Array(molecule.atomCount).fill(-1);
  for (const [index, own] of twins.entries()) for (const twin of own) if (twin >= 0) homes[twin] = index;
  const places = [positionsWhere(molecule, (atom) => homes[atom] < 0)];
  for (const [index, parent] of parents.entries()) {
    places.push(positionsWhere(parent, (atom) => twins[index][atom] < 0));
    if (index === 0) continue;
    const others = (): Float64Array => positionsWhere(molecule, (atom) => homes[atom] !== index);
    places.push(parent.atomCount <= FEW_ATOMS ? parent.positions : touching(parent.positions, others()));
  }
  return joined(places);
}
