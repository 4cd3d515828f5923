// What is read from the curves, as the result has it.
import type { ModelPkas } from '../../../physics/titration/constants.ts';
import {
  type Curve,
  isoelectricPointOf,
  linkedEnergies,
  loneCurve,
  midpointOf,
  PHS,
  stepsOf,
  type TitrationStep,
} from '../../../physics/titration/curves.ts';
import { siteLabel } from '../../solute/titration/sites.ts';
import type { Asymmetry } from '../../solute/titration/system.ts';
import { pkaSpread, type Sample, type SiteName, type SiteSample } from './sample.ts';

export interface TitratedSite extends SiteName {
  /** Where it holds its proton half of the time; null outside −5 to 20. */
  readonly pka: number | null;
  /** A 95% bound on the numerical error of `pka`; null at one given spacing. The model's own is `modelError`. */
  readonly error: number | null;
  /** The side of that range on which a null `pka` lies. */
  readonly outOfRange?: 'below' | 'above';
  /** Where it gives up its proton in two steps. `pka` then lies between them, and is not held to the tolerance. */
  readonly steps?: readonly [TitrationStep, TitrationStep];
  /** Hill's coefficient at `pka`. */
  readonly hill: number | null;
  readonly modelPka: number;
  /** With every other site neutral. */
  readonly intrinsicPka: number;
  /** They add up to `pka` less `modelPka`. */
  readonly shift: {
    readonly desolvation: number;
    readonly background: number;
    readonly otherSites: number | null;
  };
  /** With `frames`: the standard deviation of their own pKa values. */
  readonly spread?: number;
  /** With `chains`: in its part alone. */
  readonly unboundPka?: number | null;
  /** The probability that it holds its proton, at each pH of `curve`. */
  readonly protonation: readonly number[];
}

export interface LinkedPoint {
  readonly ph: number;
  /** Less that at pH 7. */
  readonly energy: number;
  /** How many are taken up. */
  readonly protons: number;
}

export interface TitrationFindings {
  readonly sites: readonly TitratedSite[];
  /** The net charge, e, from pH 0 to 14. */
  readonly curve: readonly { readonly ph: number; readonly charge: number }[];
  /** Null if the net charge is never 0. */
  readonly isoelectricPoint: number | null;
  /** From a chain whose sites titrate as in short peptides. */
  readonly folding: readonly LinkedPoint[];
  /** From the parts of `chains`. */
  readonly binding?: readonly LinkedPoint[];
  /** Of the sites' interactions, pK units: the true ones are symmetric. */
  readonly asymmetry: Asymmetry;
}

const SHOWN = [...PHS.keys()].filter((at) => PHS[at] >= 0 && PHS[at] <= 14);

function siteOf(site: SiteSample, modelPka: number, unbound: SiteSample | undefined): TitratedSite {
  const { chain, number, residue, kind, curve, intrinsic, desolvated } = site;
  const midpoint = midpointOf(curve);
  const side = curve[0] < 0.5 ? 'below' : 'above';
  return {
    chain,
    number,
    residue,
    kind,
    pka: midpoint?.pka ?? null,
    error: midpoint ? site.error : null,
    outOfRange: midpoint ? undefined : side,
    steps: stepsOf(curve),
    hill: midpoint?.hill ?? null,
    modelPka,
    intrinsicPka: intrinsic,
    shift: {
      desolvation: desolvated - modelPka,
      background: intrinsic - desolvated,
      otherSites: midpoint ? midpoint.pka - intrinsic : null,
    },
    spread: pkaSpread(site),
    unboundPka: unbound && (midpointOf(unbound.curve)?.pka ?? null),
    protonation: SHOWN.map((at) => curve[at]),
  };
}

/** What the first curves hold more than the second. */
function excess(gained: readonly Curve[], lost: readonly Curve[]): Curve {
  const sum = (curves: readonly Curve[], at: number): number =>
    curves.reduce((total, curve) => total + curve[at], 0);
  return PHS.map((_, at) => sum(gained, at) - sum(lost, at));
}

/** @param thermalEnergy in the result's unit */
export function titrationFindings(
  [whole, ...parts]: readonly Sample[],
  modelPkas: ModelPkas,
  thermalEnergy: number,
): TitrationFindings {
  const linked = (uptake: Curve): LinkedPoint[] => {
    const energies = linkedEnergies(uptake);
    return SHOWN.map((at) => ({ ph: PHS[at], energy: thermalEnergy * energies[at], protons: uptake[at] }));
  };
  const unbound = new Map(parts.flatMap(({ sites }) => sites.map((site) => [siteLabel(site), site])));
  // The same model compounds as in the folded state, so that a site with no shift adds nothing.
  const unfolded = whole.sites.map(({ kind }) => loneCurve(modelPkas[kind]));
  return {
    sites: whole.sites.map((site) => siteOf(site, modelPkas[site.kind], unbound.get(siteLabel(site)))),
    curve: SHOWN.map((at) => ({ ph: PHS[at], charge: whole.charges[at] })),
    isoelectricPoint: isoelectricPointOf(whole.charges) ?? null,
    folding: linked(
      excess(
        whole.sites.map(({ curve }) => curve),
        unfolded,
      ),
    ),
    binding:
      parts.length > 0
        ? linked(
            excess(
              [whole.charges],
              parts.map(({ charges }) => charges),
            ),
          )
        : undefined,
    asymmetry: whole.asymmetry,
  };
}
