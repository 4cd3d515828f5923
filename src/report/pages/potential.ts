import { type Grid, vec3 } from '../../../core/geometry.ts';
import { fixed, rounded } from '../../../core/text.ts';
import { type ColourScale, centredScale } from '../../../formats/colours.ts';
import type { PotentialResult } from '../../studies/potential/potential.ts';
import { type Quantity, quantityNamed, titleOf } from '../../studies/potential/quantities.ts';
import type { PaintedSurface } from '../../studies/potential/surface.ts';
import type { SolvedScene } from '../../studies/shared/read-solution.ts';
import { vertexOwners } from '../../studies/shared/surface-potentials.ts';
import { columns, section, table } from '../blocks.ts';
import type { Html } from '../html.ts';
import { sliceAxis, sliceImage } from '../images.ts';
import type { Page } from '../page.ts';
import { binned, histogram } from '../plots.ts';
import { mapTable, potentialName, surfaceVerdict, valueTable } from '../tables/potential.ts';
import { surfaceView } from '../view.ts';

/** Along a slice's longest side. */
const PIXELS = 200;

/** The plane across `normal` through the middle of a map's box. */
function planeOf({ origin, spacing, size }: Grid, normal: number): Grid {
  const extent = vec3((axis) => spacing * (size[axis] - 1));
  const pixel = Math.max(...extent) / PIXELS;
  return {
    origin: vec3((axis) => origin[axis] + (axis === normal ? extent[axis] / 2 : 0)),
    spacing: pixel,
    size: vec3((axis) => (axis === normal ? 1 : Math.ceil(extent[axis] / pixel) + 1)),
  };
}

/** Up to the values' 99th percentile, since ions pile up in a few crevices. */
function scaleFor(quantity: Quantity, values: Float64Array): ColourScale {
  const centred = centredScale(titleOf(quantity), values, 0.99);
  if (quantity.isSigned) return centred;
  return { ...centred, ramp: 'sequential', range: [0, centred.range[1]] };
}

async function slice(
  solved: SolvedScene,
  plane: Grid,
  quantity: Quantity,
  scale?: ColourScale,
): Promise<Html> {
  const { origin, size } = plane;
  const { model } = solved.scene;
  const normal = size.indexOf(1);
  const [across, up] = [0, 1, 2].filter((axis) => axis !== normal);
  const values = await quantity.valuesOn(solved, plane);
  const dielectric = await quantityNamed('dielectric', model).valuesOn(solved, plane);
  return sliceImage({
    title: `The ${quantity.name} at ${'xyz'[normal]} = ${fixed(origin[normal], 1)} Å`,
    values,
    width: size[across],
    x: sliceAxis(plane, across),
    y: sliceAxis(plane, up),
    scale: scale ?? scaleFor(quantity, values),
    outline: dielectric.map((eps) => (model.epsOut - eps) / (model.epsOut - model.epsIn) || 0),
  });
}

export async function potentialPage(
  result: PotentialResult,
  solved: SolvedScene,
  { painted, grid, quantities }: { painted: PaintedSurface; grid: Grid; quantities: readonly Quantity[] },
): Promise<Page> {
  const { surface, units, solver, spacing, points, atoms, maps, reaction } = result;
  const { mesh, values, scale } = painted;
  const { model } = solved.scene;
  const potential = quantityNamed('potential', model, reaction);
  const others = new Map(
    [quantityNamed('dielectric', model), ...quantities].map((each) => [each.name, each]),
  );
  others.delete(potential.name);
  const slices: Html[] = [];
  for (const normal of [2, 1, 0]) slices.push(await slice(solved, planeOf(grid, normal), potential, scale));
  for (const quantity of others.values()) slices.push(await slice(solved, planeOf(grid, 2), quantity));
  const reach = 1.5 * scale.range[1];
  const valuesTitle = `The ${potentialName(result)}, ${units.potential}, at`;
  return {
    verdict: surfaceVerdict(result),
    numbers: [
      { label: 'Least on the surface', value: rounded(surface?.min), unit: units.potential },
      { label: 'Mean', value: rounded(surface?.mean), unit: units.potential },
      { label: 'Greatest', value: rounded(surface?.max), unit: units.potential },
      { label: 'Solver', value: solver, unit: `at ${spacing} Å` },
    ],
    sections: [
      section(
        'Surface',
        columns(
          surfaceView({
            title: 'The solvent-excluded surface',
            caption: 'Red is negative and blue positive.',
            mesh,
            owners: vertexOwners(solved.scene.molecule, (await solved.scene.surface()).crossings),
            layers: [{ name: potential.name, values, scale }],
          }),
          histogram({
            title: `The ${potential.name} at its vertices`,
            caption: 'The outer bars hold all that lies beyond them.',
            x: { label: 'kT/e' },
            counted: 'vertices',
            ...binned(values, [-reach, reach], 40),
          }),
        ),
      ),
      section('Slices', columns(...slices)),
      points && section(`${valuesTitle} points`, table(...valueTable(points))),
      atoms && section(`${valuesTitle} atoms`, table(...valueTable(atoms))),
      maps.length > 0 && section('Maps', table(...mapTable(result))),
    ],
  };
}
