import type { Mesh } from '../../../core/surface.ts';
import { fixed, percent, rounded } from '../../../core/text.ts';
import { lengthOf, lengthsOf, longest } from '../../../physics/mechanics/vectors.ts';
import type { ForcesResult } from '../../studies/forces/forces.ts';
import { paragraph, section, table } from '../blocks.ts';
import type { Page } from '../page.ts';
import { binned, histogram } from '../plots.ts';
import { largestForcesTable } from '../tables/forces.ts';
import { surfaceView } from '../view.ts';

/** Å: the arrow of the largest force. */
const LONGEST_ARROW = 5;

export function forcesPage(result: ForcesResult, positions: Float64Array, mesh?: Mesh): Page {
  const { units, net, energy } = result;
  const forces = Float64Array.from(result.forces.flat());
  const most = longest(forces);
  const perLength = (most || 1) / LONGEST_ARROW;
  return {
    verdict: `The largest polar solvation force is ${rounded(most)} ${units.force}, on atom ${result.largest[0].atom}`,
    numbers: [
      { label: 'Largest force', value: rounded(most), unit: units.force },
      { label: 'Net force', value: rounded(lengthOf(net.force)), unit: units.force },
      { label: 'Net torque', value: rounded(lengthOf(net.torque)), unit: units.energy },
      { label: 'Polar energy', value: fixed(energy.polar), unit: units.energy },
    ],
    sections: [
      section(
        'Forces',
        mesh &&
          surfaceView({
            title: 'The polar solvation force on each atom',
            caption: `An arrow of 1 Å is ${rounded(perLength)} ${units.force}.`,
            mesh,
            arrows: { origins: positions, vectors: forces.map((component) => component / perLength) },
          }),
        paragraph(
          `Exact forces have no net force or torque. These leave ${percent(net.relativeForce)} and ${percent(net.relativeTorque)} of the sums of their sizes, which is their error and has not been subtracted.`,
        ),
      ),
      section(
        `The largest forces, ${units.force}`,
        table(...largestForcesTable(result)),
        histogram({
          title: 'Sizes of the forces',
          x: { label: units.force },
          counted: 'atoms',
          ...binned(lengthsOf(forces), [0, most || 1], 30),
        }),
      ),
    ],
  };
}
