// The π bonds of a residue that has no template: from the orders that a file gives, or else from its geometry.
import { CARBON, NITROGEN, OXYGEN, SELENIUM, SULPHUR } from '../../core/elements.ts';
import { byElement } from '../covalent.ts';
import { type Atom, degreeOf, isHeavy } from '../graph.ts';
import {
  CONJUGATED,
  DOUBLE,
  flatRingsOf,
  isFlat,
  isLinear,
  mostShortening,
  shortening,
  unsaturationOf,
} from './geometry.ts';
import { PiBonds } from './pi-bonds.ts';

const AROMATIC = 1.5;

/** The order of a bond: 1, 2, 3 or `AROMATIC`. */
export type Orders = (one: Atom, other: Atom) => number;

/** What is known of a residue's unsaturation before its π bonds are placed. */
interface Clues {
  /** The π bonds that an atom should have. */
  wants(atom: Atom): number;
  canPair(one: Atom, other: Atom): boolean;
}

/** The valence of an atom that is ringed by oxygens, by its number of bonds. */
const OXO_VALENCES = byElement<Readonly<Record<number, number>>>({
  ...{ S: { 3: 4, 4: 6 }, Se: { 3: 4, 4: 6 }, P: { 4: 5 }, As: { 4: 5 }, Cl: { 4: 7 } },
});
/** Å. A carbonyl bond that is shortened by less may be a phenol's. */
const SURE_CARBONYL = 0.15;

export const isChalcogen = ({ element }: Atom): boolean =>
  element === OXYGEN || element === SULPHUR || element === SELENIUM;
export const isTerminal = (atom: Atom): boolean => isChalcogen(atom) && degreeOf(atom) === 1;

/** Nitro, azide, sulphonyl and phosphoryl groups, which files draw in many ways, are told by their atoms alone. */
function placeFixedGroups(atoms: readonly Atom[], pi: PiBonds): Set<Atom> {
  const fixed = new Set<Atom>();
  for (const centre of atoms) {
    const degree = degreeOf(centre);
    const ends = centre.bonded
      .filter((atom) => isTerminal(atom) && centre.element !== CARBON)
      .sort(
        (one, other) =>
          other.formalCharge - one.formalCharge || shortening(centre, other) - shortening(centre, one),
      );
    const isNitro = centre.element === NITROGEN && degree === 3 && ends.length >= 2;
    const isAzide =
      isLinear(centre) && [centre, ...centre.bonded].every(({ element }) => element === NITROGEN);
    const count = isNitro ? 1 : (OXO_VALENCES.get(centre.element)?.[degree] ?? degree) - degree;
    const partners = isAzide ? centre.bonded : ends.slice(0, count);
    if (partners.length === 0) continue;
    for (const atom of [centre, ...(isAzide ? partners : ends)]) {
      fixed.add(atom);
      if (atom === centre || partners.includes(atom)) atom.formalCharge = 0;
      if (isAzide ? degreeOf(atom) === 1 : isNitro && atom !== centre && !partners.includes(atom))
        atom.formalCharge = -1;
    }
    for (const partner of partners) pi.add(centre, partner);
  }
  return fixed;
}

function cluesFromOrders(
  atoms: readonly Atom[],
  orders: Orders,
  fixed: ReadonlySet<Atom>,
  pi: PiBonds,
): Clues {
  const done = new Set(fixed);
  for (const atom of atoms) {
    if (done.has(atom)) continue;
    done.add(atom);
    for (const other of atom.bonded)
      for (let order = 2; order <= orders(atom, other) && !done.has(other); order++) pi.add(atom, other);
  }
  const canPair = (one: Atom, other: Atom): boolean => orders(one, other) === AROMATIC;
  const wants = (atom: Atom): number =>
    Number(
      atom.element === CARBON && degreeOf(atom) < 4 && atom.bonded.some((other) => canPair(atom, other)),
    );
  return { wants, canPair };
}

/** Acids are common and often badly modelled, and gem-diols are rare. So only a clear tetrahedron is taken for one. */
function isCarboxyl(carbon: Atom | undefined): boolean {
  if (carbon?.element !== CARBON || carbon.bonded.length !== 3) return false;
  const oxygens = carbon.bonded.filter((atom) => atom.element === OXYGEN && isTerminal(atom));
  return (
    oxygens.length >= 2 &&
    (isFlat(carbon) || oxygens.some((oxygen) => shortening(carbon, oxygen) > 1.5 * CONJUGATED))
  );
}

function cluesFromGeometry(atoms: readonly Atom[], hasHydrogens: boolean): Clues {
  const wantedBy = (atom: Atom): number => {
    if (atom.element === CARBON) return isCarboxyl(atom) ? 1 : unsaturationOf(atom);
    if (atom.element === NITROGEN)
      return degreeOf(atom) === 1 && atom.bonded.some(isLinear) && mostShortening(atom) > 2 * DOUBLE ? 2 : 0;
    return Number(isTerminal(atom) && (mostShortening(atom) > DOUBLE || isCarboxyl(atom.bonded[0])));
  };
  const wanted = new Map(atoms.map((atom) => [atom, wantedBy(atom)]));
  const sharesRing = (one: Atom, other: Atom): boolean =>
    flatRingsOf(one).some((ring) => ring.includes(other));
  return {
    wants: (atom) => wanted.get(atom) ?? 0,
    canPair: (one, other) =>
      hasHydrogens ||
      shortening(one, other) > CONJUGATED ||
      isCarboxyl(one) ||
      isCarboxyl(other) ||
      sharesRing(one, other),
  };
}

/** @param hasHydrogens whether the residue has all of its hydrogens */
export function findPiBonds(
  atoms: readonly Atom[],
  orders: Orders | undefined,
  hasHydrogens: boolean,
): PiBonds {
  const pi = new PiBonds();
  const fixed = placeFixedGroups(atoms, pi);
  const { wants, canPair } = orders
    ? cluesFromOrders(atoms, orders, fixed, pi)
    : cluesFromGeometry(atoms, hasHydrogens);
  const likelihood = (one: Atom, other: Atom): number =>
    shortening(one, other) + (isTerminal(one) || isTerminal(other) ? DOUBLE : 0);
  const pairable = new Map(
    atoms.map((atom) => {
      const others = atom.bonded.filter(
        (other) =>
          isHeavy(other) &&
          other.residue === atom.residue &&
          !fixed.has(other) &&
          !fixed.has(atom) &&
          canPair(atom, other),
      );
      return [atom, others.sort((one, other) => likelihood(atom, other) - likelihood(atom, one))];
    }),
  );
  const partners = (atom: Atom): readonly Atom[] => pairable.get(atom) ?? [];
  const lacks = (atom: Atom): boolean => pi.count(atom) < wants(atom);
  const room = (atom: Atom): number =>
    (atom.element === NITROGEN ? 3 : isChalcogen(atom) ? 2 : 0) +
    Math.min(0, atom.formalCharge) -
    degreeOf(atom) -
    pi.count(atom);
  const isImine = (atom: Atom): boolean =>
    atom.element === NITROGEN && degreeOf(atom) === 2 && room(atom) > 0;
  const canBeCation = (atom: Atom): boolean =>
    room(atom) === 0 &&
    atom.element === NITROGEN &&
    (atom.bonded.length === 3 ? isFlat(atom) : isLinear(atom));

  // Carbonyls and nitriles first. Then each carbon that is left takes the cheapest partner that it can reach.
  for (const atom of atoms) {
    const [carbon] = partners(atom);
    while (atom.element !== CARBON && carbon && lacks(atom) && lacks(carbon)) pi.add(atom, carbon);
  }
  const tiers = [
    { accepts: (atom: Atom) => atom.element === CARBON && lacks(atom) },
    { accepts: isImine },
    { accepts: (atom: Atom) => room(atom) > 0 },
    {
      accepts: () => false,
      yields: (atom: Atom) => !orders && isTerminal(atom) && mostShortening(atom) < SURE_CARBONYL,
    },
    { accepts: canBeCation },
  ];
  for (const tier of tiers) {
    for (const atom of atoms)
      while (atom.element === CARBON && lacks(atom) && pi.augment(atom, { partners, ...tier })) {}
  }

  // Nitrogens that would else stand in pairs as NH: those of pyrazine, an azo group, an oxadiazole, or half a porphyrin's.
  const isAmide = (atom: Atom): boolean => atom.bonded.some((other) => pi.of(other).some(isTerminal));
  const seemsUnsaturated = (atom: Atom): boolean =>
    hasHydrogens || flatRingsOf(atom).length > 0 || mostShortening(atom) > 1.2 * DOUBLE;
  const isPyrrolic = (atom: Atom): boolean =>
    !hasHydrogens &&
    flatRingsOf(atom).some(
      (ring) => ring.length === 5 && ring.every((other) => other === atom || other.element === CARBON),
    );
  const search = {
    partners,
    accepts: (atom: Atom) =>
      room(atom) > 0 && seemsUnsaturated(atom) && (isImine(atom) || atom.bonded[0].element === NITROGEN),
  };
  const held = atoms.filter((atom) => atom.isCoordinated && isImine(atom));
  if (held.length === 4) pi.augment(held[0], search);
  for (const atom of atoms) {
    if (isImine(atom) && seemsUnsaturated(atom) && !isAmide(atom) && !isPyrrolic(atom) && !atom.isCoordinated)
      pi.augment(atom, search);
  }
  return pi;
}
