// Arrangements of atoms that no protein has, and on which a careless search or sum costs a square or a cube.
import { type Vec3, vec3 } from '../core/geometry.ts';
import { type Atom, type Molecule, moleculeOf } from '../core/molecule.ts';
import { Random } from '../core/random.ts';

/** Å: a carbon's radius, and about the distance between two that touch. */
const RADIUS = 1.7;
const STEP = 3;

type Placement = (index: number, random: Random) => Pick<Atom, 'position'> & Partial<Atom>;

/** Small charges of both signs, in two residues of the chains A and B. */
function arranged(count: number, place: Placement): Molecule {
  const random = new Random(1);
  const atoms = Array.from({ length: count }, (_, index) => ({
    charge: index % 2 ? 0.2 : -0.1,
    radius: RADIUS,
    ...place(index, random),
  }));
  const halves = (first: string, second: string): string[] =>
    atoms.map((_, index) => (2 * index < count ? first : second));
  const [names, residueNumbers] = [halves('C', 'C'), halves('1', '2')];
  const labels = { names, residueNames: halves('ONE', 'TWO'), residueNumbers, chains: halves('A', 'B') };
  return { ...moleculeOf(atoms), labels };
}

/** Place `index` of `count` in a square or cubic array. */
function inArray(index: number, count: number, step: number, dimensions = 3): Vec3 {
  const side = Math.ceil(count ** (1 / dimensions) - 1e-9);
  return vec3((axis) => (axis < dimensions ? step * (Math.floor(index / side ** axis) % side) : 0));
}

/** Place `index` of `count`, spread evenly over a sphere. */
function onSphere(index: number, count: number, radius: number): Vec3 {
  const z = (2 * index + 1) / count - 1;
  const [across, angle] = [radius * Math.sqrt(1 - z * z), index * Math.PI * (3 - Math.sqrt(5))];
  return [across * Math.cos(angle), across * Math.sin(angle), radius * z];
}

function within(halfWidth: number, random: Random): Vec3 {
  return vec3(() => random.between(-halfWidth, halfWidth));
}

/** Each gives a molecule of so many atoms. */
export const DEGENERATE = {
  'one spot': (count) => arranged(count, () => ({ position: [1, 2, 3] })),
  'within 1e-6 Å': (count) => arranged(count, (_, random) => ({ position: within(1e-6, random) })),
  'within 0.01 Å': (count) => arranged(count, (_, random) => ({ position: within(0.01, random) })),
  'small shell': (count) => arranged(count, (index) => ({ position: onSphere(index, count, 1) })),
  'small ring': (count) =>
    arranged(count, (index) => {
      const angle = (2 * Math.PI * index) / count;
      return { position: [Math.cos(angle), Math.sin(angle), 0] };
    }),
  'short line': (count) => arranged(count, (index) => ({ position: vec3(() => index / count) })),
  'one huge atom': (count) => {
    const radius = Math.sqrt(count);
    return arranged(count, (index) =>
      index === 0 ? { position: [0, 0, 0], radius } : { position: onSphere(index, count, radius) },
    );
  },
  'diagonal chain': (count) => arranged(count, (index) => ({ position: vec3(() => index) })),
  'flat sheet': (count) => arranged(count, (index) => ({ position: inArray(index, count, STEP, 2) })),
  cavities: (count) => arranged(count, (index) => ({ position: inArray(index, count, 4) })),
  'radius 0': (count) =>
    arranged(count, (index, random) =>
      index % (count / 2) === 0
        ? { position: [index && 1, 0, 0], radius: 10 }
        : { position: within(4, random), radius: 0 },
    ),
  'far apart': (count) => arranged(count, (index) => ({ position: inArray(index, count, 10_000) })),
  'far out': (count) =>
    arranged(count, (index) => ({ position: inArray(index, count, 2).map((x) => 999_000 + x) })),
} satisfies Record<string, (count: number) => Molecule>;
