// The files of `relax` and `dynamics`.

import type { Job } from '../../../core/job.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { csvLines } from '../../../formats/csv.ts';
import { PDB_END, pdbModel } from '../../../formats/pdb/write.ts';
import { type DcdLayout, dcdFrame, dcdHeader } from '../../../formats/trajectory/dcd.ts';
import { fileAccess } from '../../io/file-access.ts';
import type { GrowingFile, Layout, Mark } from '../../io/growing.ts';
import { baseNameOf, formatOf } from '../../io/paths.ts';
import { writePqr } from '../../io/write-pqr.ts';
import { outputFile, outputFiles } from '../../options/kinds.ts';
import type { OptionGroup, ValuesOf } from '../../options/option.ts';

export const recorderOptions = {
  out: {
    kind: outputFiles(['.pdb', '.dcd', '.pqr'], { gzip: false }),
    placeholder: 'FILE',
    help: 'write the trajectory (.pdb, .dcd) or the last structure (.pqr); may be given several times',
  },
  log: {
    kind: outputFile(['.csv'], { gzip: false }),
    placeholder: 'FILE.csv',
    help: 'write the energies, a row a frame',
  },
} satisfies OptionGroup;

export interface Snapshot {
  readonly positions: Float64Array;
  /** Of the log. */
  readonly row: { readonly [column: string]: number };
}

/** By the file's name without its folder. */
export type Marks = { readonly [name: string]: Mark };

export interface Recording extends ValuesOf<typeof recorderOptions> {
  readonly molecule: Molecule;
  /** Any frame's row. */
  readonly columns: Snapshot['row'];
  readonly timing?: Pick<DcdLayout, 'timeStep' | 'stepsPerFrame'>;
  /** Files that are named here go on from there. */
  readonly marks?: Marks | undefined;
  /** Whether a run that is cut short leaves its unfinished files, for a checkpoint to go on with. */
  readonly isResumable?: boolean;
}

interface Format extends Layout {
  /** @param index from 0 */
  record(frame: Snapshot, index: number): Uint8Array | string;
}

function formatsOf({ molecule, columns, timing }: Recording): { readonly [extension: string]: Format } {
  const names = Object.keys(columns);
  return {
    '.pdb': {
      header: () => '',
      record: ({ positions }, index) => pdbModel({ ...molecule, positions }, index + 1),
      footer: PDB_END,
    },
    '.dcd': {
      header: (frameCount) => dcdHeader({ atomCount: molecule.atomCount, frameCount, ...timing }),
      record: ({ positions }) => dcdFrame(positions),
    },
    '.csv': {
      header: () => [...csvLines(names, [])][0],
      record: ({ row }) => `${Object.values(row).join(',')}\n`,
    },
  };
}

export class Recorder implements AsyncDisposable {
  readonly #job: Job;
  readonly #recording: Recording;
  readonly #files: { readonly name: string; readonly format: Format; readonly file: GrowingFile }[] = [];

  static async open(job: Job, recording: Recording): Promise<Recorder> {
    const { out = [], log, marks } = recording;
    const [recorder, formats] = [new Recorder(job, recording), formatsOf(recording)];
    try {
      for (const path of log ? [...out, log] : out) {
        const [name, format] = [baseNameOf(path), formats[formatOf(path)]];
        if (format)
          recorder.#files.push({ name, format, file: await fileAccess().grow(path, format, marks?.[name]) });
      }
    } catch (error) {
      await recorder[Symbol.asyncDispose]();
      throw error;
    }
    return recorder;
  }

  private constructor(job: Job, recording: Recording) {
    this.#job = job;
    this.#recording = recording;
  }

  async record(frame: Snapshot): Promise<void> {
    for (const { file, format } of this.#files) await file.append(format.record(frame, file.records));
  }

  async marks(): Promise<Marks> {
    return Object.fromEntries(
      await Promise.all(this.#files.map(async ({ name, file }) => [name, await file.mark()])),
    );
  }

  /** @param positions of the last structure */
  async finish(positions: Float64Array): Promise<void> {
    const { out = [], molecule } = this.#recording;
    for (const { file } of this.#files) await file.finish();
    for (const path of out.filter((each) => formatOf(each) === '.pqr'))
      await writePqr(this.#job, path, { ...molecule, positions });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const { file } of this.#files) await file.abandon({ keep: this.#recording.isResumable ?? false });
  }
}
