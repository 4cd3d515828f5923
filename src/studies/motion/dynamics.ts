import { InputError } from '../../../core/errors.ts';
import type { Vec3 } from '../../../core/geometry.ts';
import type { Model } from '../../../core/model.ts';
import { Random } from '../../../core/random.ts';
import { lineOf } from '../../../physics/mechanics/trend.ts';
import { triples } from '../../../physics/mechanics/vectors.ts';
import {
  FS_PER_PS,
  type Integrator,
  kineticEnergy,
  temperatureOf,
} from '../../../physics/mechanics/verlet.ts';
import { fileAccess } from '../../io/file-access.ts';
import { inputFile, integer, number, outputFile } from '../../options/kinds.ts';
import { modelOptions } from '../../options/model.ts';
import { type OptionGroup, pick } from '../../options/option.ts';
import { unitOptions } from '../../options/output.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { inputOptions } from '../../structure/options.ts';
import { fieldOptions } from '../forces/setup.ts';
import { type OptionsOf, type Result, Study } from '../shared/study.ts';
import { fingerprintOf, type RunIdentity, readCheckpoint, writeCheckpoint } from './checkpoint.ts';
import { Recorder, recorderOptions, type Snapshot } from './recorder.ts';
import { firstState, LONGEST_MOVE, nextState, type RunState, restoreState, storeState } from './run.ts';
import { type MolecularSystem, openSystem, type PotentialEnergies, potentialEnergies } from './system.ts';

const motionOptions = {
  timeStep: {
    kind: number({ above: 0, max: 10 }),
    placeholder: 'T',
    help: 'the length of a step, fs',
    default: 1,
  },
  friction: {
    kind: number({ min: 0, max: 10_000 }),
    placeholder: 'G',
    help: 'above 0, a Langevin thermostat at --temperature with this collision rate, 1/ps',
    default: 0,
  },
  startTemperature: {
    kind: number({ min: 0, max: 10_000 }),
    placeholder: 'K',
    help: 'of the first velocities (default: --temperature)',
  },
  seed: {
    kind: integer({ min: 0, max: 2 ** 32 - 1 }),
    placeholder: 'N',
    help: 'of the first velocities and the thermostat',
    default: 1,
  },
  every: {
    kind: integer({ min: 1, max: 1e9 }),
    placeholder: 'N',
    help: 'steps between frames',
    default: 10,
    needs: ['out', 'log'],
  },
} satisfies OptionGroup;

export const dynamicsOptions = {
  steps: { kind: integer({ min: 1, max: 1e9 }), placeholder: 'N', help: 'the step to end at', default: 1000 },
  ...motionOptions,
  ...recorderOptions,
  checkpoint: {
    kind: outputFile(['.json']),
    placeholder: 'FILE.json',
    help: 'keep here what --resume needs (default: the file of --resume)',
  },
  checkpointEvery: {
    kind: integer({ min: 1 }),
    placeholder: 'N',
    help: 'steps between checkpoints',
    default: 100,
    needs: ['checkpoint', 'resume'],
  },
  resume: {
    // Later checkpoints are meant to replace it.
    kind: { ...inputFile, isInput: false },
    placeholder: 'FILE.json',
    help: 'go on from this checkpoint; repeat the other options of its run',
  },
  ...fieldOptions,
  ...unitOptions,
};

export type DynamicsOptions = OptionsOf<typeof dynamicsOptions>;

/** A row of the log. */
export type DynamicsState = PotentialEnergies & {
  readonly step: number;
  /** ps. */
  readonly time: number;
  /** K. */
  readonly temperature: number;
  readonly total: number;
  readonly kinetic: number;
  /** All that the thermostat has given. */
  readonly heat: number;
};

export interface DynamicsResult extends Result {
  readonly solver: string;
  readonly spacing: number;
  /** Of this call: `start.step` is above 0 if it resumed. */
  readonly start: DynamicsState;
  readonly end: DynamicsState;
  /** Of `total` − `heat` over every step from 0: the slope of its line, per ps, and its root mean square about that. */
  readonly drift: number;
  readonly fluctuation: number;
  /** K. */
  readonly meanTemperature: number;
  readonly positions: readonly Vec3[];
}

type DynamicsStudy = Study<typeof dynamicsOptions>;

function rowOf({ convert }: DynamicsStudy, integrator: Integrator, state: RunState): DynamicsState {
  const { step, point, velocities, heat } = state;
  const kinetic = kineticEnergy(integrator, velocities);
  return {
    step,
    time: (step * integrator.timeStep) / FS_PER_PS,
    temperature: temperatureOf(integrator, kinetic),
    total: convert(point.energy + kinetic),
    kinetic: convert(kinetic),
    heat: convert(heat),
    ...potentialEnergies(point, convert),
  };
}

/** How the input was read is left out of the settings: the fingerprint covers what came of it. */
async function identityOf(
  { model, parameters, options }: DynamicsStudy,
  system: MolecularSystem,
): Promise<RunIdentity> {
  const { spacing, units } = options;
  // In the options' order, so that a changed salt is named before the kappa that follows from it.
  const physics = Object.keys(modelOptions).map((key) => [key, model[key as keyof Model]]);
  const used = Object.entries({
    ...Object.fromEntries(physics),
    ...parameters,
    solver: system.solver,
    spacing,
    units,
  });
  const settings = Object.fromEntries(used.filter(([key]) => !Object.hasOwn(inputOptions, key)));
  return { system: await fingerprintOf(system), settings };
}

/** Molecular dynamics under the mechanics of an Amber topology plus the solvation forces. */
export async function dynamics(source: MoleculeSource, given: DynamicsOptions = {}): Promise<DynamicsResult> {
  const study = await Study.start('dynamics', dynamicsOptions, given);
  const { job, model, options, convert } = study;
  const { steps, timeStep, friction, every, startTemperature = model.temperature } = options;
  const checkpoint = options.checkpoint ?? options.resume;
  if (checkpoint) await fileAccess().requireWritable(checkpoint);
  // Forces that depend on the positions alone keep the motion reversible, and let a resumed run repeat every bit.
  using system = await openSystem(study, source, { warm: false });
  const { molecule, forceField } = system;
  Object.assign(study.parameters, pick(motionOptions, options), { startTemperature });
  const masses = molecule.positions.map((_, at) => forceField.masses[Math.floor(at / 3)]);
  const integrator = {
    masses,
    timeStep,
    friction,
    temperature: model.temperature,
    random: new Random(options.seed),
  };

  const identity = await identityOf(study, system);
  const stored = options.resume
    ? await readCheckpoint(job, options.resume, identity, molecule.atomCount)
    : undefined;
  if (stored && stored.step > steps)
    throw new InputError(`the run is at step ${stored.step} already; give --steps beyond that`, {
      file: options.resume,
    });
  let state = await (stored
    ? restoreState(system, integrator, stored)
    : firstState(system, integrator, startTemperature));
  const start = rowOf(study, integrator, state);
  const frame = (): Snapshot => ({
    positions: state.point.positions,
    row: { ...rowOf(study, integrator, state) },
  });
  await using recorder = await Recorder.open(job, {
    ...options,
    molecule,
    columns: frame().row,
    timing: { timeStep: timeStep / FS_PER_PS, stepsPerFrame: every },
    marks: stored?.files,
    isResumable: checkpoint !== undefined,
  });
  const keep = async (): Promise<void> => {
    if (state.step % every === 0) await recorder.record(frame());
    if (!checkpoint || (state.step % options.checkpointEvery !== 0 && state.step < steps)) return;
    await writeCheckpoint(job, checkpoint, {
      ...identity,
      ...storeState(integrator, state),
      files: await recorder.marks(),
    });
  };

  if (!stored) await keep();
  while (state.step < steps) {
    const step = { name: 'dynamics', done: state.step, total: steps };
    const next = await job.within(step, () => nextState(system, integrator, state));
    if (!next) {
      study.failures.push(
        `the run became unstable: an atom would move over ${LONGEST_MOVE} Å in step ${state.step + 1}; relax the structure first, or use a smaller --time-step`,
      );
      break;
    }
    state = next;
    await keep();
  }
  await recorder.finish(state.point.positions);

  const { slope, scatter } = lineOf(state.trends.conserved);
  return study.finish({
    solver: system.solver,
    spacing: options.spacing,
    start,
    end: rowOf(study, integrator, state),
    drift: convert((slope * FS_PER_PS) / timeStep),
    fluctuation: convert(scatter),
    meanTemperature: state.trends.temperature.mean,
    positions: triples(state.point.positions),
  });
}
