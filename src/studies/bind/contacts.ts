// Whether the parts of a complex sit as molecules can: touching, and not within each other.
import { indicesWhere } from '../../../core/arrays.ts';
import { describeAtom } from '../../../core/molecule.ts';
import { Neighbours } from '../../../core/neighbours.ts';
import { type Assembly, type Part, partIndices } from './parts.ts';

/** Of the sum of two radii. The shortest hydrogen bond has 0.55 of it, and a metal's bond to its ligand 0.7. */
const OVERLAP = 0.45;
/** Å. Models of a few large balls are made to overlap, and go unremarked. */
const LONGEST_OVERLAP = 1.8;
/** Å between the nearest atoms: room for a layer of water. */
export const APART = 6;

/** The two atoms of a covalent bond between parts, if the file knows of one. */
export function bondBetween(assembly: Assembly): [number, number] | undefined {
  const { bonds = new Int32Array() } = assembly.complex;
  const owners = partIndices(assembly);
  const end = bonds.findIndex((atom, at) => owners[atom] !== owners[bonds[at ^ 1]]);
  return end < 0 ? undefined : [bonds[end], bonds[end + 1]];
}

function overlapWarning(assembly: Assembly): string | undefined {
  const { complex } = assembly;
  const { positions, radii } = complex;
  const bond = bondBetween(assembly)?.map((atom) => describeAtom(complex, atom));
  if (bond)
    return `the parts overlap, since ${bond.join(' and ')} are bonded; the cut leaves both with broken valences`;
  const owners = partIndices(assembly);
  const balls = indicesWhere(complex.atomCount, (atom) => radii[atom] > 0);
  const neighbours = new Neighbours(positions, LONGEST_OVERLAP, balls);
  let worst = { share: OVERLAP, distance: 0, atoms: [] as number[] };
  // Every pair between parts has an atom outside the largest, which is most of a complex with a ligand.
  const sizes = assembly.parts.map(({ atoms }) => atoms.length);
  const largest = sizes.indexOf(Math.max(...sizes));
  for (const atom of balls.filter((ball) => owners[ball] !== largest)) {
    neighbours.around(atom, (other, squared) => {
      if (owners[other] === owners[atom]) return false;
      const distance = Math.sqrt(squared);
      const share = distance / (radii[atom] + radii[other]);
      if (share < worst.share)
        worst = { share, distance, atoms: owners[atom] < owners[other] ? [atom, other] : [other, atom] };
      return distance === 0;
    });
    if (worst.share === 0) break;
  }
  if (worst.atoms.length === 0) return undefined;
  const named = worst.atoms.map((atom) => describeAtom(complex, atom)).join(' and ');
  return `the parts overlap: ${named} are only ${worst.distance.toFixed(2)} Å apart; check the pose`;
}

export function isApart({ complex, parts }: Assembly, part: Part): boolean {
  const others = new Neighbours(
    complex.positions,
    APART,
    parts.flatMap((each) => (each === part ? [] : each.atoms)),
  );
  return !part.atoms.some((atom) => others.around(atom, () => true));
}

/** @param isFrame whether a simulation placed the parts. Whoever builds a structure may mean them to be apart */
export function reviewParts(assembly: Assembly, isFrame: boolean): string[] {
  const stray = isFrame ? assembly.parts.findLast((part) => isApart(assembly, part)) : undefined;
  const drift =
    stray &&
    `the parts have drifted apart, and ${stray.name} is over ${APART} Å from the rest; leave out such frames with --frames`;
  return [overlapWarning(assembly), drift].filter((warning) => warning !== undefined);
}
