import { inner } from '../../../core/arrays.ts';
import type { Vec3 } from '../../../core/geometry.ts';
import { counted, rounded } from '../../../core/text.ts';
import { type MinimiserStop, minimise } from '../../../physics/mechanics/minimise.ts';
import { longest, triples } from '../../../physics/mechanics/vectors.ts';
import { integer, number } from '../../options/kinds.ts';
import { unitOptions } from '../../options/output.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { fieldOptions } from '../forces/setup.ts';
import { type OptionsOf, type Result, Study } from '../shared/study.ts';
import { Recorder, recorderOptions, type Snapshot } from './recorder.ts';
import { type Evaluation, openSystem, type PotentialEnergies, potentialEnergies } from './system.ts';

/** kcal/(mol·Å). Several times the forces' error at the default spacing. */
const DEFAULT_FORCE_TOLERANCE = 0.5;

export const relaxOptions = {
  steps: { kind: integer({ min: 0 }), placeholder: 'N', help: 'the most steps to take', default: 1000 },
  forceTolerance: {
    kind: number({ above: 0 }),
    placeholder: 'F',
    help: `stop when no atom's force is larger, in --units per Å (default: ${DEFAULT_FORCE_TOLERANCE} kcal/(mol·Å))`,
  },
  ...recorderOptions,
  ...fieldOptions,
  ...unitOptions,
};

export type RelaxOptions = OptionsOf<typeof relaxOptions>;

export type RelaxState = PotentialEnergies & { readonly largestForce: number };

export interface RelaxResult extends Result {
  readonly solver: string;
  readonly spacing: number;
  /** Why it stopped, and the same in words. Any reason but `converged` is a failure too. */
  readonly reason: MinimiserStop;
  readonly explanation: string;
  readonly steps: number;
  readonly start: RelaxState;
  readonly end: RelaxState;
  /** Root mean square distance of the atoms from where they started, Å. */
  readonly displacement: number;
  readonly positions: readonly Vec3[];
}

function explain(reason: MinimiserStop, steps: number, force: string, tolerance: string): string {
  const after = `after ${counted(steps, 'step')}`;
  const above = `the largest force, ${force}, is above the tolerance of ${tolerance}`;
  return {
    converged: `converged ${after}: the largest force, ${force}, is within the tolerance of ${tolerance}`,
    'step-limit': `stopped at the limit, ${after}: ${above}; raise --steps`,
    stalled: `stalled ${after}: ${above}, but is lost in the grid's noise; use a smaller --spacing or a larger --force-tolerance`,
  }[reason];
}

/** Minimises the mechanics of an Amber topology plus the solvation energy. */
export async function relax(source: MoleculeSource, given: RelaxOptions = {}): Promise<RelaxResult> {
  const study = await Study.start('relax', relaxOptions, given);
  const { job, options, convert, units } = study;
  using system = await openSystem(study, source, { warm: true });
  const { molecule } = system;
  const forceTolerance = options.forceTolerance ?? convert(DEFAULT_FORCE_TOLERANCE);
  Object.assign(study.parameters, { forceTolerance });
  const stateOf = (point: Evaluation): RelaxState => ({
    ...potentialEnergies(point, convert),
    largestForce: convert(longest(point.forces)),
  });
  const frameOf = (point: Evaluation, step: number): Snapshot => ({
    ...point,
    row: { step, ...stateOf(point) },
  });

  const start = await system.evaluate(molecule.positions);
  await using recorder = await Recorder.open(job, { ...options, molecule, columns: frameOf(start, 0).row });
  await recorder.record(frameOf(start, 0));
  let done = 0;
  const { end, steps, reason } = await minimise(start, {
    evaluate: (positions) =>
      job.within({ name: 'relaxing', done, total: options.steps }, () => system.evaluate(positions)),
    tolerance: forceTolerance / convert(1),
    steps: options.steps,
    async visit(point, step) {
      done = step;
      await recorder.record(frameOf(point, step));
    },
  });
  await recorder.finish(end.positions);

  const force = `${rounded(stateOf(end).largestForce)} ${units.force}`;
  const explanation = explain(reason, steps, force, rounded(forceTolerance));
  if (reason !== 'converged') study.failures.push(explanation);
  const moves = end.positions.map((x, at) => x - molecule.positions[at]);
  return study.finish({
    solver: system.solver,
    spacing: options.spacing,
    reason,
    explanation,
    steps,
    start: stateOf(start),
    end: stateOf(end),
    displacement: Math.sqrt(inner(moves, moves) / molecule.atomCount),
    positions: triples(end.positions),
  });
}
