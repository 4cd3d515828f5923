import { counted, fixed, rounded } from '../../../core/text.ts';
import { SERIES_COLOURS } from '../../../formats/colours.ts';
import { describeFixed, siteLabel } from '../../solute/titration/sites.ts';
import type { LinkedPoint, TitratedSite } from '../../studies/titrate/findings.ts';
import type { TitrateResult } from '../../studies/titrate/titrate.ts';
import { columns, facts, section, table } from '../blocks.ts';
import { type Html, html } from '../html.ts';
import type { Page } from '../page.ts';
import { type Axis, linePlot, type Series } from '../plots.ts';
import {
  curveTable,
  describeAsymmetry,
  describeMethod,
  describeStates,
  modelErrorNote,
  pkaTable,
  protonationTable,
} from '../tables/titrate.ts';

const PH: Axis = { label: 'pH', domain: [0, 14], ticks: [0, 2, 4, 6, 8, 10, 12, 14] };
const PROTONATION: Axis = { label: 'protonation', domain: [0, 1] };

function curveOf({ curve }: TitrateResult, { protonation }: TitratedSite, name: string): Series {
  return { name, style: 'line', points: curve.map(({ ph }, at) => [ph, protonation[at]]) };
}

function sitePlots(result: TitrateResult): Html[] {
  const shiftOf = ({ pka, modelPka }: TitratedSite): number =>
    pka === null ? Number.MAX_VALUE : Math.abs(pka - modelPka);
  const shifted = result.sites.toSorted((a, b) => shiftOf(b) - shiftOf(a)).slice(0, SERIES_COLOURS.length);
  const family = ({ kind }: TitratedSite): string => FAMILIES[kind] ?? 'Lys, Arg, N-terminus';
  const plot = (title: string, series: Series[]): Html => linePlot({ title, x: PH, y: PROTONATION, series });
  return [
    plot(
      'All sites',
      result.sites.map((site) => curveOf(result, site, family(site))),
    ),
    plot(
      'The most shifted sites',
      shifted.map((site) => curveOf(result, site, siteLabel(site))),
    ),
  ];
}

const CARBOXYLS = 'Asp, Glu, C-terminus';
const FAMILIES: { readonly [kind: string]: string } = {
  ASP: CARBOXYLS,
  GLU: CARBOXYLS,
  CTR: CARBOXYLS,
  HIS: 'His',
  CYS: 'Cys',
  TYR: 'Tyr',
};

function linkedPlot(
  { units }: TitrateResult,
  title: string,
  caption: string,
  points: readonly LinkedPoint[],
): Html {
  const series: Series[] = [
    { name: title, style: 'line', points: points.map(({ ph, energy }) => [ph, energy]) },
  ];
  return linePlot({ title, caption, x: PH, y: { label: units.energy }, series });
}

export function titratePage(result: TitrateResult): Page {
  const { sites, curve, isoelectricPoint, folding, binding, parts, modelError, atPh } = result;
  const errors = sites.flatMap(({ error }) => error ?? []);
  const neutral =
    isoelectricPoint === null
      ? 'the net charge is never 0'
      : `the isoelectric point is ${fixed(isoelectricPoint, 1)}`;
  const charges: Series = {
    name: 'net charge',
    style: 'line',
    points: curve.map(({ ph, charge }) => [ph, charge]),
  };
  return {
    verdict: `With ${counted(sites.length, 'titratable site')}, ${neutral}`,
    cautions: modelError.applies ? [] : [modelErrorNote(result)],
    numbers: [
      { label: 'Isoelectric point', value: fixed(isoelectricPoint) },
      { label: 'Charge at pH 7', value: fixed(curve.find(({ ph }) => ph === 7)?.charge), unit: 'e' },
      errors.length > 0 && {
        label: 'Widest numerical bar',
        value: rounded(Math.max(...errors), 2),
        unit: 'pK units',
      },
      modelError.applies && {
        label: 'Error of the model',
        value: String(modelError.rms),
        unit: 'pK units rms',
      },
    ],
    sections: [
      section(
        'Curves',
        columns(
          linePlot({ title: 'Net charge', x: PH, y: { label: 'e' }, series: [charges] }),
          linkedPlot(
            result,
            'Folding',
            'The free energy of folding, less that at pH 7. Lower is more stable.',
            folding,
          ),
        ),
        binding &&
          columns(
            linkedPlot(
              result,
              'Binding',
              `The free energy of binding ${parts?.join(' to ')}, less that at pH 7.`,
              binding,
            ),
          ),
        columns(...sitePlots(result)),
      ),
      section(
        'Sites',
        table(...pkaTable(result)),
        facts([
          ['Accuracy', modelErrorNote(result)],
          ['Method', describeMethod(result)],
          ['Asymmetry', describeAsymmetry(result)],
          atPh && ['States', describeStates(atPh)],
          result.fixed.length > 0 && ['Not titrated', describeFixed(result.fixed)],
        ]),
      ),
      section(
        'The curves as numbers',
        html`<details><summary>Show the tables</summary>${table(...curveTable(result))}${table(...protonationTable(result))}</details>`,
      ),
    ],
  };
}
