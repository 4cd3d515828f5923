import { maxBy } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { Job } from '../../../core/job.ts';
import { createModel, type Model } from '../../../core/model.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { type EnergyUnit, perKcal } from '../../../core/units.ts';
import { VERSION } from '../../../core/version.ts';
import { hasSlab, type lipidOptions, membraneOf } from '../../options/membrane.ts';
import { requireMeshServes } from '../../options/mesh.ts';
import { modelOptions } from '../../options/model.ts';
import {
  checkOptions,
  fileWord,
  givenKeys,
  type InputOf,
  type OptionGroup,
  pick,
  toArguments,
  type ValuesOf,
} from '../../options/option.ts';
import { type reportOptions, unitOptions } from '../../options/output.ts';
import { controlOptions, resourceOptions } from '../../options/resources.ts';
import { withTitration } from '../../solute/titration/reading.ts';
import { chooseMethods, modelDefaultsFor } from '../../solvers/choose.ts';
import { solverOptions } from '../../solvers/options.ts';
import type { Method } from '../../solvers/solver.ts';
import type { StructureOptions } from '../../structure/format.ts';
import { type Input, type InputSummary, loadMolecule, type MoleculeSource } from '../../structure/input.ts';
import { inputOptions } from '../../structure/options.ts';
import { pathsIn, requireKept, requireOutputs } from './files.ts';

/** What every study that reads a structure takes. */
export const commonOptions = { ...inputOptions, ...resourceOptions };

/** The same, with a model, one solver and a unit. */
export const solveOptions = { ...modelOptions, ...solverOptions, ...unitOptions, ...commonOptions };

/** The options of a library function. */
export type OptionsOf<Group> = InputOf<Group & typeof controlOptions>;

export interface Units {
  readonly length: string;
  readonly energy: string;
  readonly potential: string;
  readonly force: string;
}

/** What every result has. */
export interface Result {
  readonly schema: 1;
  readonly version: string;
  readonly command: string;
  readonly input: InputSummary;
  /** Every parameter used: of the physics, of the reader, and the solvers' own. */
  readonly model: Partial<Model> & { readonly [parameter: string]: unknown };
  readonly units: Units;
  readonly warnings: readonly string[];
  /** Each check that the run did not pass. The command exits 1 if there is any. */
  readonly failures: readonly string[];
  readonly seconds: number;
}

/** What a report shows: the result, and whatever else its page draws. */
export type Exhibits = [result: Result, ...others: unknown[]];

export interface ReportTarget {
  readonly job: Job;
  /** Of the page, and of the files for its tables and figures. */
  readonly path?: string;
  readonly out: readonly string[];
  /** The files that were read, which nothing may replace. */
  readonly kept: readonly string[];
  readonly commandLine: readonly string[];
}

/** Writes a study's report, and returns the files made for `out`. A study is handed one, and so knows nothing of pages. */
export type Reporter<Shown extends Exhibits> = (target: ReportTarget, shown: Shown) => Promise<string[]>;

export const UNITS: { readonly [Unit in EnergyUnit]: Units } = {
  kcal: { length: 'Å', energy: 'kcal/mol', potential: 'kcal/(mol·e)', force: 'kcal/(mol·Å)' },
  kj: { length: 'Å', energy: 'kJ/mol', potential: 'kJ/(mol·e)', force: 'kJ/(mol·Å)' },
  kt: { length: 'Å', energy: 'kT', potential: 'kT/e', force: 'kT/Å' },
};

type SharedValues = Partial<
  ValuesOf<typeof solveOptions & typeof lipidOptions & typeof reportOptions & typeof controlOptions>
>;

/** One call of a library function, from its options to its result. */
export class Study<Group extends OptionGroup> {
  readonly job: Job;
  /** Checked, with the defaults filled in. */
  readonly options: ValuesOf<Group>;
  /** As the caller passed them. */
  readonly given: object;
  /** One for each salt, where a study takes a list of them. `model` is the first. */
  models: readonly Model[] = [];
  readonly units: Units;
  /** Add a sentence for each check that fails. */
  readonly failures: string[] = [];
  /** Whatever is added here appears in the result's `model`. */
  readonly parameters: { [parameter: string]: unknown } = {};
  /** One for each `read`. The first is the result's `input`. */
  readonly inputs: InputSummary[] = [];
  readonly #command: string;
  readonly #group: Group;
  readonly #shared: SharedValues;
  readonly #outputs: readonly string[];
  readonly #started = performance.now();

  /** Checks the options and the files to be written, and starts the workers. */
  static async start<Group extends OptionGroup>(
    command: string,
    group: Group,
    given: object,
  ): Promise<Study<Group>> {
    const study = new Study(command, group, given);
    await requireOutputs(study.#outputs);
    await requireKept(pathsIn(group, given, 'isInput'), study.#outputs);
    await study.job.checkpoint();
    return study;
  }

  private constructor(command: string, group: Group, given: object) {
    if (typeof given !== 'object' || given === null) throw new InputError('the options must be an object');
    const checked = checkOptions({ ...group, ...controlOptions }, given);
    const defaults = Object.entries(modelDefaultsFor(given) ?? {});
    const values = {
      ...checked,
      ...Object.fromEntries(defaults.filter(([key]) => !givenKeys(given).includes(key))),
    };
    this.#command = command;
    this.#group = group;
    this.#shared = values as SharedValues;
    this.options = values as ValuesOf<Group>;
    this.given = given;
    this.#outputs = pathsIn(group, given, 'isOutput');
    requireMeshServes(command, this.#shared.mesh);
    this.placeMembrane(this.#shared.membrane);
    this.units = UNITS[this.#shared.units ?? 'kcal'];
    this.job = new Job(this.#shared);
  }

  get model(): Model {
    return this.models[0];
  }

  /** Makes the models, with a slab between these heights if there are any. Choose the solver afterwards. */
  placeMembrane(heights: readonly [zMin: number, zMax: number] | undefined): void {
    const membrane = membraneOf({ ...this.#shared, membrane: heights });
    this.models = [this.#shared.salt].flat().map((salt) => createModel({ ...this.#shared, salt, membrane }));
  }

  /** Refuses to write over a file that is to be read. */
  async requireKept(sources: readonly MoleculeSource[]): Promise<void> {
    await requireKept(
      sources.filter((source) => typeof source === 'string'),
      this.#outputs,
    );
  }

  async read(source: MoleculeSource): Promise<Molecule> {
    return (await this.readInput(source)).molecule;
  }

  /** The molecule, with all else that its file held. */
  async readInput(
    source: MoleculeSource,
    overrides: Pick<StructureOptions, 'ph' | 'statesAt' | 'charges'> = {},
  ): Promise<Input> {
    const options = checkOptions(inputOptions, pick(inputOptions, this.given));
    await this.requireKept([source]);
    const reading = { ...options, hasSlab: hasSlab(this.#group, this.given), ...overrides };
    const input = await loadMolecule(this.job, source, withTitration(this.job, reading));
    this.inputs.push(input.summary);
    Object.assign(this.parameters, options);
    return input;
  }

  /**
   * The solvers that were named, or else the first `count` that fit the model. Call it before reading.
   * @param commandKeys options of solvers that this study uses too, such as `margin` for a map
   */
  methods(count: number, commandKeys: readonly string[] = []): Method[] {
    const saltiest = maxBy(this.models, ({ salt }) => salt);
    const methods = chooseMethods(saltiest, this.given, count, commandKeys);
    for (const { solver, settings, variant } of methods) {
      // Among several solvers, a variant's own settings are in its name.
      const common = Object.entries(pick(solver.options, settings)).filter(
        ([key]) => count === 1 || !variant?.keys.includes(key),
      );
      Object.assign(this.parameters, { dielectric: solver.dielectric }, Object.fromEntries(common));
    }
    return methods;
  }

  method(commandKeys: readonly string[] = []): Method {
    return this.methods(1, commandKeys)[0];
  }

  /** An energy, a potential or a force in kcal/mol (per e, per Å), in the unit that was asked for. */
  readonly convert = (kcal: number): number =>
    kcal * perKcal(this.#shared.units ?? 'kcal', this.model.temperature);

  /** The words of a command line that repeats this call. */
  commandLine(): string[] {
    const operands = this.inputs.map(({ file }) => fileWord(file ?? 'FILE'));
    return ['bjerrum', this.#command, ...operands, ...toArguments(this.#group, this.given)];
  }

  /** Wraps a study's own findings, which must be plain JSON, in what every result has. */
  finish<Findings extends object>(findings: Findings): Result & Findings {
    const model = 'epsIn' in this.#group ? this.model : pick(this.#group, this.model);
    const result = {
      schema: 1,
      version: VERSION,
      command: this.#command,
      input: this.inputs[0],
      model: { ...model, ...this.parameters },
      units: this.units,
      ...findings,
      warnings: this.job.warnings,
      failures: this.failures,
      seconds: (performance.now() - this.#started) / 1000,
    };
    // What the library returns is then exactly what `--json` prints.
    return JSON.parse(JSON.stringify(result));
  }

  /**
   * Writes the page that `report` names, and its tables and figures to `out`. Without either, `shown` is not called.
   * @returns the files made for `out`
   */
  async report<Shown extends Exhibits>(
    write: Reporter<Shown>,
    shown: () => Shown | Promise<Shown>,
    out: readonly string[] = [],
  ): Promise<string[]> {
    const { job } = this;
    const path = this.#shared.report;
    if (!path && out.length === 0) return [];
    job.report({ stage: 'writing the report' });
    const kept = [
      ...this.inputs.flatMap(({ file }) => file ?? []),
      ...pathsIn(this.#group, this.given, 'isInput'),
    ];
    return await write({ job, path, out, kept, commandLine: this.commandLine() }, await shown());
  }
}
