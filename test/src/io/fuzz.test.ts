// A long run: FUZZ_RUNS=200000 FUZZ_SEED=2 npx vitest run test/src/io/fuzz.test.ts
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { Job } from '../../../core/job.ts';
import { readCrd } from '../../../src/io/amber/crd.ts';
import { bondsOfPrmtop, moleculeOfPrmtop, Prmtop } from '../../../src/io/amber/prmtop.ts';
import { mmcifModels } from '../../../src/io/pdb/mmcif.ts';
import { renumber } from '../../../src/io/pdb/numbering.ts';
import { readSites } from '../../../src/io/pdb/read.ts';
import { selectResidues } from '../../../src/io/pdb/select.ts';
import type { Site } from '../../../src/io/pdb/site.ts';
import { readPqrModel } from '../../../src/io/pqr/format.ts';
import { parsePqr } from '../../../src/io/pqr/read.ts';
import type { ByteSource } from '../../../src/io/text/bytes.ts';
import { textPieces, wholeText } from '../../../src/io/text/decode.ts';
import { splitModels } from '../../../src/io/text/models.ts';
import { isDcd, readDcd } from '../../../src/io/trajectory/dcd.ts';
import { readNetcdf } from '../../../src/io/trajectory/netcdf.ts';
import type { PositionsReader } from '../../../src/io/trajectory/positions.ts';
import { dcd, mdcrd, mmcif, netcdf, PQR, PRMTOP, pdb, positionsAt, restart } from './samples.ts';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
const NO_TIME_LIMIT = 0;
const job = new Job({ threads: 1 });

const SCRAPS = [
  '',
  ' ',
  '\n',
  '\r',
  '\t',
  '-',
  '.',
  ',',
  ';',
  '"',
  "'",
  '*',
  '0',
  '9',
  'e999',
  'nan',
  '\xff\xff\xff\xff',
  '\0',
  '\nEND\n',
  '\nMODEL\n',
  '\nloop_\n',
  '\n%FLAG X\n',
];
const edit = fc.record({
  at: fc.noBias(fc.nat()),
  cut: fc.constantFrom(0, 0, 1, 1, 4, 9, 70, 1e6),
  scrap: fc.oneof(fc.constantFrom(...SCRAPS), fc.string({ unit: 'binary-ascii', maxLength: 4 })),
  overwrite: fc.boolean(),
});

function damaged(sample: string | Buffer): fc.Arbitrary<Buffer> {
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((bytes: Buffer, { at, cut, scrap, overwrite }) => {
      const start = at % (bytes.length + 1);
      return Buffer.concat([
        bytes.subarray(0, start),
        Buffer.from(scrap, 'latin1'),
        bytes.subarray(start + (overwrite ? scrap.length : cut)),
      ]);
    }, Buffer.from(sample)),
  );
}

function sourceOf(head: Buffer): ByteSource {
  async function* chunks() {
    yield head.subarray(0, 101);
    yield head.subarray(101);
  }
  return { head, chunks: chunks(), [Symbol.asyncDispose]: async () => undefined };
}

/** Yields the numbers that it reads. */
type Parser = (source: ByteSource) => AsyncGenerator<Iterable<number>>;

const placesOf = (sites: Site[]): number[] =>
  renumber(selectResidues(sites, {}).residues).flatMap(({ residue }) =>
    residue.sites.flatMap(({ position }) => position),
  );

const frames = (read: PositionsReader): Parser =>
  async function* (source) {
    for await (const positions of read(job, source, 5)) yield await positions();
  };

const pqr: Parser = async function* (source) {
  for await (const model of splitModels(textPieces(source), false)) {
    const { positions, charges, radii } = (await readPqrModel(job, model)).molecule;
    yield [...positions, ...charges, ...radii.map(Math.sqrt)];
  }
};

test.each<[string, string | Buffer, Parser]>([
  ['PQR in columns', PQR, pqr],
  ['PQR in fields', PQR.replace(/ +/g, ' '), pqr],
  [
    'PDB',
    pdb(),
    async function* (source) {
      for await (const model of splitModels(textPieces(source), true))
        yield placesOf(await readSites(job, model));
    },
  ],
  [
    'mmCIF',
    mmcif(0, 1),
    async function* (source) {
      for await (const sites of mmcifModels(textPieces(source))) yield placesOf(sites);
    },
  ],
  [
    'prmtop',
    PRMTOP,
    async function* (source) {
      const prmtop = new Prmtop(await wholeText(source));
      const { charges, radii } = moleculeOfPrmtop(prmtop);
      yield [...charges, ...radii, ...bondsOfPrmtop(prmtop)];
    },
  ],
  ['rst7', restart(positionsAt(0)), frames(readCrd)],
  ['mdcrd', mdcrd([0, 1].map(positionsAt)), frames(readCrd)],
  [
    'DCD',
    dcd({ cell: true, fixed: true }),
    async function* (source) {
      if (isDcd(source.head)) yield* frames(readDcd)(source);
    },
  ],
  ['NetCDF', netcdf('three-frames.nc'), frames(readNetcdf)],
])(
  'damaged %s gives finite numbers or an input error',
  async (_, sample, parse) => {
    const property = fc.asyncProperty(damaged(sample), async (bytes) => {
      job.warnings.length = 0;
      try {
        for await (const values of parse(sourceOf(bytes)))
          expect([...values].every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    await fc.assert(property, settings);
  },
  NO_TIME_LIMIT,
);

test('a PQR line that loses any one field is refused, or gives the same values', () => {
  const { positions, charges, radii } = parsePqr(PQR).molecule;
  for (const chain of [' A ', ' 1 ', ' ']) {
    for (const separator of [' ', '\t', ',']) {
      const rows = PQR.replaceAll(' A ', chain)
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/));
      for (const [row, fields] of rows.entries()) {
        for (let lost = 0; lost < fields.length; lost++) {
          const text = rows
            .map((each, at) => each.filter((_, field) => at !== row || field !== lost).join(separator))
            .join('\n');
          try {
            expect(parsePqr(text).molecule, text).toMatchObject({ positions, charges, radii });
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        }
      }
    }
  }
});
