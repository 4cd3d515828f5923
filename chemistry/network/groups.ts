// The groups whose positions a file leaves open, each with the ways in which it can lie.
import { CARBON } from '../../core/elements.ts';
import type { Vec3 } from '../../core/geometry.ts';
import { type Atom, bond, heavyAtom, hydrogensOf, isHeavy, linksOf, type Residue, unbond } from '../graph.ts';
import { freePlaces, hydrogenLength, WATER_ANGLE } from '../hydrogens.ts';
import type { ProtonationSite, State } from '../residues/protonation.ts';
import { along, apart, extend, towards, turned } from '../space.ts';

export interface Placement {
  /** In hydrogen bonds. */
  readonly cost: number;
  /** Puts the group's atoms there, from any other pose. */
  apply(): void;
}

export interface Group {
  readonly atoms: readonly Atom[];
  /** The first is the one to take if nothing speaks for another. */
  readonly poses: readonly Placement[];
}

/** What it takes, in hydrogen bonds, to overrule the crystallographer, to leave the usual tautomer, and to eclipse. */
const FLIP_COST = 0.6;
const TAUTOMER_COST = 0.1;
const ECLIPSE_COST = 0.2;
/** Degrees between the torsions that are tried. */
const STEP = 20;

/** The bond about which an amide or a ring looks the same either way round in a map, and the atoms beyond it. */
const FLIPS: Readonly<Record<string, readonly string[] | undefined>> = {
  ASN: ['CB', 'CG', 'OD1', 'ND2'],
  GLN: ['CG', 'CD', 'OE1', 'NE2'],
  HIS: ['CB', 'CG', 'ND1', 'CD2', 'CE1', 'NE2'],
};

function placing(atoms: readonly Atom[], positions: readonly Vec3[], cost: number): Placement {
  return {
    cost,
    apply() {
      for (const [index, atom] of atoms.entries()) atom.position = positions[index];
    },
  };
}

function flipOf(residue: Residue): Group | undefined {
  const [from, to, ...heavy] =
    FLIPS[residue.template?.name ?? '']?.flatMap((name) => heavyAtom(residue, name) ?? []) ?? [];
  const hydrogens = heavy.flatMap(hydrogensOf);
  // An amide's nitrogen has no lone pair for a metal, so it is on one only if the amide lies the wrong way round.
  const isSettled = (atom: Atom): boolean =>
    (atom.isCoordinated && hydrogensOf(atom).length < 2) || linksOf(atom).length > 0;
  if (!to || hydrogens.some(({ isBuilt }) => !isBuilt) || heavy.some(isSettled)) return undefined;
  const atoms = [...heavy, ...hydrogens];
  const given = atoms.map(({ position }) => position);
  const flipped = given.map((position) => turned(position, from.position, to.position, 180));
  return {
    atoms,
    poses: [placing(atoms, given, 0), placing(atoms, flipped, heavy[0].isBuilt ? 0 : FLIP_COST)],
  };
}

/** The one proton of a neutral histidine or acid, on each atom that can have it. */
function tautomersOf(residue: Residue, site: ProtonationSite): Group {
  const bearerIn = ({ protons }: State): Atom =>
    residue.atoms.filter((atom) => isHeavy(atom) && protons[atom.name]?.length > 0)[0];
  const present = residue.states.get(site) ?? site.states[0];
  const [proton] = hydrogensOf(bearerIn(present));
  const states = site.states.filter(({ charge }) => charge === present.charge);
  const poses = states.map((state, index) => ({
    cost: index > 0 ? TAUTOMER_COST : 0,
    apply() {
      const bearer = bearerIn(state);
      unbond(proton);
      [proton.position] = freePlaces(bearer, bearer.bonded, hydrogenLength(bearer));
      [proton.name] = state.protons[bearer.name];
      bond(bearer, proton);
      residue.states.set(site, state);
    },
  }));
  return { atoms: [...states.map(bearerIn), proton], poses };
}

function combined(first: Group, second: Group): Group {
  const poses = first.poses.flatMap((one) =>
    second.poses.map((other) => ({
      cost: one.cost + other.cost,
      apply() {
        one.apply();
        other.apply();
      },
    })),
  );
  return { atoms: [...new Set([...first.atoms, ...second.atoms])], poses };
}

/** The hydrogens of a hydroxyl, a thiol or an amine, turned about the bond that holds it. */
function rotorOf(atom: Atom): Group | undefined {
  const hydrogens = hydrogensOf(atom);
  const held = atom.bonded.filter(isHeavy);
  if (held.length !== 1 || hydrogens.length === 0 || hydrogens.some(({ isBuilt }) => !isBuilt))
    return undefined;
  if (atom.shape < 4 && hydrogens.length > 1) return undefined;
  const step = atom.shape === 4 ? STEP : 180;
  const poses: Placement[] = [];
  for (let twist = 0; twist < (hydrogens.length === 3 ? 120 : 360); twist += step) {
    const cost = (ECLIPSE_COST * (1 - Math.cos((twist * Math.PI) / 60))) / 2;
    poses.push(placing(hydrogens, freePlaces(atom, held, hydrogenLength(atom), twist), cost));
  }
  return { atoms: hydrogens, poses };
}

/** A water that points one hydrogen at a neighbour, or away from it, and turns about that. */
function waterOf(oxygen: Atom, around: readonly Atom[]): Group | undefined {
  const hydrogens = hydrogensOf(oxygen);
  const centre = oxygen.position;
  const nearest = around
    .filter((atom) => isHeavy(atom) && atom !== oxygen)
    .map(({ position }) => position)
    .sort((one, other) => apart(one, centre) - apart(other, centre))
    .slice(0, 4);
  if (nearest.length === 0 || hydrogens.some(({ isBuilt }) => !isBuilt)) return undefined;
  const length = hydrogenLength(oxygen);
  const poses = nearest.flatMap((target, index) =>
    [1, -1].flatMap((side) => {
      const first = along(centre, towards(centre, target), side * length);
      const reference = nearest[(index + 1) % nearest.length];
      return [0, 60, 120, 180, 240, 300].map((torsion) =>
        placing(hydrogens, [first, extend(reference, first, centre, length, WATER_ANGLE, torsion)], 0),
      );
    }),
  );
  return { atoms: hydrogens, poses };
}

export function groupsOf(residue: Residue, near: (centre: Vec3) => readonly Atom[]): Group[] {
  const [first] = residue.atoms;
  if (residue.template?.kind === 'water') return [waterOf(first, near(first.position)) ?? []].flat();
  const groups = residue.undecided.map((site) => tautomersOf(residue, site));
  const flip = flipOf(residue);
  if (flip && residue.undecided[0]?.kind === 'HIS') groups[0] = combined(flip, groups[0]);
  else if (flip) groups.push(flip);
  const taken = new Set(groups.flatMap(({ atoms }) => atoms));
  const polar = residue.atoms.filter(
    (atom) => isHeavy(atom) && atom.element !== CARBON && !taken.has(atom) && !atom.isOpen,
  );
  return [...groups, ...polar.flatMap((atom) => rotorOf(atom) ?? [])];
}
