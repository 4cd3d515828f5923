import { fixed, rounded, withError } from '../../../core/text.ts';
import { centredScale } from '../../../formats/colours.ts';
import type { Solute } from '../../solute/solute.ts';
import type { BindResult } from '../../studies/bind/bind.ts';
import { columns, paragraph, section, table } from '../blocks.ts';
import type { Content, Html } from '../html.ts';
import type { Page } from '../page.ts';
import { linePlot, spacingAxis } from '../plots.ts';
import { omissionsOf, saltTable, slopeVerdict, speciesTable } from '../tables/bind.ts';
import { largestShareTable } from '../tables/shares.ts';
import { surfaceView } from '../view.ts';
import { paintedByResidue } from './surfaces.ts';

const RESIDUES_SHOWN = 12;

type Residues = NonNullable<BindResult['byResidue']>;

export async function shareView(
  complex: Solute,
  residues: readonly { readonly total: number }[],
  unit: string,
): Promise<Html> {
  const { mesh, values } = await paintedByResidue(
    complex,
    residues.map(({ total }) => total),
  );
  return surfaceView({
    title: "Each residue's share",
    caption: 'Red favours binding and blue opposes it.',
    mesh,
    layers: [{ name: 'total', values, scale: centredScale(unit, values, 0.98) }],
  });
}

function solvePlot({ solves, solver, binding, units }: BindResult): Content {
  const spacings = solves.map(({ spacing }) => spacing);
  const bound = (error: number) => ({
    name: '95% bounds',
    style: 'dashed' as const,
    points: spacings.map((spacing) => [spacing, binding.total + error] as const),
  });
  return (
    binding.error !== null &&
    linePlot({
      title: 'The binding energy on each grid',
      x: spacingAxis(spacings),
      y: { label: units.energy },
      series: [
        {
          name: solver,
          points: solves.map(({ spacing, energy }) => [spacing, energy + binding.total - binding.polar]),
        },
        bound(-binding.error),
        bound(binding.error),
      ],
    })
  );
}

function saltSection(result: BindResult): Content {
  const rows = result.salts?.toSorted((a, b) => a.salt - b.salt);
  if (!rows) return null;
  const plot = linePlot({
    title: slopeVerdict(result) ?? 'The binding energy',
    x: { label: 'ionic strength (mol/L)', log: true },
    y: { label: result.units.energy },
    series: [{ name: 'total', points: rows.map(({ salt, total }) => [salt, total]) }],
  });
  return section('Salt', columns(plot, table(...saltTable(result))));
}

export async function bindPage(result: BindResult, complex: Solute, residues: Residues): Promise<Page> {
  const { binding, units, solver, spacing } = result;
  const { total, polar, coulomb, nonpolar, error } = binding;
  return {
    verdict: `The electrostatic ${nonpolar === undefined ? '' : 'and nonpolar '}part of the binding energy is ${withError(total, error, units.energy)}`,
    isCheck: error !== null,
    numbers: [
      { label: 'Polar solvation', value: fixed(polar), unit: units.energy },
      { label: 'Coulomb', value: fixed(coulomb), unit: units.energy },
      nonpolar !== undefined && { label: 'Nonpolar', value: fixed(nonpolar), unit: units.energy },
      error !== null && { label: 'Error bar, 95%', value: rounded(error, 2), unit: units.energy },
      { label: 'Solver', value: solver, unit: `at ${spacing} Å` },
    ],
    sections: [
      paragraph(`${omissionsOf(binding)}.`),
      section(
        `The largest shares, ${units.energy}`,
        columns(
          await shareView(complex, residues, units.energy),
          table(...largestShareTable(residues, 'total', RESIDUES_SHOWN)),
        ),
      ),
      saltSection(result),
      section('The complex and its parts', columns(table(...speciesTable(result)), solvePlot(result))),
    ],
  };
}
