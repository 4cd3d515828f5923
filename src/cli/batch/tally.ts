import type { Job } from '../../../core/job.ts';
import {
  averageEnergies,
  type Energies,
  energiesOf,
  type FramesResult,
} from '../../studies/shared/average.ts';
import type { Result } from '../../studies/shared/study.ts';
import type { BatchLine } from './summary.ts';
import { describeTask } from './task.ts';

export interface Tally {
  /** How many have a result that passed its checks, how many not, and how many are still with Slurm. */
  readonly counts: { readonly [Status in BatchLine['status']]: number };
  readonly failed: readonly Pick<BatchLine, 'inputs' | 'frame' | 'error'>[];
  /** How many results have warnings of their own. */
  readonly warned: number;
  /** For each input that was cut into frames, over those that are done. */
  readonly averages: readonly {
    readonly inputs: readonly string[];
    readonly frames: number;
    readonly statistics: FramesResult['statistics'];
  }[];
}

/** Where the commands that give energies have them. */
const ENERGY_KEYS = ['binding', 'energy'];

function energiesIn(result: Result): Energies | undefined {
  const found = ENERGY_KEYS.map((key) => Reflect.get(result, key)).find(
    (value) => value?.constructor === Object,
  );
  return found && energiesOf(found);
}

export async function tally(job: Job, lines: Iterable<BatchLine>): Promise<Tally> {
  const counts = { done: 0, failed: 0, queued: 0 };
  const failed: Tally['failed'][number][] = [];
  const series = new Map<string, { inputs: readonly string[]; rows: Energies[] }>();
  let warned = 0;
  for (const { inputs, frame, status, error, result } of lines) {
    await job.checkpoint();
    counts[status]++;
    if (result?.warnings.length) warned++;
    if (status === 'failed') failed.push({ inputs, frame, error });
    const energies = status === 'done' && frame !== undefined && result && energiesIn(result);
    if (!energies) continue;
    const name = describeTask({ operands: inputs });
    const own = series.get(name) ?? { inputs, rows: [] };
    own.rows.push(energies);
    series.set(name, own);
  }
  const averages = [...series.values()].map(({ inputs, rows }) => ({
    inputs,
    frames: rows.length,
    statistics: averageEnergies(rows).statistics,
  }));
  return { counts, failed, warned, averages };
}
