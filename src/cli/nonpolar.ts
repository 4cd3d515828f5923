import { fixed } from '../format.ts';
import type { NonpolarFindings } from '../studies/nonpolar.ts';

/** The rows of a result's nonpolar energy and its terms; none if it has none. */
export function nonpolarFacts(label: string, { nonpolar, nonpolarTerms }: NonpolarFindings, unit: string): [string, string][] {
  if (nonpolar === undefined || !nonpolarTerms) return [];
  const { tension, pressure, dispersion, area, volume } = nonpolarTerms;
  return [
    [label, `${fixed(nonpolar)} ${unit}`],
    ['  surface tension', `${fixed(tension)} from ${fixed(area, 1)} Å²`],
    ['  pressure', `${fixed(pressure)} from ${fixed(volume, 1)} Å³`],
    ['  dispersion', fixed(dispersion)],
  ];
}
