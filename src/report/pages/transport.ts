import { type Grid, nodePosition } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { fixed, percent, rounded } from '../../../core/text.ts';
import { centredScale } from '../../../formats/colours.ts';
import type { Channel } from '../../../physics/transport/channel.ts';
import { busiestNode, fieldGrid, nodesOfBlock } from '../../../physics/transport/fields.ts';
import { fieldOn } from '../../studies/transport/outputs.ts';
import type { TransportResult } from '../../studies/transport/transport.ts';
import { columns, section, table } from '../blocks.ts';
import type { Html } from '../html.ts';
import { sliceAxis, sliceImage } from '../images.ts';
import type { Page } from '../page.ts';
import { linePlot, type Series } from '../plots.ts';
import { curveTable, describeBaths, speciesNames } from '../tables/transport.ts';

const CURRENT = { label: 'current (pA)' };
const HEIGHT = { label: 'z (Å)' };

function currentPlots({ curves }: TransportResult): (Html | false)[] {
  const ordered = (points: Series['points']): Series['points'] => [...points].sort((a, b) => a[0] - b[0]);
  const byVoltage = curves.map(({ salt, reversalPotential, points }) => ({
    name: `${rounded(salt, 4)} M`,
    points: ordered([
      ...points.map(({ voltage, current }) => [voltage, current] as const),
      [reversalPotential ?? Number.NaN, 0],
    ]),
  }));
  const bySalt = curves[0].points.map(({ voltage }, at) => ({
    name: `${voltage} mV`,
    points: ordered(curves.map(({ salt, points }) => [salt, points[at].current])),
  }));
  return [
    linePlot({
      title: 'Current against voltage',
      caption: 'Each curve includes its reversal potential.',
      x: { label: 'voltage (mV)' },
      y: CURRENT,
      series: byVoltage,
    }),
    curves.length > 1 &&
      linePlot({ title: 'Current against salt', x: { label: 'salt (mol/L)' }, y: CURRENT, series: bySalt }),
  ];
}

function profilePlots(result: TransportResult): Html[] {
  const along = (
    name: string,
    read: (point: TransportResult['profile'][number]) => number | null,
  ): Series => ({
    name,
    style: 'line',
    points: result.profile.map((point) => [point.z, read(point) ?? Number.NaN]),
  });
  const widest = Math.ceil(Math.max(...result.profile.map(({ radius }) => radius ?? 0)));
  const ions = speciesNames(result).map((name, at) =>
    along(name, ({ concentrations }) => concentrations[at]),
  );
  return [
    linePlot({
      title: 'Radius',
      caption: "Of a disc with the area of the pore's cross-section.",
      x: HEIGHT,
      y: { label: 'radius (Å)', domain: [0, widest] },
      series: [along('radius', ({ radius }) => radius)],
    }),
    linePlot({
      title: 'Potential',
      caption: 'The mean over the cross-section.',
      x: HEIGHT,
      y: { label: 'potential (kT/e)' },
      series: [along('potential', ({ potential }) => potential)],
    }),
    linePlot({ title: 'Concentrations', x: HEIGHT, y: { label: 'mol/L' }, series: ions }),
  ];
}

/** The plane of x and z through the middle of the pore. */
async function slices(result: TransportResult, job: Job, channel: Channel): Promise<Html[]> {
  const { grid, membrane, pore, cut } = channel.domain;
  const { origin, spacing, size } = fieldGrid(channel);
  const middle = Math.round(((membrane.zMin + membrane.zMax) / 2 - origin[2]) / spacing);
  const [, through] = pore?.axis ?? nodePosition(grid, busiestNode(channel, middle));
  const y = origin[1] + spacing * Math.round((through - origin[1]) / spacing);
  const plane: Grid = { origin: [origin[0], y, origin[2]], spacing, size: [size[0], 1, size[2]] };
  const outline = Array.from(nodesOfBlock(channel, plane), (node) => cut.labels[node]);
  const images: Html[] = [];
  for (const [species, name] of ['the potential', ...speciesNames(result)].entries()) {
    const values = await fieldOn(job, channel, plane, species);
    const wet = values.filter((_, at) => !outline[at]);
    const centred = centredScale(species ? 'concentration (mol/L)' : 'potential (kT/e)', wet, 0.99);
    images.push(
      sliceImage({
        title: `At y = ${fixed(y, 1)} Å: ${name}`,
        values,
        outline,
        width: size[0],
        x: sliceAxis(plane, 0),
        y: sliceAxis(plane, 2),
        scale: species ? { ...centred, ramp: 'sequential', range: [0, centred.range[1]] } : centred,
      }),
    );
  }
  return images;
}

export async function transportPage(result: TransportResult, job: Job, channel: Channel): Promise<Page> {
  const { current, conductance, reversalPotential, spread } = result;
  const baths = describeBaths(result);
  return {
    verdict: `The channel carries ${rounded(current)} pA at ${baths}`,
    numbers: [
      { label: 'Current', value: rounded(current, 4), unit: 'pA' },
      { label: 'Conductance', value: rounded(conductance), unit: 'pS' },
      { label: 'Reversal potential', value: fixed(reversalPotential, 1), unit: 'mV' },
      { label: 'Spread over planes', value: percent(spread) },
    ],
    sections: [
      section('Currents', columns(...currentPlots(result)), table(...curveTable(result))),
      section(`Along the pore at ${baths}`, columns(...profilePlots(result))),
      section('Slices', columns(...(await slices(result, job, channel)))),
    ],
  };
}
