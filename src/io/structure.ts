import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { reviewMolecule } from './atoms.ts';
import { changeWarnings, plural } from './changes.ts';
import type { Deferred, FormatName, FormatReader, Structure, StructureOptions } from './format.ts';
import { readPqr } from './pqr/format.ts';
import { holdsCharges, startsAsPdb } from './sniff.ts';
import { nameOf, naming, openBytes, readFailure } from './text/bytes.ts';
import { headText } from './text/decode.ts';

export type { Structure, StructureOptions };

/** The options that only some formats take, with their flags. */
const FORMAT_OPTIONS = {
  coordinates: '--coordinates',
  forceField: '--force-field',
  ph: '--ph',
  altLoc: '--alt-loc',
} as const;
type FormatOption = keyof typeof FORMAT_OPTIONS;

interface Format {
  /** @param name in lower case, without `.gz` */
  matches(head: string, name: string): boolean;
  readonly takes: readonly FormatOption[];
  load(): Promise<FormatReader>;
}

/** The first that matches reads the file. */
const FORMATS: Readonly<Record<FormatName, Format>> = {
  prmtop: {
    matches: (head, name) => /^\s*%(?:VERSION|FLAG)/.test(head) || /\.(?:prmtop|parm7)$/.test(name),
    takes: ['coordinates'],
    load: async () => (await import('./amber/format.ts')).readAmber,
  },
  mmcif: {
    matches: (head, name) => /^(?:data_|_atom_site\.)/im.test(head) || /\.(?:mm)?cif$/.test(name),
    takes: ['forceField', 'ph', 'altLoc'],
    load: async () => (await import('./pdb/format.ts')).readMmcif,
  },
  pdb: {
    matches: (head, name) =>
      !/\.(?:pqr|xyzqr)$/.test(name) &&
      (/\.(?:pdb\d*|ent)$/.test(name) || startsAsPdb(head)) &&
      !holdsCharges(head),
    takes: ['forceField', 'ph', 'altLoc'],
    load: async () => (await import('./pdb/format.ts')).readPdb,
  },
  pqr: {
    matches: () => true,
    takes: ['coordinates'],
    load: async () =>
      async function* (job, request) {
        const { coordinates } = request.options;
        if (coordinates === undefined) yield* readPqr(job, request);
        else yield* (await import('./trajectory/place.ts')).moveAtoms(job, readPqr, request, coordinates);
      },
  },
};

function chooseFormat(head: string, path: string, options: StructureOptions): Format {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  const names = Object.keys(FORMATS) as FormatName[];
  const chosen = options.inputFormat ?? names.find((each) => FORMATS[each].matches(head, name)) ?? 'pqr';
  for (const key of Object.keys(FORMAT_OPTIONS) as FormatOption[]) {
    if (options[key] === undefined || FORMATS[chosen].takes.includes(key)) continue;
    const takers = names.filter((each) => FORMATS[each].takes.includes(key)).join(' and ');
    throw new InputError(
      `${FORMAT_OPTIONS[key]} is for ${takers} files, and this is read as ${chosen}; leave it out, or convert the file`,
    );
  }
  return FORMATS[chosen];
}

/** Each model or frame of a structure file in turn, streamed. */
export async function* streamStructures(
  job: Job,
  path: string,
  options: StructureOptions,
  expectsFrames = true,
): AsyncGenerator<Deferred<Structure>> {
  try {
    await using source = await openBytes(job, path);
    const read = await chooseFormat(headText(source), path, options).load();
    for await (const load of read(job, { path, source, options, expectsFrames })) {
      yield () =>
        naming(path, async () => {
          const structure = await load();
          for (const warning of [...changeWarnings(structure.changes), ...reviewMolecule(structure.molecule)])
            job.warn(warning);
          return structure;
        });
    }
  } catch (error) {
    throw readFailure(error, path);
  }
}

export function noSuchFrame(path: string, frame: number, frameCount: number): InputError {
  return new InputError(
    `there is no model or frame ${frame}: it has ${plural(frameCount, 'frame')}, counted from 1`,
    { file: nameOf(path) },
  );
}

/** Reads one model of a structure file, gzipped or not. `-` is standard input. */
export async function readStructure(
  job: Job,
  path: string,
  options: StructureOptions = {},
): Promise<Structure> {
  const { model, coordinates = path } = options;
  let frameCount = 0;
  let first: Structure | undefined;
  for await (const load of streamStructures(job, path, options, model !== undefined)) {
    if (++frameCount === model) return await load();
    if (model !== undefined) continue;
    if (first) {
      job.warn(
        `${nameOf(coordinates)} has several models or frames, and the first was read; see --model and --frames`,
      );
      break;
    }
    first = await load();
  }
  if (!first) throw noSuchFrame(coordinates, model ?? 1, frameCount);
  return first;
}
