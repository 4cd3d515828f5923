// The groups that can take or give a proton, and their states.

export type SiteKind = 'ASP' | 'GLU' | 'HIS' | 'CYS' | 'TYR' | 'LYS' | 'ARG' | 'NTR' | 'CTR';

/** A state that the caller asks for. */
export interface SiteState {
  readonly chain: string;
  readonly number: string;
  readonly kind: SiteKind;
  readonly protonated: boolean;
  /** The atom that holds the proton of a neutral histidine or carboxyl. Default: by the hydrogen bonds. */
  readonly proton?: string;
}

export interface State {
  /** Its key in the force fields' tables, or the prefix of a chain's end. */
  readonly form: string;
  /** e. */
  readonly charge: number;
  /** The hydrogens of each of the site's heavy atoms. */
  readonly protons: Readonly<Record<string, readonly string[]>>;
  /** The atoms of a tautomer that the tables have under other names. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** For a form that no table has: two others, which differ as it does from the standard one. */
  readonly analogy?: readonly [from: string, to: string];
  /** Residue names that mean it. */
  readonly names?: RegExp;
}

export interface ProtonationSite {
  readonly kind: SiteKind | 'phosphate';
  readonly isTerminus?: boolean;
  /** The standard one first. */
  readonly states: readonly State[];
}

/** @param protons the hydrogen that each of the like oxygens may have; the tables have the first */
function acid(
  [anion, neutral]: readonly string[],
  charge: number,
  protons: Record<string, string>,
  names?: RegExp,
): State[] {
  const none = Object.fromEntries(Object.keys(protons).map((oxygen) => [oxygen, []]));
  const [[tabulated, itsProton]] = Object.entries(protons);
  const tautomers = Object.entries(protons).map(([oxygen, proton]) => ({
    form: neutral,
    charge: charge + 1,
    protons: { ...none, [oxygen]: [proton] },
    aliases: { [oxygen]: tabulated, [tabulated]: oxygen, [proton]: itsProton },
    names,
  }));
  return [{ form: anion, charge, protons: none }, ...tautomers];
}

function pair(
  forms: readonly string[],
  charge: number,
  atom: string,
  both: readonly string[][],
  names?: RegExp,
): State[] {
  return [
    { form: forms[0], charge, protons: { [atom]: both[0] } },
    { form: forms[1], charge: charge - 1, protons: { [atom]: both[1] }, names },
  ];
}

const phosphate = (...forms: string[]): ProtonationSite => ({
  kind: 'phosphate',
  states: acid(forms, -2, { O1P: 'H1P', O2P: 'H2P', O3P: 'H3P' }, /^[STY]1P$/),
});

const IMIDAZOLE: readonly State[] = [
  { form: 'HIS', charge: 0, protons: { ND1: [], NE2: ['HE2'] }, names: /^[NC]?(?:H[IS]E|HIS[BE])$/ },
  { form: 'HID', charge: 0, protons: { ND1: ['HD1'], NE2: [] }, names: /^[NC]?(?:H[IS]D|HIS[AD])$/ },
  { form: 'HIP', charge: 1, protons: { ND1: ['HD1'], NE2: ['HE2'] }, names: /^[NC]?(?:H[IS]P|HIS[H+])$/ },
];

/** Between two metals, as in superoxide dismutase, it can lose both protons. */
export const BRIDGING_HISTIDINE: ProtonationSite = {
  kind: 'HIS',
  states: [...IMIDAZOLE, { form: 'HIM', charge: -1, protons: { ND1: [], NE2: [] }, analogy: ['HIP', 'HID'] }],
};

export const SIDE_CHAINS: Readonly<Record<string, ProtonationSite | undefined>> = {
  ASP: {
    kind: 'ASP',
    states: acid(['ASP', 'ASH'], -1, { OD2: 'HD2', OD1: 'HD1' }, /^[NC]?(?:ASH|ASP[HP])$/),
  },
  GLU: {
    kind: 'GLU',
    states: acid(['GLU', 'GLH'], -1, { OE2: 'HE2', OE1: 'HE1' }, /^[NC]?(?:GLH|GLU[HP])$/),
  },
  HIS: { kind: 'HIS', states: IMIDAZOLE },
  CYS: { kind: 'CYS', states: pair(['CYS', 'CYM'], 0, 'SG', [['HG'], []], /^[NC]?CYM$/) },
  TYR: { kind: 'TYR', states: pair(['TYR', 'TYM'], 0, 'OH', [['HH'], []], /^TYM$/) },
  LYS: {
    kind: 'LYS',
    states: pair(
      ['LYS', 'LYN'],
      1,
      'NZ',
      [
        ['HZ1', 'HZ2', 'HZ3'],
        ['HZ2', 'HZ3'],
      ],
      /^(?:LYN|LSN|LYSN)$/,
    ),
  },
  ARG: { kind: 'ARG', states: pair(['ARG', 'AR0'], 1, 'NE', [['HE'], []], /^(?:AR[N0]|ARGN)$/) },
  SEP: phosphate('SEP', 'S1P'),
  TPO: phosphate('TPO', 'T1P'),
  PTR: phosphate('PTR', 'Y1P'),
};

/** A group with one state only. */
const fixed = (kind: ProtonationSite['kind'], form: string, protons: State['protons']): ProtonationSite => ({
  kind,
  isTerminus: form.endsWith('-'),
  states: [{ form, charge: 0, protons }],
});

export const BRIDGED_CYSTEINE = fixed('CYS', 'CYX', { SG: [] });
export const FIVE_PRIME = fixed('NTR', '5-', { "O5'": ["HO5'"] });
export const THREE_PRIME = fixed('CTR', '3-', { "O3'": ["HO3'"] });

const terminus = (kind: ProtonationSite['kind'], states: State[]): ProtonationSite => ({
  kind,
  isTerminus: true,
  states,
});

export const AMINE_END = terminus(
  'NTR',
  pair(['N-', 'N0-'], 1, 'N', [
    ['H', 'H2', 'H3'],
    ['H', 'H2'],
  ]),
);
export const PROLINE_END = terminus('NTR', pair(['N-', 'N0-'], 1, 'N', [['H', 'H2'], ['H']]));
export const CARBOXYL_END = terminus('CTR', acid(['C-', 'C0-'], -1, { OXT: 'HXT', O: 'HO' }));
export const PHOSPHATE_END = terminus(
  'phosphate',
  acid(['5P-', '5PH-'], -2, { OP3: 'HOP3', OP2: 'HOP2', OP1: 'HOP1' }),
);
