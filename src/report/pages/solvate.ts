import type { Model } from '../../../core/model.ts';
import { fixed, formatCount, percent, rounded, withError } from '../../../core/text.ts';
import type { ResidueLabel } from '../../studies/shared/shares.ts';
import type { SurfacePicture } from '../../studies/shared/surface-potentials.ts';
import type { SolvateResult } from '../../studies/solvate/solvate.ts';
import { columns, facts, paragraph, section, stack, table } from '../blocks.ts';
import type { Content, Html } from '../html.ts';
import type { Page } from '../page.ts';
import { linePlot, type Series, spacingAxis } from '../plots.ts';
import { nonpolarRows } from '../tables/nonpolar.ts';
import { largestShareTable } from '../tables/shares.ts';
import { surfaceView } from '../view.ts';
import { potentialHistogram, potentialLayer } from './surfaces.ts';

const RESIDUES_SHOWN = 8;

function convergencePlot({ solves, energy: { polar, error }, solver, units }: SolvateResult): Html {
  if (error === null)
    return paragraph(
      'One solve has no error bar. Without --spacing, a run picks its own grids and gives one where the solver can.',
    );
  const spacings = solves.map(({ spacing }) => spacing);
  const level = (name: string, value: number, style: Series['style']): Series => ({
    name,
    style,
    points: spacings.map((spacing) => [spacing, value]),
  });
  return linePlot({
    title: 'Polar solvation energy',
    caption: 'The result is a weighted sum of the solves.',
    x: spacingAxis(spacings),
    y: { label: units.energy },
    series: [
      { name: solver, points: solves.map(({ spacing, energy }) => [spacing, energy]) },
      level('result and 95% bounds', polar, 'line'),
      ...[-error, error].map((offset) => level('result and 95% bounds', polar + offset, 'dashed')),
    ],
  });
}

function solveTable({ solves }: SolvateResult): Html {
  return table(
    ['spacing (Å)', 'energy', 'weight', 'iterations', 'seconds'],
    solves.map(({ spacing, energy, weight, iterations, seconds }) => [
      String(spacing),
      fixed(energy),
      fixed(weight, 3),
      String(iterations),
      fixed(seconds),
    ]),
  );
}

function nonlinearFacts({ energy: { terms }, excessIons = [], units }: SolvateResult): Content {
  if (!terms) return null;
  return facts([
    ['fixed charges', `${fixed(terms.fixedCharge)} ${units.energy}`],
    ['mobile charges', `${fixed(terms.mobileCharge)} ${units.energy}`],
    ['osmotic pressure', `${fixed(terms.osmotic)} ${units.energy}`],
    ...excessIons.map(({ charge, count }) => [`excess ions of charge ${charge}`, fixed(count)] as const),
  ]);
}

function nonpolarFacts({ energy, units }: SolvateResult): Content {
  const rows = nonpolarRows('nonpolar energy', energy, units.energy);
  return rows.length > 0 ? facts(rows) : null;
}

export function solvatePage(
  result: SolvateResult,
  model: Model,
  picture: SurfacePicture | undefined,
  residues: readonly (ResidueLabel & Record<'polar', number>)[],
): Page {
  const { energy, units, solver, spacing, cavities } = result;
  const { polar, error, coulomb } = energy;
  const layer = picture && potentialLayer('total', picture.potentials, model);
  const view =
    layer &&
    surfaceView({
      title: 'Potential on the surface',
      caption: `At ${spacing} Å.`,
      mesh: picture.mesh,
      owners: picture.owners,
      layers: [layer],
    });
  return {
    verdict: `The polar solvation energy is ${withError(polar, error, units.energy)}`,
    isCheck: error !== null,
    numbers: [
      { label: 'Polar energy', value: fixed(polar), unit: units.energy },
      error !== null && {
        label: 'Error bar, 95%',
        value: rounded(error, 2),
        unit: percent(Math.abs(error / polar) || null),
      },
      energy.nonpolar !== undefined && {
        label: 'Nonpolar energy',
        value: fixed(energy.nonpolar),
        unit: units.energy,
      },
      { label: 'Coulomb energy', value: fixed(coulomb), unit: units.energy },
      { label: 'Solver', value: solver, unit: result.model.mesh ? 'on a given mesh' : `at ${spacing} Å` },
      !!cavities && { label: 'Cavities', value: formatCount(cavities), unit: 'with solvent' },
    ],
    sections: [
      section(
        'Convergence',
        columns(
          stack(convergencePlot(result), solveTable(result), nonlinearFacts(result), nonpolarFacts(result)),
          view,
        ),
      ),
      section(
        'Where the energy is',
        columns(
          stack(
            paragraph(`The largest shares, ${units.energy}.`),
            table(...largestShareTable(residues, 'polar', RESIDUES_SHOWN)),
          ),
          layer && potentialHistogram(layer),
        ),
      ),
    ],
  };
}
