// A cavity that is about to open has a wall thinner than a cell, which every coarse grid misses alike; one that has
// just opened has a window that they all miss. Comparing solves cannot show that error, but the probes can: two
// stretches of solvent are joined exactly where the probes that touch the surface overlap.
import { joined, plus } from '../../core/arrays.ts';
import { pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { Neighbours } from '../../core/neighbours.ts';
import type { Problem } from '../../core/solution.ts';
import type { Pieces } from '../../core/surface.ts';
import { overlappingSets } from '../../eses/overlaps.ts';

/** Solvent that a lattice joins to other solvent where the exact surface does not, or the reverse. */
export interface Pocket {
  readonly centre: Vec3;
  /** About what the energy is off by, kcal/mol. */
  readonly stake: number;
}

type Setting = Pick<Problem, 'molecule' | 'model'>;

/** Spacings. The probes of neighbouring crossings overlap only if their radius is at least this. */
const LEAST_PROBE = 1.2;
/** Å from a pocket's centre. Farther charges are screened from it. */
const REACH = 8;

/** Å. Pockets of two molecules that lie this close are the same one. */
const SAME_PLACE = 1;

/** The crossings of one component whose probes are of one set, and how many they are. */
interface Stretch {
  readonly component: number;
  readonly set: number;
  size: number;
}

/** Those that share a component with a larger stretch but not its set, and cavities' walls that do the reverse. */
function misjoined({ crossings, components }: Pieces, sets: Int32Array): Stretch[] {
  const stretches = new Map<number, Stretch>();
  let last: Stretch | undefined;
  for (let crossing = 0; crossing < sets.length; crossing++) {
    const component = crossings.components[crossing];
    const set = sets[crossing];
    if (last?.component !== component || last.set !== set) {
      const key = component + components.length * set;
      last = stretches.get(key) ?? { component, set, size: 0 };
      stretches.set(key, last);
    }
    last.size++;
  }
  const [seenComponents, seenSets] = [new Set<number>(), new Set<number>()];
  return [...stretches.values()]
    .sort((a, b) => b.size - a.size)
    .filter(({ component, set }) => {
      const isMisjoined =
        seenComponents.has(component) || (components[component].cavity && seenSets.has(set));
      seenComponents.add(component);
      seenSets.add(set);
      return isMisjoined;
    });
}

/**
 * Joined to the bulk, a pocket of radius R is an earthed conductor, and takes on a charge Q that it cannot when it
 * is closed. That is worth Q²/2R in open space, and half as much with solvent all about. Then about (R/r)³ of
 * the flux of a charge at r ends on it. This is meant to err on the high side: twofold, on a cage of eight atoms.
 */
function stakeOf({ molecule, model }: Setting, atoms: Neighbours, centre: Vec3, radius: number): number {
  let induced = 0;
  const dipole = [0, 0, 0];
  atoms.some(...centre, (atom, squared) => {
    const away = Math.sqrt(squared);
    const charge = molecule.charges[atom] * Math.min(1, radius / away) ** 3;
    induced += charge;
    for (let axis = 0; axis < 3; axis++)
      dipole[axis] += (charge * (molecule.positions[3 * atom + axis] - centre[axis])) / away;
  });
  // A cavity that is filled loses its polarisation as well.
  const squared = induced ** 2 + (model.cavities === 'fill' ? 3 * Math.hypot(...dipole) ** 2 : 0);
  return (model.coulombConstant * Math.abs(1 / model.epsIn - 1 / model.epsOut) * squared) / (4 * radius);
}

/** The pockets that `pieces` get wrong. @param spacing of their crossings, wherever a pocket matters, Å */
export function findPockets(job: Job, setting: Setting, pieces: Pieces, spacing: number): Pocket[] {
  const { molecule, model } = setting;
  const { probe } = model;
  if (probe < LEAST_PROBE * spacing) return [];
  const { positions, normals, components } = pieces.crossings;
  const probes = plus(positions, probe, normals);
  const sets = overlappingSets(job, probes, 2 * probe);
  const stretches = misjoined(pieces, sets);
  if (stretches.length === 0) return [];
  const members = new Map(stretches.map(({ set }): [number, number[]] => [set, []]));
  for (let crossing = 0; crossing < sets.length; crossing++) members.get(sets[crossing])?.push(crossing);
  const atoms = new Neighbours(molecule.positions, REACH);
  return stretches.map(({ component, set }): Pocket => {
    const crossings = members.get(set)?.filter((crossing) => components[crossing] === component) ?? [];
    const mean = (of: (crossing: number) => number): number =>
      crossings.reduce((sum, crossing) => sum + of(crossing), 0) / crossings.length;
    const centre = vec3((axis) => mean((crossing) => probes[3 * crossing + axis]));
    const radius = mean((crossing) =>
      Math.hypot(...pointAt(positions, crossing).map((x, axis) => x - centre[axis])),
    );
    return { centre, stake: stakeOf(setting, atoms, centre, radius) };
  });
}

/** The pocket with most at stake in a signed sum. One that its terms share counts only by how their stakes differ. */
export function worstPocket(
  terms: readonly { readonly pockets?: readonly Pocket[] }[],
  signs: readonly number[],
): Pocket | undefined {
  const all = terms.flatMap(({ pockets = [] }, term) =>
    pockets.map(({ centre, stake }) => ({ centre, stake: signs[term] * stake })),
  );
  const near = new Neighbours(joined(all.map(({ centre }) => centre)), SAME_PLACE);
  let worst: Pocket | undefined;
  for (const [index, { centre }] of all.entries()) {
    let sum = 0;
    near.around(index, (other, squared) => {
      if (squared < SAME_PLACE ** 2) sum += all[other].stake;
    });
    const stake = Math.abs(sum);
    if (stake > (worst?.stake ?? 0)) worst = { centre, stake };
  }
  return worst;
}
