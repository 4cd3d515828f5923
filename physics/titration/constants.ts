import type { SiteKind } from '../../chemistry/residues/protonation.ts';

export type ModelPkas = { readonly [Kind in SiteKind]: number };

/** In alanine pentapeptides (Thurlkill et al. 2006), and of free arginine (Fitch et al. 2015). */
const PEPTIDE_PKAS: ModelPkas = {
  ASP: 3.67,
  GLU: 4.25,
  HIS: 6.54,
  CYS: 8.55,
  TYR: 9.84,
  LYS: 10.4,
  ARG: 13.8,
  NTR: 8.0,
  CTR: 3.67,
};

/** The share of a free, neutral histidine that has its proton on Nε (Tanokura 1983). */
export const HIE_SHARE = 0.8;

/** The kinds that share a fitted offset. The others have too few measured values, and keep the peptide's pKa. */
export const FITTED_KINDS = {
  carboxyl: ['ASP', 'GLU', 'CTR'],
  histidine: ['HIS'],
  tyrosine: ['TYR'],
  lysine: ['LYS'],
} as const;

export type Offsets = { readonly [Group in keyof typeof FITTED_KINDS]: number };

/** What `npm run calibrate-pka` fits, and how far from experiment it is with each protein left out in turn. */
export const CALIBRATION = {
  epsIn: 40,
  offsets: { carboxyl: 0.64, histidine: 0.1, tyrosine: 1.17, lysine: -0.21 } satisfies Offsets,
  /** pK units: over all measured values, and over those that are shifted by more than 1. */
  error: { rms: 0.71, shifted: 0.98 },
};

/** The pKa that each kind of site has in its model compound. */
export function modelPkasWith(offsets: Offsets = CALIBRATION.offsets): ModelPkas {
  const pkas = { ...PEPTIDE_PKAS };
  for (const [group, kinds] of Object.entries(FITTED_KINDS))
    for (const kind of kinds) pkas[kind] = Number((pkas[kind] + offsets[group as keyof Offsets]).toFixed(6));
  return pkas;
}
