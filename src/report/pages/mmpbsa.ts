import { fixed } from '../../../core/text.ts';
import type { Solute } from '../../solute/solute.ts';
import type { MmpbsaResult } from '../../studies/mmpbsa/mmpbsa.ts';
import { columns, facts, paragraph, section, table, typeset } from '../blocks.ts';
import type { Content } from '../html.ts';
import type { Page } from '../page.ts';
import { linePlot, type Series } from '../plots.ts';
import {
  bindingText,
  remarksOn,
  reorganisationTable,
  TERM_NAMES,
  termsIn,
  termTable,
} from '../tables/mmpbsa.ts';
import { largestShareTable } from '../tables/shares.ts';
import { shareView } from './bind.ts';

const RESIDUES_SHOWN = 12;
/** More dots than this would hide their line, and more points swell the page and show nothing more. */
const [MOST_DOTS, MOST_POINTS] = [40, 1000];

function timeSection(result: MmpbsaResult): Content {
  const { frames, units, binding, statistics } = result;
  if (frames.length < 2) return null;
  const along = frames.map(({ frame, time }) => time ?? frame);
  const axes = {
    x: { label: frames[0].time === undefined ? 'frame' : 'time (ps)' },
    y: { label: units.energy },
  };
  const stride = Math.ceil(frames.length / MOST_POINTS);
  const seriesOf = (name: string, values: readonly number[], style?: Series['style']): Series => ({
    name,
    style: style ?? (frames.length > MOST_DOTS ? 'line' : 'both'),
    points: values
      .map((value, at) => [along[at], value] as const)
      .filter((_, at) => (frames.length - 1 - at) % stride === 0),
  });
  let sum = 0;
  const running = frames.map(({ total }, at) => {
    sum += total;
    return sum / (at + 1);
  });
  const bounds = [-1, 1].map((side) => {
    const level = binding.total + side * (statistics.total.correlatedError ?? 0);
    return seriesOf(
      'mean ± standard error',
      frames.map(() => level),
      'dashed',
    );
  });
  const terms = termsIn(result).filter((term) => term !== 'total');
  return section(
    'Over time',
    columns(
      linePlot({
        title: 'Each term',
        caption: 'A drift means that the run has not settled.',
        ...axes,
        series: terms.map((term) =>
          seriesOf(
            TERM_NAMES[term],
            frames.map((row) => row[term] ?? 0),
          ),
        ),
      }),
      linePlot({
        title: 'The total and its running mean',
        caption: 'The mean should level off well before the end.',
        ...axes,
        series: [
          seriesOf(
            'total',
            frames.map(({ total }) => total),
          ),
          seriesOf('running mean', running, 'line'),
          ...bounds,
        ],
      }),
    ),
  );
}

export async function mmpbsaPage(
  result: MmpbsaResult,
  complex: Solute,
  residues: NonNullable<MmpbsaResult['byResidue']>,
): Promise<Page> {
  const { binding, units, reorganisation } = result;
  const terms = termsIn(result).filter((term) => term !== 'total');
  return {
    verdict: `The MM-PBSA binding energy is ${bindingText(result)}`,
    numbers: terms.map((term) => ({
      label: TERM_NAMES[term],
      value: fixed(binding[term]),
      unit: units.energy,
    })),
    sections: [
      section(
        'The terms',
        table(...termTable(result)),
        reorganisation && table(...reorganisationTable(result)),
        facts(remarksOn(result).map(([label, value]) => [label, typeset(value)])),
        paragraph(
          'More frames shrink the standard error, and a tighter tolerance the numerical one. Neither covers the force field or the continuum model.',
        ),
      ),
      timeSection(result),
      section(
        `The leading residues, mean shares in ${units.energy}`,
        table(...largestShareTable(residues, 'total', RESIDUES_SHOWN)),
        await shareView(complex, residues, units.energy),
      ),
    ],
  };
}
