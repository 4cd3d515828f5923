// The formal charges, shapes and hydrogens of a residue that has no template.
import { CARBON, NITROGEN, OXYGEN, PHOSPHORUS, symbolOf } from '../../core/elements.ts';
import { byElement, isMetal } from '../covalent.ts';
import { type Atom, degreeOf, hasCarbonHydrogens, isHeavy, type Residue, type Shape } from '../graph.ts';
import { addHydrogens } from '../hydrogens.ts';
import { ionCharge, isIon } from '../ions.ts';
import { ionise } from './ionise.ts';
import { findPiBonds, isChalcogen, type Orders } from './orders.ts';
import type { PiBonds } from './pi-bonds.ts';

const BORON = 5;
const VALENCES = byElement({
  B: 3,
  C: 4,
  N: 3,
  O: 2,
  F: 1,
  Si: 4,
  P: 3,
  S: 2,
  Cl: 1,
  As: 3,
  Se: 2,
  Br: 1,
  Te: 2,
  I: 1,
});

export interface Knowledge {
  readonly orders?: Orders;
  /** Whether the file gives every formal charge, so that no group is to be ionised. */
  readonly hasFormalCharges?: boolean;
}

/** How many bonds an atom is short of its valence, at its formal charge. */
function deficitOf(atom: Atom, pi: PiBonds): number {
  const { element, formalCharge } = atom;
  const valence = VALENCES.get(element);
  if (valence === undefined) return 0;
  const gained =
    element === CARBON ? -Math.abs(formalCharge) : element === BORON ? -formalCharge : formalCharge;
  return valence + gained - degreeOf(atom) - pi.count(atom);
}

function shapeOf(atom: Atom, pi: PiBonds): Shape {
  const { element, bonded } = atom;
  if (element === BORON) return atom.formalCharge < 0 ? 4 : 3;
  if (element > OXYGEN || degreeOf(atom) >= 4) return 4;
  if (pi.count(atom) > 0) return pi.count(atom) > 1 ? 2 : 3;
  const isConjugated =
    atom.isOpen ||
    bonded.some(
      (other) =>
        other.element <= NITROGEN &&
        (pi.count(other) > 0 || (other.residue !== atom.residue && other.shape === 3)),
    );
  return element !== CARBON && atom.formalCharge <= 0 && isConjugated ? 3 : 4;
}

/** An alkoxide or an amide ion would not last in water, so the file has just left that hydrogen out. */
function canBeAnion(atom: Atom, pi: PiBonds): boolean {
  if (atom.element === CARBON || atom.element === PHOSPHORUS) return false;
  return (
    atom.element > OXYGEN ||
    atom.bonded.some((other) => pi.count(other) > 0 || (isHeavy(other) && other.element !== CARBON))
  );
}

/** Names for new hydrogens: after their atom if that is free, and else by number. */
export function hydrogenNamer({ atoms }: Residue): (atom: Atom, count: number) => string[] {
  const used = new Set(atoms.map(({ name }) => name));
  let serial = 0;
  return (atom, count) =>
    Array.from({ length: count }, (_, at) => {
      let name = `H${atom.element === CARBON ? atom.name.slice(1) : atom.name === 'N' ? '' : atom.name}${count > 1 ? at + 1 : ''}`;
      if (name.length > 4) name = `H${++serial}`;
      while (used.has(name)) name = `H${++serial}`;
      used.add(name);
      return name;
    });
}

/** Gives the atoms their formal charges and shapes, and builds the hydrogens that they then lack. */
export function perceive(residue: Residue, { orders, hasFormalCharges = false }: Knowledge = {}): void {
  const atoms = residue.atoms.filter(isHeavy);
  const isComplete = hasCarbonHydrogens(residue);
  const pi = findPiBonds(atoms, orders, isComplete);
  for (const atom of atoms) {
    const deficit = deficitOf(atom, pi);
    if (isMetal(atom.element) || isIon(residue)) atom.formalCharge = ionCharge(atom);
    else if (deficit < 0 && deficit % 2 !== 0 && atom.element !== CARBON)
      atom.formalCharge += atom.element === BORON ? -1 : 1;
    else if (
      deficit > 0 &&
      isComplete &&
      !hasFormalCharges &&
      canBeAnion(atom, pi) &&
      (isChalcogen(atom) || deficit === 1)
    )
      atom.formalCharge -= 1;
  }
  if (!isComplete && !hasFormalCharges) ionise(atoms, pi, (atom) => deficitOf(atom, pi));
  const namer = hydrogenNamer(residue);
  const plans = atoms.map((atom) => ({
    atom,
    shape: shapeOf(atom, pi),
    count: Math.max(0, deficitOf(atom, pi)),
  }));
  for (const { atom, shape, count } of plans) {
    atom.shape = shape;
    atom.doubled = pi.of(atom);
    addHydrogens(atom, namer(atom, count));
  }
}

/** In Hill's order: "C20H20N8O5". */
export function formulaOf(atoms: readonly { readonly element: number }[]): string {
  const counts = new Map<string, number>();
  for (const { element } of atoms) counts.set(symbolOf(element), (counts.get(symbolOf(element)) ?? 0) + 1);
  const rank = (symbol: string): string => (counts.has('C') && /^[CH]$/.test(symbol) ? ` ${symbol}` : symbol);
  const sorted = [...counts].sort(([one], [other]) => (rank(one) < rank(other) ? -1 : 1));
  return sorted.map(([symbol, count]) => symbol + (count > 1 ? count : '')).join('');
}
