import { NITROGEN, OXYGEN, SELENIUM, SULPHUR, symbolOf } from '../core/elements.ts';
import { type Account, describeResidue, signed } from './account.ts';
import { Cells } from './cells.ts';
import { byElement, isMetal } from './covalent.ts';
import { ION_RADII } from './data/ions.ts';
import type { ForceFieldName } from './force-field-names.ts';
import type { Atom, Residue } from './graph.ts';
import { apart } from './space.ts';

/** e. Any other metal is taken as divalent, but for the lanthanides. */
const CHARGES = byElement({
  ...{ F: -1, Cl: -1, Br: -1, I: -1, Li: 1, Na: 1, K: 1, Rb: 1, Cs: 1, Ag: 1, Au: 1, Tl: 1 },
  ...{ Al: 3, Cr: 3, Ga: 3, In: 3, Y: 3, Ru: 3, Ir: 3, Os: 3 },
});
/** The PDB's names for the other oxidation states. */
const NAMED_CHARGES: Readonly<Record<string, number>> = {
  FE: 3,
  FE3: 3,
  CU1: 1,
  MN3: 3,
  '3CO': 3,
  '3NI': 3,
  AU3: 3,
  EU: 2,
  YB2: 2,
};
/** Å. CHARMM27's own. */
const CHARMM_RADII = byElement({
  Na: 1.36375,
  Mg: 1.185,
  K: 1.76375,
  Cs: 2.1,
  Ca: 1.367,
  Cl: 2.27,
  Zn: 1.09,
});
const RADII = byElement(ION_RADII);
const OTHER_RADIUS = 1.5;

const ALKALI = [3, 11, 19, 37, 55];
const ALKALINE_EARTH = [12, 20, 38, 56];
const DONORS = [NITROGEN, OXYGEN, SULPHUR, SELENIUM];
/** Å from a metal to an atom that holds it, and to one that has given up its proton for it; sulphur is larger. */
const CONTACT = 3;
const CLOSE_CONTACT = 2.55;
const SULPHUR_EXTRA = 0.35;
/** An alkali ion that touches fewer atoms than this is passing by. Any other metal is held by one. */
const ALKALI_CONTACTS = 3;

export function isIon({ atoms }: Residue): boolean {
  return atoms.length === 1 && (isMetal(atoms[0].element) || CHARGES.has(atoms[0].element));
}

/** e. */
export function ionCharge({ element, formalCharge, residue }: Atom): number {
  const isLanthanide = element >= 57 && element <= 71;
  return formalCharge || (NAMED_CHARGES[residue.name] ?? CHARGES.get(element) ?? (isLanthanide ? 3 : 2));
}

/** Å. */
export function ionRadius({ element }: Atom, field?: ForceFieldName): number {
  return (
    (field === 'charmm' ? CHARMM_RADII.get(element) : undefined) ?? Number(RADII.get(element) ?? OTHER_RADIUS)
  );
}

/** Marks the atoms that metals hold. @returns the ions that nothing holds */
export function coordinateMetals(residues: readonly Residue[], account: Account): Set<Residue> {
  const free = new Set(residues.filter(isIon));
  const metals = residues.flatMap(({ atoms }) => atoms.filter(({ element }) => isMetal(element)));
  if (metals.length === 0) return free;
  const donors = residues.flatMap(({ atoms, template }) =>
    template?.kind === 'water' ? [] : atoms.filter(({ element }) => DONORS.includes(element)),
  );
  const cells = new Cells(donors, CONTACT + SULPHUR_EXTRA);
  for (const metal of metals) {
    const reach = ({ position, element }: Atom): number =>
      apart(position, metal.position) - (element > OXYGEN ? SULPHUR_EXTRA : 0);
    const contacts = cells.near(metal.position).filter((atom) => reach(atom) < CONTACT);
    const isAlkali = ALKALI.includes(metal.element);
    if (contacts.length < (isAlkali ? ALKALI_CONTACTS : 1)) continue;
    free.delete(metal.residue);
    const isAcidic = !isAlkali && !ALKALINE_EARTH.includes(metal.element);
    for (const atom of contacts) {
      // Chlorophyll's magnesium displaces protons too, but only those of its own ring.
      if (reach(atom) < CLOSE_CONTACT && (isAcidic || atom.residue === metal.residue))
        atom.isCoordinated = true;
    }
    const holders = contacts.map(({ name, residue }) => `${name} of ${describeResidue(residue)}`);
    account.note(
      'metal',
      metal.residue,
      `${symbolOf(metal.element)} ${signed(ionCharge(metal))}, held by ${holders.join(', ')}`,
    );
  }
  return free;
}
