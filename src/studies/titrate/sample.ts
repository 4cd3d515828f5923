// What one structure's titration gives, in a form that can be averaged over an ensemble.

import type { SiteKind } from '../../../chemistry/residues/protonation.ts';
import type { Titratable } from '../../../chemistry/titration/sites.ts';
import { meanOf, plus } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { netCharge } from '../../../core/molecule.ts';
import { type Curve, PHS } from '../../../physics/titration/curves.ts';
import { groupedOf } from '../../solute/titration/groups.ts';
import { siteLabel } from '../../solute/titration/sites.ts';
import type { SolvedTitration } from '../../solute/titration/solve.ts';
import { type Asymmetry, asymmetryOf, lonePka } from '../../solute/titration/system.ts';
import { statisticsOf } from '../shared/statistics.ts';

export interface SiteName {
  readonly chain: string;
  /** As written, with the insertion code. */
  readonly number: string;
  readonly residue: string;
  readonly kind: SiteKind;
}

export interface SiteSample extends SiteName {
  readonly curve: Curve;
  readonly error: number | null;
  /** The pKa with every other site neutral, and the same without the background's charges. */
  readonly intrinsic: number;
  readonly desolvated: number;
  /** One for each structure in which it is within range. */
  readonly pkas: readonly number[];
}

export interface Sample {
  readonly sites: readonly SiteSample[];
  /** The net charge, e. */
  readonly charges: Curve;
  readonly asymmetry: Asymmetry;
}

export function sampleOf(
  found: Titratable,
  { system, energies, sites }: SolvedTitration,
  thermalEnergy: number,
): Sample {
  const unscreened = plus(system.energies, -1 / thermalEnergy, energies.background);
  const neutral = netCharge(groupedOf(found).molecule);
  const bare = found.sites.reduce(
    (sum, { states: [{ charge, protons }] }) => sum + charge - protons,
    neutral,
  );
  return {
    sites: found.sites.map(({ chain, number, residue, kind }, site) => ({
      chain,
      number,
      residue,
      kind,
      curve: sites[site].curve,
      error: sites[site].error,
      intrinsic: lonePka(system, system.energies, site),
      desolvated: lonePka(system, unscreened, site),
      pkas: [sites[site].midpoint?.pka ?? []].flat(),
    })),
    charges: PHS.map((_, at) => sites.reduce((sum, { curve }) => sum + curve[at], bare)),
    asymmetry: asymmetryOf(found.sites, energies, thermalEnergy),
  };
}

function meanCurve(curves: readonly Curve[]): Curve {
  return PHS.map((_, at) => meanOf(curves.map((curve) => curve[at])));
}

/** Refuses a frame that cannot be averaged with the first. */
export function requireSameSites(first: Sample, other: Sample): void {
  const [before, now] = [first, other].map(({ sites }) => sites.map(siteLabel));
  const odd = before.find((label, at) => now[at] !== label) ?? now[before.length];
  if (odd)
    throw new InputError(
      `its titratable sites differ from the first frame's, from ${odd} on; choose frames that agree with --frames`,
    );
}

/** The curves are averaged, and not their midpoints (van Vlijmen, Schaefer and Karplus 1998). */
export function meanSample(samples: readonly Sample[]): Sample {
  const sites = samples[0].sites.map((site, at) => {
    const all = samples.map((sample) => sample.sites[at]);
    const errors = all.flatMap(({ error }) => error ?? []);
    return {
      ...site,
      curve: meanCurve(all.map(({ curve }) => curve)),
      error: errors.length > 0 ? meanOf(errors) : null,
      intrinsic: meanOf(all.map(({ intrinsic }) => intrinsic)),
      desolvated: meanOf(all.map(({ desolvated }) => desolvated)),
      pkas: all.flatMap(({ pkas }) => pkas),
    };
  });
  const asymmetry = {
    rms: Math.sqrt(meanOf(samples.map((sample) => sample.asymmetry.rms ** 2))),
    max: samples.reduce((most, sample) => Math.max(most, sample.asymmetry.max), 0),
  };
  return { sites, charges: meanCurve(samples.map(({ charges }) => charges)), asymmetry };
}

/** The standard deviation of a site's pKa over the frames. */
export function pkaSpread({ pkas }: SiteSample): number | undefined {
  return pkas.length > 1 ? (statisticsOf(pkas).standardDeviation ?? undefined) : undefined;
}
