import { cell, counted, fixed, rounded, type Table } from '../../../core/text.ts';
import { CALIBRATION } from '../../../physics/titration/constants.ts';
import { PH_RANGE } from '../../../physics/titration/curves.ts';
import { alternatives } from '../../options/kinds.ts';
import { siteLabel } from '../../solute/titration/sites.ts';
import type { TitratedSite } from '../../studies/titrate/findings.ts';
import type { AtPh } from '../../studies/titrate/states.ts';
import type { TitrateResult } from '../../studies/titrate/titrate.ts';

function noteOn({ outOfRange, steps }: TitratedSite): string {
  if (outOfRange) return `${outOfRange} ${PH_RANGE[outOfRange === 'below' ? 0 : 1]}`;
  return steps ? `two steps, at ${steps.map(({ pka }) => fixed(pka, 1)).join(' and ')}` : '';
}

export function pkaTable({ sites, frames, parts }: TitrateResult): Table {
  const hasNotes = sites.some(noteOn);
  const header = [
    'site',
    hasNotes && 'note',
    'pKa',
    '± (95%)',
    frames && 'spread',
    parts && 'unbound',
    'model',
    'desolvation',
    'background',
    'other sites',
  ];
  const rows = sites.map((site) => {
    const { pka, error, spread, unboundPka, modelPka, shift } = site;
    const numbers = [
      pka,
      error,
      ...(frames ? [spread] : []),
      ...(parts ? [unboundPka] : []),
      modelPka,
      shift.desolvation,
      shift.background,
      shift.otherSites,
    ];
    return [siteLabel(site), ...(hasNotes ? [noteOn(site)] : []), ...numbers.map((value) => cell(value))];
  });
  return [header.filter((name) => typeof name === 'string'), rows, hasNotes ? 2 : 1, 'pKa values'];
}

/** @param every the step in pH between rows; default: all */
export function curveTable({ curve, folding, binding, units }: TitrateResult, every?: number): Table {
  const rows = curve.flatMap(({ ph, charge }, at) => {
    const numbers = [charge, folding[at].energy, ...(binding ? [binding[at].energy] : [])];
    return every && ph % every !== 0 ? [] : [[cell(ph, rounded, 4), ...numbers.map((value) => cell(value))]];
  });
  const energies = ['folding', ...(binding ? ['binding'] : [])].map((name) => `${name} (${units.energy})`);
  return [['pH', 'charge (e)', ...energies], rows, 0, 'Against pH'];
}

export function protonationTable({ curve, sites }: TitrateResult): Table {
  const rows = curve.map(({ ph }, at) => [
    cell(ph, rounded, 4),
    ...sites.map(({ protonation }) => cell(protonation[at])),
  ]);
  return [['pH', ...sites.map(siteLabel)], rows, 0, 'Protonation'];
}

/** "32 sites by Monte Carlo, bem at 1.1 and 0.85 Å". */
export function describeMethod({ sites, sampling, solver, solves, frames }: TitrateResult): string {
  const spacings = alternatives(
    solves.map(({ spacing }) => String(spacing)),
    'and',
  );
  const ensemble = frames ? ` in ${counted(frames.length, 'frame')}` : '';
  return `${counted(sites.length, 'site')}${ensemble} by ${sampling === 'exact' ? 'exact sums' : 'Monte Carlo'}, ${solver} at ${spacings} Å`;
}

/** "at pH 5 the net charge is 10 e; 1 site left its standard state: GLU 35 gained a proton". */
export function describeStates({ ph, netCharge, changed }: AtPh): string {
  const opening = `at pH ${ph} the net charge is ${Number(fixed(netCharge))} e`;
  if (changed.length === 0) return `${opening}, with every site in its standard state`;
  const sites = changed.map((site) => `${siteLabel(site)} ${site.protonated ? 'gained' : 'lost'} a proton`);
  return `${opening}; ${counted(changed.length, 'site left its', 'sites left their')} standard state: ${sites.join(', ')}`;
}

export function describeAsymmetry({ asymmetry: { rms, max } }: TitrateResult): string {
  return `${rounded(rms, 2)} pK units rms, ${rounded(max, 2)} at most`;
}

/** In a sentence without a full stop. */
export function modelErrorNote({ modelError: { rms, shifted, applies } }: TitrateResult): string {
  const measured = `differs from experiment by ${rms} pK units rms, and by ${shifted} where a pKa is shifted by more than 1`;
  const calibrated = `ε ${CALIBRATION.epsIn} and PARSE's charges and radii`;
  return applies
    ? `The bars are numerical only: the model ${measured}`
    : `The bars are numerical only, and this model is not the calibrated one. That has ${calibrated}, and ${measured}`;
}
