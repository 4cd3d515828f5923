import { Span } from '../core/parallel/span.as';
import { ClusterTree, TaskRange } from './tree.as';

/** Å: between these a pair's energy is switched off, with two continuous derivatives. */
const SWITCH_START: f64 = 14;
const CUTOFF: f64 = 16;

@unmanaged
export class LennardJonesAtoms {
  tree: ClusterTree;
  positions: Span<f64>;
  types: Span<i32>;
  typeCount: i32;
  repulsions: Span<f64>;
  attractions: Span<f64>;
  /** Atom i has no energy with `excluded[starts[i]]` to below `excluded[starts[i + 1]]`, which rise and include i. */
  starts: Span<i32>;
  excluded: Span<i32>;
  /** Half of each atom's pairs' energy, kcal/mol. */
  energies: Span<f64>;
  forces: Span<f64>;
}

function isExcluded(atoms: LennardJonesAtoms, atom: i32, other: i32): bool {
  const first = atoms.starts[atom];
  const end = atoms.starts[atom + 1];
  if (other < atoms.excluded[first] || other > atoms.excluded[end - 1]) return false;
  for (let at = first; at < end; at++) if (atoms.excluded[at] === other) return true;
  return false;
}

function addPair(atoms: LennardJonesAtoms, atom: i32, other: i32): void {
  const x = atoms.positions[3 * atom] - atoms.positions[3 * other];
  const y = atoms.positions[3 * atom + 1] - atoms.positions[3 * other + 1];
  const z = atoms.positions[3 * atom + 2] - atoms.positions[3 * other + 2];
  const squared = x * x + y * y + z * z;
  if (squared >= CUTOFF * CUTOFF || isExcluded(atoms, atom, other)) return;
  const pair = atoms.typeCount * atoms.types[atom] + atoms.types[other];
  const inverse = 1 / squared;
  const sixth = inverse * inverse * inverse;
  const repulsion = atoms.repulsions[pair] * sixth * sixth;
  const attraction = atoms.attractions[pair] * sixth;
  let energy = repulsion - attraction;
  let push = (12 * repulsion - 6 * attraction) * inverse;
  if (squared > SWITCH_START * SWITCH_START) {
    const distance = sqrt(squared);
    const t = (distance - SWITCH_START) / (CUTOFF - SWITCH_START);
    const share = 1 - t * t * t * (10 - t * (15 - 6 * t));
    push = share * push + (energy * 30 * t * t * (1 - t) * (1 - t)) / ((CUTOFF - SWITCH_START) * distance);
    energy *= share;
  }
  atoms.energies[atom] += energy / 2;
  atoms.forces[3 * atom] += push * x;
  atoms.forces[3 * atom + 1] += push * y;
  atoms.forces[3 * atom + 2] += push * z;
}

function addCluster(atoms: LennardJonesAtoms, atom: i32, cluster: i32): void {
  const tree = atoms.tree;
  const x = atoms.positions[3 * atom] - tree.centre(cluster, 0);
  const y = atoms.positions[3 * atom + 1] - tree.centre(cluster, 1);
  const z = atoms.positions[3 * atom + 2] - tree.centre(cluster, 2);
  const reach = CUTOFF + tree.radius(cluster);
  if (x * x + y * y + z * z >= reach * reach) return;
  const child = tree.children[cluster];
  if (child > 0) {
    addCluster(atoms, atom, child);
    addCluster(atoms, atom, child + 1);
    return;
  }
  for (let at = tree.starts[cluster]; at < tree.ends[cluster]; at++) addPair(atoms, atom, tree.order[at]);
}

/** Each pair is met from both its atoms, so that no two tasks write to one place. */
export function lennardJonesPairs(task: i32, range: TaskRange, atoms: LennardJonesAtoms): void {
  for (let at = range.from(task); at < range.to(task); at++) addCluster(atoms, atoms.tree.order[at], 0);
}
