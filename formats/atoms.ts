import { largestOf } from '../core/arrays.ts';
import { InputError } from '../core/errors.ts';
import { describeAtom, type Molecule, netCharge } from '../core/molecule.ts';
import { formatCount } from '../core/text.ts';
import { twinWarnings, unitWarnings } from './crowding.ts';
import { LIMITS } from './limits.ts';
import { parseNumber } from './text/numbers.ts';

export const AXES = ['the x coordinate', 'the y coordinate', 'the z coordinate'] as const;

/** e. Rounding the charges of a large protein to three decimals stays below this. */
const WHOLE_CHARGE_TOLERANCE = 0.05;
/** From this size on, a structure is taken for a real molecule and not for a model of a few spheres. */
const REAL_MOLECULE_ATOMS = 20;
/** Å. No force field has a larger atom. */
const LARGEST_USUAL_RADIUS = 4;
/** Å. With no atom larger than this, lengths are probably in nm. */
const SMALLEST_USUAL_RADIUS = 0.5;

export function checkAtomCount(atomCount: number, limit: number = LIMITS.atoms): void {
  if (atomCount > limit) {
    throw new InputError(
      `there are more than the limit of ${formatCount(limit)} atoms; keep only the solute`,
    );
  }
}

export function checkCoordinate(value: number, axis: number): number {
  if (Math.abs(value) <= LIMITS.coordinate) return value;
  if (Number.isNaN(value)) throw new InputError(`${AXES[axis]} is not a number; write the file again`);
  const limit = formatCount(LIMITS.coordinate);
  throw new InputError(`${AXES[axis]}, ${value}, is past the limit of ±${limit} Å; centre the molecule`);
}

/** Of a field that has no blanks around it, Å. */
export function parseCoordinate(field: string, axis: number): number {
  return checkCoordinate(parseNumber(field, AXES[axis]), axis);
}

export function checkCharge(value: number): number {
  if (Math.abs(value) <= LIMITS.charge) return value;
  throw new InputError(
    `the charge, ${value}, is past the limit of ±${formatCount(LIMITS.charge)} e; give charges in e`,
  );
}

export function checkRadius(value: number): number {
  if (value < 0)
    throw new InputError(`the radius is negative (${value}); give this atom a radius of 0 Å or more`);
  if (value <= LIMITS.radius) return value;
  throw new InputError(
    `the radius, ${value}, is past the limit of ${formatCount(LIMITS.radius)} Å; give radii in Å`,
  );
}

/** Refuses a molecule that has no inside, and says what is odd about one that has. */
export function reviewMolecule(molecule: Molecule): string[] {
  const { atomCount, radii, charges } = molecule;
  const largest = largestOf(radii);
  if (largest === 0) {
    throw new InputError(
      'every radius is zero, so there is no surface; give --radii, or a file that has them',
    );
  }
  const warnings: string[] = [];
  if (charges.every((charge) => charge === 0)) warnings.push('every charge is zero');
  warnings.push(...twinWarnings(molecule));
  if (atomCount < REAL_MOLECULE_ATOMS) return warnings;
  const net = netCharge(molecule);
  if (Math.abs(net - Math.round(net)) > WHOLE_CHARGE_TOLERANCE) {
    warnings.push(`the net charge, ${net.toFixed(3)} e, is not a whole number; atoms may be missing`);
  }
  if (largest > LARGEST_USUAL_RADIUS) {
    warnings.push(
      `${describeAtom(molecule, radii.indexOf(largest))} has a radius of ${largest} Å, large for an atom`,
    );
  }
  if (largest < SMALLEST_USUAL_RADIUS)
    warnings.push(`the largest radius is ${largest}; lengths are read as Å, not nm`);
  else warnings.push(...unitWarnings(molecule));
  return warnings;
}

export interface AtomLabel {
  readonly name: string;
  readonly residueName: string;
  /** With the insertion code. */
  readonly residueNumber: string;
  readonly chain: string;
}

/** Gathers the labels of atoms, keeping each distinct text once. */
export class LabelList {
  readonly names: string[] = [];
  readonly residueNames: string[] = [];
  readonly residueNumbers: string[] = [];
  readonly chains: string[] = [];
  readonly #texts = new Map<string, string>();

  push({ name, residueName, residueNumber, chain }: AtomLabel): void {
    this.#append(this.names, name);
    this.#append(this.residueNames, residueName);
    this.#append(this.residueNumbers, residueNumber);
    this.#append(this.chains, chain);
  }

  #append(list: string[], text: string): void {
    const last = list[list.length - 1];
    const known = text === last ? last : this.#texts.get(text);
    if (known === undefined) this.#texts.set(text, text);
    list.push(known ?? text);
  }
}
