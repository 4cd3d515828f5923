import { largestOf, sumOf, times } from '../../core/arrays.ts';
import type { Job } from '../../core/job.ts';
import { type Molecule, selectAtoms } from '../../core/molecule.ts';
import { Neighbours } from '../../core/neighbours.ts';
import type { ForceTerm } from '../mechanics/term.ts';
import { accessibleArea } from './accessible.ts';
import type { NonpolarEnergy } from './nonpolar.ts';
import type { AreaParameters } from './parameters.ts';

/** γ · area + b. The atoms share b as they share the area, or the `measured` ones evenly if there is none. */
function energyOf(
  areas: Float64Array,
  { surfaceTension, nonpolarOffset: offset }: AreaParameters,
  measured: readonly number[] = [],
): NonpolarEnergy {
  const area = sumOf(areas);
  const tension = surfaceTension * area;
  const atoms = times(surfaceTension + offset / (area || 1), areas);
  if (area === 0) for (const atom of measured) atoms[atom] = offset / measured.length;
  return {
    energy: tension + offset,
    terms: { tension, pressure: 0, dispersion: 0, offset },
    area,
    atoms,
  };
}

export async function areaNonpolar(
  job: Job,
  molecule: Molecule,
  parameters: AreaParameters,
): Promise<NonpolarEnergy & ForceTerm> {
  const { areas, gradient } = await accessibleArea(job, molecule, parameters.areaProbe);
  return { ...energyOf(areas, parameters), forces: times(-parameters.surfaceTension, gradient) };
}

/**
 * Of a complex, and then of each part alone, for their difference: atoms that no other part touches would cancel in
 * it, and are left out. A part that touches none is measured whole.
 */
export async function areaNonpolarOfParts(
  job: Job,
  complex: Molecule,
  parts: readonly (readonly number[])[],
  parameters: AreaParameters,
): Promise<NonpolarEnergy[]> {
  const { positions, radii } = complex;
  const { areaProbe } = parameters;
  const reach = 2 * (areaProbe + largestOf(radii));
  const energies: NonpolarEnergy[] = [];
  const counted: number[][] = [];
  for (const part of parts) {
    const others = new Neighbours(
      positions,
      reach,
      parts.flatMap((each) => (each === part ? [] : each)),
    );
    const touches = (atom: number): boolean =>
      others.around(atom, (other, squared) => squared < (radii[atom] + radii[other] + 2 * areaProbe) ** 2);
    const touched = part.flatMap((atom, at) => (touches(atom) ? [at] : []));
    const measured = touched.length > 0 ? touched : [...part.keys()];
    const { areas } = await accessibleArea(job, selectAtoms(complex, part), areaProbe, measured);
    energies.push(energyOf(areas, parameters, measured));
    counted.push(measured.map((at) => part[at]));
  }
  const measured = parts.length > 0 ? counted.flat() : undefined;
  const { areas } = await accessibleArea(job, complex, areaProbe, measured);
  return [energyOf(areas, parameters, measured), ...energies];
}
