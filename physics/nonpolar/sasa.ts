import { sumOf, times } from '../../core/arrays.ts';
import type { Job } from '../../core/job.ts';
import { type Molecule, selectAtoms } from '../../core/molecule.ts';
import { Neighbours } from '../../core/neighbours.ts';
import type { ForceTerm } from '../mechanics/term.ts';
import { accessibleArea } from './accessible.ts';
import type { NonpolarEnergy } from './nonpolar.ts';
import type { AreaParameters } from './parameters.ts';

/** γ · area + b. The atoms share b as they share the area. */
function energyOf(
  areas: Float64Array,
  { surfaceTension, nonpolarOffset: offset }: AreaParameters,
): NonpolarEnergy {
  const area = sumOf(areas);
  const tension = surfaceTension * area;
  return {
    energy: tension + offset,
    terms: { tension, pressure: 0, dispersion: 0, offset },
    area,
    atoms: times(surfaceTension + offset / area, areas),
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

/** Of a complex, and then of each part alone, in which only the atoms near another part are measured again. */
export async function areaNonpolarOfParts(
  job: Job,
  complex: Molecule,
  parts: readonly (readonly number[])[],
  parameters: AreaParameters,
): Promise<NonpolarEnergy[]> {
  const { positions, radii } = complex;
  const { areaProbe } = parameters;
  const { areas } = await accessibleArea(job, complex, areaProbe);
  const reach = 2 * (areaProbe + radii.reduce((most, radius) => Math.max(most, radius), 0));
  const energies = [energyOf(areas, parameters)];
  for (const part of parts) {
    const others = new Neighbours(
      positions,
      reach,
      parts.flatMap((each) => (each === part ? [] : each)),
    );
    const touches = (atom: number): boolean =>
      others.around(atom, (other, squared) => squared < (radii[atom] + radii[other] + 2 * areaProbe) ** 2);
    const touched = part.flatMap((atom, at) => (touches(atom) ? [at] : []));
    const alone = await accessibleArea(job, selectAtoms(complex, part), areaProbe, touched);
    const own = Float64Array.from(part, (atom) => areas[atom]);
    for (const at of touched) own[at] = alone.areas[at];
    energies.push(energyOf(own, parameters));
  }
  return energies;
}
