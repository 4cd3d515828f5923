// Finds the atoms of one structure in another, whatever their order and their names.
import { distance, pointAt, type Vec3 } from '../../../core/geometry.ts';
import type { Molecule } from '../../../core/molecule.ts';

/** Two files of one atom differ by their rounding alone: to 0.001 Å, 0.001 e and, in the radius, 0.01 Å. */
const SAME = { position: 0.002, charge: 0.0006, radius: 0.006 };

/** Å. Few atoms share a cell, and few lie within the rounding of its wall. */
const CELL = 0.1;

/** Hands out a molecule's atoms, each once. */
export class Twins {
  readonly #molecule: Molecule;
  readonly #cells = new Map<string, number[]>();
  readonly #taken: Uint8Array;

  constructor(molecule: Molecule) {
    this.#molecule = molecule;
    this.#taken = new Uint8Array(molecule.atomCount);
    for (let atom = 0; atom < molecule.atomCount; atom++) {
      const key = String(pointAt(molecule.positions, atom).map((x) => Math.floor(x / CELL)));
      if (this.#cells.get(key)?.push(atom) === undefined) this.#cells.set(key, [atom]);
    }
  }

  /** The atoms at this place, taken or not. */
  at(position: Vec3): number[] {
    const [xs, ys, zs] = position.map((x) => [
      ...new Set([-SAME.position, SAME.position].map((slack) => Math.floor((x + slack) / CELL))),
    ]);
    return xs
      .flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => this.#cells.get(String([x, y, z])) ?? [])))
      .filter((atom) => distance(pointAt(this.#molecule.positions, atom), position) <= SAME.position);
  }

  isTaken(atom: number): boolean {
    return this.#taken[atom] === 1;
  }

  /** Takes a free atom with the position, charge and radius of `atom` in `other`, if there is one. */
  take(other: Molecule, atom: number): number | undefined {
    const { charges, radii } = this.#molecule;
    const twin = this.at(pointAt(other.positions, atom)).find(
      (each) =>
        !this.isTaken(each) &&
        Math.abs(charges[each] - other.charges[atom]) <= SAME.charge &&
        Math.abs(radii[each] - other.radii[atom]) <= SAME.radius,
    );
    if (twin !== undefined) this.#taken[twin] = 1;
    return twin;
  }

  get left(): number[] {
    return [...this.#taken.keys()].filter((atom) => !this.isTaken(atom));
  }
}
