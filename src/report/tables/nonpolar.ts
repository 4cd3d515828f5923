import { fixed } from '../../../core/text.ts';
import type { NonpolarFindings } from '../../studies/shared/nonpolar.ts';

/** The rows of a result's nonpolar energy and its terms; none if it has none. */
export function nonpolarRows(
  label: string,
  { nonpolar, nonpolarTerms }: NonpolarFindings,
  unit: string,
): [string, string][] {
  if (nonpolar === undefined || !nonpolarTerms) return [];
  const { tension, pressure, dispersion, offset, area, volume } = nonpolarTerms;
  const rows: [string, string][] = [
    [label, `${fixed(nonpolar)} ${unit}`],
    ['  surface tension', `${fixed(tension)} from ${fixed(area, 1)} Å²`],
  ];
  if (offset !== undefined) return [...rows, ['  offset', fixed(offset)]];
  return [
    ...rows,
    ['  pressure', `${fixed(pressure)} from ${fixed(volume, 1)} Å³`],
    ['  dispersion', fixed(dispersion)],
  ];
}
