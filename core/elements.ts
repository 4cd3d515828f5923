import { type Molecule, residuesOf } from './molecule.ts';

const SYMBOLS =
  ` H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os
Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu`.split(/\s/);
const NUMBERS = new Map(SYMBOLS.map((symbol, number) => [symbol.toUpperCase(), number]));
NUMBERS.set('D', 1).set('T', 1);

export const HYDROGEN = 1;
export const CARBON = 6;
export const NITROGEN = 7;
export const OXYGEN = 8;
export const PHOSPHORUS = 15;
export const SULPHUR = 16;
export const SELENIUM = 34;

/** What CHARMM calls ions. */
const ION_NAMES: Readonly<Record<string, string>> = {
  SOD: 'NA',
  POT: 'K',
  CLA: 'CL',
  CAL: 'CA',
  CES: 'CS',
  LIT: 'LI',
  RUB: 'RB',
  BAR: 'BA',
  IOD: 'I',
};
/** Lone pairs, the charge sites of water models, NMR's pseudo-atoms and Rosetta's virtual atoms. */
const PSEUDO_ATOM = /^(?:LP|EP|MW|DUM|Q|V\d|NV$|CAV$|OM$)/;
/** Within a molecule, CA, CD, HG, NA and the like are carbon, hydrogen and nitrogen. These are not. */
const TWO_LETTERS = /^(?:CL|BR|SE|SI|FE|ZN|MG|MN|CU|MO|AL|AS|PT|RU)(?![A-Z]{2})/;

/** The atomic number of a symbol in either letter case, or 0. Deuterium is hydrogen. */
export const elementOf = (symbol: string): number => NUMBERS.get(symbol.toUpperCase()) ?? 0;

export const symbolOf = (element: number): string => SYMBOLS[element] ?? '';

/**
 * The atomic number that an atom's name stands for, or 0.
 * @param isAlone whether it is the only atom of its residue, as an ion is
 */
export function elementFromName(name: string, residueName: string, isAlone: boolean): number {
  const capitals = name.toUpperCase().replace(/^\d+/, '');
  if (isAlone) {
    const [letters, residue] = [capitals, residueName.toUpperCase()].map((text) =>
      text.replace(/[^A-Z]/g, ''),
    );
    const isIon = letters === residue || letters in ION_NAMES || residue in ION_NAMES || residue === 'ION';
    const ion = isIon || /[+-]/.test(name + residueName) ? elementOf(ION_NAMES[letters] ?? letters) : 0;
    if (ion) return ion;
  }
  if (PSEUDO_ATOM.test(capitals)) return 0;
  return elementOf(TWO_LETTERS.exec(capitals)?.[0] ?? capitals.charAt(0));
}

/** A molecule's own elements, or else those that its names stand for. */
export function elementsOf(molecule: Molecule): Uint8Array {
  if (molecule.elements) return molecule.elements;
  const elements = new Uint8Array(molecule.atomCount);
  for (const { name, first, end } of residuesOf(molecule)) {
    for (let atom = first; atom < end; atom++)
      elements[atom] = elementFromName(molecule.labels?.names[atom] ?? '', name, end - first === 1);
  }
  return elements;
}
