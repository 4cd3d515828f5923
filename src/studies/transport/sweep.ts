import type { Job } from '../../../core/job.ts';
import type { Channel, Flow } from '../../../physics/transport/channel.ts';
import type { BathPair } from './baths.ts';
import { MOST_VOLTAGE } from './options.ts';

export interface CurvePoint extends Flow {
  /** mV. */
  readonly voltage: number;
  /** The current over the voltage's distance from the reversal potential, pS; null at that potential. */
  readonly conductance: number | null;
}

/** The currents between one pair of baths. */
export interface Curve extends BathPair {
  /** Where no current flows, mV; null if that is beyond the range of voltages. */
  readonly reversalPotential: number | null;
  readonly points: readonly CurvePoint[];
}

/** mV: what the reversal potential is found to, and the first and the longest step of the search. */
const REVERSAL = { within: 0.02, firstStep: 25, longestStep: 100, mostSolves: 30 };
const PICOSIEMENS = 1000;

/** By the secant method from 0 mV. The current rises with the voltage, so its sign gives the direction. */
async function findReversal(channel: Channel, pair: BathPair): Promise<number | null> {
  if (pair.lower.every((amount, index) => amount === pair.upper[index])) return 0;
  let last: { voltage: number; current: number } | undefined;
  for (
    let solves = 0, voltage = 0;
    solves < REVERSAL.mostSolves && Math.abs(voltage) <= MOST_VOLTAGE;
    solves++
  ) {
    const { current } = await channel.solve({ ...pair, voltage });
    const slope = last ? (current - last.current) / (voltage - last.voltage) : 0;
    const length = slope > 0 ? Math.min(REVERSAL.longestStep, Math.abs(current) / slope) : REVERSAL.firstStep;
    const step = -Math.sign(current) * length;
    last = { voltage, current };
    voltage += step;
    if (Math.abs(step) <= REVERSAL.within) return voltage;
  }
  return null;
}

/** Runs through the voltages back and forth, so that each solve starts from a near one. It ends on the last of both lists. */
export async function sweepCurves(
  job: Job,
  channel: Channel,
  pairs: readonly BathPair[],
  voltages: readonly number[],
): Promise<Curve[]> {
  const curves: Curve[] = [];
  for (const pair of job.stepsThrough(pairs, ({ salt }) => `${Number(salt.toPrecision(4))} M`)) {
    const reversalPotential = await findReversal(channel, pair);
    const isBackward = (pairs.length - curves.length) % 2 === 0;
    const points: CurvePoint[] = [];
    for (const voltage of job.stepsThrough(
      isBackward ? [...voltages].reverse() : voltages,
      (each) => `${each} mV`,
    )) {
      const flow = await channel.solve({ ...pair, voltage });
      const drive = voltage - (reversalPotential ?? voltage);
      const conductance = Math.abs(drive) > 0 ? (PICOSIEMENS * flow.current) / drive : null;
      points.push({ voltage, conductance, ...flow });
    }
    curves.push({ ...pair, reversalPotential, points: isBackward ? points.reverse() : points });
  }
  return curves;
}
