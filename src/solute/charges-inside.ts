// A charge in the solvent has no finite energy, so it is refused before any solve.
import { pick } from '../../core/arrays.ts';
import { InputError } from '../../core/errors.ts';
import { pointAt } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { type Charges, describeAtom, type Molecule } from '../../core/molecule.ts';
import { SOLVENT, type Surface } from '../../core/surface.ts';
import { coordinates, counted, firstFew } from '../../core/text.ts';
import { classifyByBalls } from '../../eses/exact/points.ts';

/** Atoms that a message names before it counts the rest. */
const NAMED_ATOMS = 3;
const GIVE_A_SIZE = 'give such atoms a size with --min-radius, such as 1';

/** The indices of the charges in the solvent. The centre of a ball is in the solute, and needs no look. */
async function inSolvent(
  { positions, charges, radii }: Charges & Partial<Molecule>,
  classify: Surface['classify'],
): Promise<number[]> {
  const doubtful: number[] = [];
  for (let at = 0; at < charges.length; at++) if (charges[at] !== 0 && !radii?.[at]) doubtful.push(at);
  if (doubtful.length === 0) return [];
  const labels = await classify(pick(positions, doubtful, 3));
  return doubtful.filter((_, index) => labels[index] === SOLVENT);
}

/** For a sharp dielectric. The mesh of a `file` need not hold any atom's centre, so every charge is checked. */
export async function requireWithinSurface(
  molecule: Molecule,
  surface: Surface,
  file?: string,
): Promise<void> {
  if (file !== undefined) {
    const left = await inSolvent(
      { positions: molecule.positions, charges: molecule.charges },
      surface.classify,
    );
    if (left.length === 0) return;
    throw new InputError(
      `the mesh leaves ${counted(left.length, 'charge')} in the solvent, the first ${describeAtom(molecule, left[0])}; give a mesh of this structure, in its coordinates and in Å`,
      { file },
    );
  }
  const outside = await inSolvent(molecule, surface.classify);
  if (outside.length === 0) return;
  const names = firstFew(outside, NAMED_ATOMS, (atom) => describeAtom(molecule, atom));
  throw new InputError(`a charge of radius 0 lies in the solvent: ${names}; ${GIVE_A_SIZE}`);
}

/** For a smooth dielectric, which is `epsIn` only within the atoms' balls. */
export async function requireWithinBalls(job: Job, molecule: Molecule, charges: Charges): Promise<void> {
  const [outside] = await inSolvent(charges, (points) => classifyByBalls(job, molecule, points));
  if (outside === undefined) return;
  const fault =
    "lies in the solvent, outside every atom's ball, where a smooth dielectric gives it no finite energy";
  throw new InputError(
    charges === molecule
      ? `${describeAtom(molecule, outside)} has radius 0 and ${fault}; ${GIVE_A_SIZE}`
      : `the charge at ${coordinates(pointAt(charges.positions, outside))} ${fault}; move it into an atom`,
  );
}
