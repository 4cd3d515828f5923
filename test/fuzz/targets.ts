import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Job } from '../../core/job.ts';
import { inspectMesh } from '../../eses/mesh/inspect.ts';
import { CharmmParameters } from '../../formats/charmm/parameters.ts';
import { MESH_FORMATS } from '../../formats/mesh/table.ts';
import { parseEnergies } from '../../formats/table/energies.ts';
import { wholeText } from '../../formats/text/decode.ts';
import type { ByteSource } from '../../formats/text/source.ts';
import { chooseReader } from '../../formats/trajectory/table.ts';
import { parseXyzr } from '../../formats/xyzr.ts';
import { readSlice, submissionsIn } from '../../src/cli/batch/slurm.ts';
import { BatchStore } from '../../src/cli/batch/store.ts';
import { lineOf, writeSummary } from '../../src/cli/batch/summary.ts';
import { tally } from '../../src/cli/batch/tally.ts';
import { describeTask } from '../../src/cli/batch/task.ts';
import { isRereadable, withBytes } from '../../src/io/bytes.ts';
import { formatOf } from '../../src/io/paths.ts';
import { readPoints } from '../../src/io/points.ts';
import type { FormatName } from '../../src/structure/format.ts';
import { readGroups } from '../../src/structure/simulation/groups.ts';
import { chooseFormat } from '../../src/structure/table.ts';
import { apbs } from '../../src/studies/apbs/apbs.ts';
import { readCheckpoint } from '../../src/studies/motion/checkpoint.ts';
import {
  ACETATE_MOL2,
  ASSEMBLY_CIF,
  ASSEMBLY_REMARKS,
  BENZAMIDINE_MOL2,
  GLYCINE_SDF,
  PYRIDINE_V3000,
} from '../chemistry/samples.ts';
import { PARTNERS, TETRAHEDRA } from '../formats/tetrahedra.ts';
import { SOUND_DECK } from '../src/apbs/decks.ts';
import { dcd, mdcrd, mmcif, netcdf, PQR, PRMTOP, pdb, positionsAt, restart } from '../src/io/samples.ts';
import { card, data, gro, INDEX, namdCoordinates, PARAMETERS, PSF, STREAM } from '../src/md/samples.ts';

type Files = Readonly<Record<string, string | Buffer>>;
type Read = (job: Job, path: string, source: ByteSource) => AsyncGenerator<readonly unknown[]>;

export interface Target {
  /** Sound files, by name. Each case damages one. */
  readonly samples: Files;
  /** Files that the samples need. */
  readonly beside?: Files;
  /** Yields values that must all be finite numbers. */
  readonly read: Read;
}

const stored = (path: string): string => readFileSync(new URL(`../src/${path}`, import.meta.url), 'utf8');

function* numbersIn(value: unknown): Generator<number> {
  if (typeof value === 'number') yield value;
  else if (typeof value === 'object' && value)
    for (const each of Object.values(value)) yield* numbersIn(each);
}

const structures: Read = async function* (job, path, source) {
  const isAssembly = basename(path).startsWith('assembly');
  const options = {
    inputFormat: formatOf(path).slice(1) as FormatName,
    ...(isAssembly && { assembly: '1' }),
  };
  const expectsFrames = basename(path).startsWith('models');
  chooseFormat(source, basename(path, '.pqr'), {});
  const read = await chooseFormat(source, path, options).load();
  for await (const load of read(job, { path, source, options, expectsFrames })) {
    const { molecule, simulation } = await load();
    const { atomCount, positions, charges, radii } = molecule;
    yield [...positions, ...radii.map(Math.sqrt), positions[3 * atomCount - 1], charges[atomCount - 1]];
    if (path.endsWith('.tpr')) yield [...numbersIn(await simulation?.lennardJones())];
    if (basename(path) === 'whole.prmtop') yield [...numbersIn(await simulation?.forceField?.())];
  }
};

const frames: Read = async function* (job, _, source) {
  const expected = { atomCounts: [5, 13] };
  for await (const load of (await chooseReader(source, expected))(job, source, expected)) {
    const { positions } = await load();
    yield [...positions, positions[14]];
  }
};

const FRAMES = [0, 1].map(positionsAt);
const CHECKPOINT = stored('io/data/version-1/checkpoint.json');
const BATCH = 'io/data/version-1/batch';

/** The files of a batch's folder that are read again. */
const BATCH_FILES = readdirSync(new URL(`../src/${BATCH}`, import.meta.url), { recursive: true })
  .map(String)
  .filter((name) => name.endsWith('.json'));

/** Every parser of ours. */
export const TARGETS: Readonly<Record<string, Target>> = {
  pqr: {
    samples: {
      'columns.pqr': `REMARK   1 methanol\n${PQR}TER\nEND\n`,
      'fields.pqr': `a title\n${PQR.replace(/ +/g, ' ')}`,
      'touching.pqr': PQR.replaceAll('  12.500 -11.250', '-112.5001011.250').replaceAll(
        '\n',
        '           O\n',
      ),
      'commas.pqr': PQR.replace(/ +/g, ','),
      'semicolons.pqr': PQR.replace(/ +/g, ';').replaceAll('.', ','),
      'models.pqr': `MODEL 1\n${PQR}ENDMDL\nMODEL 2\n${PQR}ENDMDL\nEND\n`,
      'models-by-end.pqr': `${PQR}END\n${PQR}END\n`,
      'bare.pqr': `x y z charge radius\n${PQR.replace(/^.{30}/gm, '')}`,
    },
    read: structures,
  },
  pdb: {
    samples: {
      'one.pdb': `HEADER    PEPTIDE${' '.repeat(33)}01-JAN-00   0XYZ\n${pdb()}END\n`,
      'assembly.pdb': ASSEMBLY_REMARKS + pdb(),
      'delphi.pdb': `DELPHI PDB FILE\n${pdb().replace(/(?<=^.{54}).*/gm, '  1.70 -0.250')}`,
      'models.pdb': `MODEL        1\n${pdb()}TER\n${pdb(20)}ENDMDL\nMODEL        2\n${pdb(1)}ENDMDL\n`,
    },
    read: structures,
  },
  mmcif: {
    samples: { 'one.mmcif': mmcif(0), 'models.mmcif': mmcif(0, 1), 'assembly.mmcif': ASSEMBLY_CIF },
    read: structures,
  },
  bcif: {
    samples: { 'assembly.mmcif': readFileSync(new URL('../src/io/data/assembly.bcif', import.meta.url)) },
    read: structures,
  },
  mol2: { samples: { 'two.mol2': ACETATE_MOL2 + BENZAMIDINE_MOL2 }, read: structures },
  sdf: { samples: { 'two.sdf': GLYCINE_SDF + PYRIDINE_V3000 }, read: structures },
  prmtop: {
    samples: { 'bare.prmtop': PRMTOP, 'whole.prmtop': stored('../../examples/small.prmtop') },
    beside: { 'bare.rst7': restart(FRAMES[0]), 'whole.rst7': stored('../../examples/small.inpcrd') },
    read: structures,
  },
  coordinates: {
    samples: {
      'a.rst7': restart(FRAMES[0]),
      'a.mdcrd': mdcrd(FRAMES),
      'box.mdcrd': mdcrd(FRAMES, '  30.000  30.000  30.000  90.000  80.000  70.000\n'),
      'a.pdb': `${PQR}END\n`.replace(/(?<=^.{54}).*/gm, '  1.00  0.00').repeat(2),
    },
    read: frames,
  },
  tpr: { samples: { 'toy.tpr': data('toy.tpr') }, read: structures },
  gromacsFrames: {
    samples: {
      ...Object.fromEntries(['toy.xtc', 'toy.trr', 'toy.gro'].map((name) => [name, data(name)])),
      'wide.gro': gro(FRAMES[0], [30, 30, 30]).repeat(2),
    },
    read: frames,
  },
  index: {
    samples: { 'a.ndx': INDEX },
    async *read(job, index) {
      yield [...numbersIn(await readGroups(job, { index, groups: ['Protein', '1'] }, 13))];
    },
  },
  psf: { samples: { 'a.psf': PSF }, beside: { 'a.crd': card(FRAMES[0]) }, read: structures },
  charmmParameters: {
    samples: { 'a.prm': PARAMETERS, 'a.str': PARAMETERS + STREAM },
    async *read(_job, _path, source) {
      const parameters = new CharmmParameters();
      await parameters.add(source);
      yield [...numbersIn(parameters.lennardJones(['1', 'CT3', 'OH1', 'NH1']))];
    },
  },
  charmmFrames: {
    samples: {
      'a.crd': card(FRAMES[0]),
      'a.cor': card(FRAMES[0], false),
      'a.coor': namdCoordinates(FRAMES[0]),
    },
    read: frames,
  },
  dcd: {
    samples: {
      'plain.dcd': dcd(),
      'fixed.dcd': dcd({ cell: true, fixed: true }),
      'wide.dcd': dcd({ bigEndian: true, wide: true, fourthAxis: true }),
    },
    read: frames,
  },
  netcdf: {
    samples: { 'a.nc': netcdf('three-frames.nc'), 'a.ncrst': netcdf('restart.ncrst') },
    read: frames,
  },
  meshes: {
    samples: TETRAHEDRA,
    beside: PARTNERS,
    async *read(job, path, source) {
      const read = await MESH_FORMATS[formatOf(path)]?.reader?.();
      const mesh = await read?.(job, source, path, {
        isRereadable: (file) => isRereadable(job, file),
        withBytes: (file, use) => withBytes(job, file, use),
      });
      if (!mesh) throw new Error(`nothing reads ${path}`);
      const corners = Array.from(mesh.triangles, (vertex) => mesh.normals[3 * vertex + 2]);
      yield [...mesh.positions, ...mesh.normals, ...corners, (await inspectMesh(job, mesh)).area];
    },
  },
  balls: {
    samples: { 'a.xyzr': '# two\n-2 0 0 3.1\n2.000 0.000-0.500 2\n', 'a.xyzrn': '0 0 1.5 2 1 CA_THR_1\n' },
    async *read(_, __, source) {
      const { positions, radii } = parseXyzr(await wholeText(source));
      yield [...positions, ...radii];
    },
  },
  energies: {
    samples: {
      'long.csv': 'molecule,program,spacing,energy,seconds\n1ajj,"a, b",0.5,-1140.5,2\n',
      'wide.csv': 'spacing (Å);a;b\n0,5;-1,5;\nlimit;1;2\n',
    },
    async *read(_, __, source) {
      yield [...numbersIn(parseEnergies(await wholeText(source), 'other'))];
    },
  },
  points: {
    samples: {
      'blanks.txt': '# id x y z\n1 1.5 -2 3e1\n2 4 5 6 # last\n',
      'header.csv': 'probes\nname,"x (Å)",y,z,note\n"a, b",1.5,-2,30,\nc,4,5,6,near\n',
      'semicolons.csv': 'x;y;z\n1,5;-2;30\n4;5;6\n',
      'brackets.txt': '[1.5, -2, 30],\n(4, 5, 6)\n',
    },
    async *read(job, path) {
      const positions = await readPoints(job, path);
      yield [...positions, positions[3 * Math.ceil(positions.length / 3) - 1]];
    },
  },
  checkpoints: {
    samples: { 'run.json': CHECKPOINT },
    async *read(job, path) {
      const { positions, velocities, trends, heat } = await readCheckpoint(
        job,
        path,
        JSON.parse(CHECKPOINT),
        7,
      );
      // Energies and distances square them.
      yield [...numbersIn([positions, velocities, trends, heat])].map((value) => value * value);
    },
  },
  apbs: {
    samples: { 'deck.in': SOUND_DECK },
    beside: { 'a.pqr': PQR },
    async *read(_, path) {
      const { commands = [] } = await apbs(path, { explain: true, threads: 1 });
      yield commands.flatMap((line) => /--map-spacing (\S+)/.exec(line)?.slice(1).map(Number) ?? []);
    },
  },
  batch: {
    samples: Object.fromEntries(BATCH_FILES.map((name) => [join('out', name), stored(join(BATCH, name))])),
    async *read(job, path) {
      const folder = path.slice(0, path.lastIndexOf('/out/') + 4);
      const store = new BatchStore(job, folder);
      await store.prepare();
      if (path.endsWith('/0.json')) {
        const { tasks } = readSlice(dirname(path), 0);
        yield tasks.map((task) => describeTask(task).length + task.stamps.map(([file]) => file).length);
      }
      yield submissionsIn(folder).flatMap(({ elements }) => elements.map((keys) => [...keys].length));
      if (!path.includes('/tasks/')) return;
      const task = { key: basename(path, '.json'), operands: ['a'], frame: 1, outputs: {}, stamps: [] };
      const lines = [lineOf(task, store.read(task.key))];
      await writeSummary(job, folder, () => lines);
      yield [
        ...numbersIn((await tally(job, lines)).averages.map(({ statistics }) => statistics.polar?.mean)),
      ];
    },
  },
};
