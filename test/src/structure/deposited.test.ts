import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Job } from '../../../core/job.ts';
import { netCharge } from '../../../core/molecule.ts';
import { mmcifModels } from '../../../formats/pdb/mmcif.ts';
import { readSites } from '../../../formats/pdb/read.ts';
import type { AtomSite } from '../../../formats/pdb/site.ts';
import { runProgram } from '../../../src/io/disk/program.ts';
import { renumber } from '../../../src/structure/prepare/numbering.ts';
import { selectResidues } from '../../../src/structure/prepare/select.ts';
import { readStructure } from '../../../src/structure/structure.ts';
import { isOnPath } from '../../../validation/programs.ts';
import { scratchFolder } from '../../support/cli.ts';
import { standIns } from '../../support/programs.ts';
import { mmcif, pdb, read, save } from '../io/samples.ts';

afterEach(() => vi.unstubAllEnvs());

const sitesOf = (text: string): Promise<AtomSite[]> =>
  readSites(new Job({ threads: 1 }), { passages: [{ text, firstLine: 1 }], capacity: 0, warnings: [] });

test('mmCIF and PDB give the same atoms, model by model', async () => {
  async function* pieces() {
    yield mmcif(0, 5);
  }
  const essence = (sites: AtomSite[]) =>
    sites.map(({ name, altLoc, occupancy, position }) => [name, altLoc, occupancy, position]);
  const models = [];
  for await (const { sites } of mmcifModels(pieces())) models.push(essence(sites));
  expect(models).toEqual([essence(await sitesOf(pdb())), essence(await sitesOf(pdb(5)))]);
});

test('the most occupied location is kept, or the one asked for', async () => {
  const sites = await sitesOf(pdb());
  const dropped = (altLoc?: string) =>
    selectResidues(sites, { altLoc }).changes.map(({ atoms, residue }) => `${atoms} ${residue}`);
  expect(dropped()).toEqual(['OG.A SER H 52A', 'O HOH H 61']);
  expect(dropped('A')).toEqual(['OG.B SER H 52A', 'O HOH H 61']);
  expect(() => dropped('C')).toThrow('no atom has the alternate location C');
});

test('molecules that share a chain but not a TER get termini of their own', async () => {
  const peptide = pdb().replace(/^HETATM.*\n/gm, '');
  const { residues } = selectResidues(await sitesOf(`${peptide}TER\n${peptide}`), {});
  expect(renumber(residues).map(({ chain, number }) => chain + number)).toEqual(['A1', 'A2', 'B1', 'B2']);
});

test('lower case, the characters of a web page and standard uncertainties change no atom', async () => {
  const residuesIn = async (text: string) => selectResidues(await sitesOf(text), {}).residues;
  const lowerCase = pdb().replace(/^.{16}|GLY|SER|HOH/gm, (part) => part.toLowerCase());
  for (const text of [lowerCase, pdb().replaceAll(' ', '\u00a0').replaceAll('-', '\u2212')])
    expect(await residuesIn(text)).toEqual(await residuesIn(pdb()));
  const firstModel = async (text: string) => (await mmcifModels(Readable.from([text])).next()).value.sites;
  expect(await firstModel(mmcif(0).replace(/\.\d+/g, '$&(12)'))).toEqual(await firstModel(mmcif(0)));
});

test.each<[string, string, RegExp]>([
  ['a.pdb', pdb().replace(/^(?=.)/gm, '  '), /line 1: an indent or tabs/],
  ['a.pdb', pdb().replace(/ +/g, ' '), /line 1: .*column/],
  ['a.pdb', pdb().replace('ATOM      3', 'ATON      3'), /line 3: atom data/],
  ['a.pdb', pdb().replace('   1.059', '********'), /line 3: the x coordinate overflowed/],
  ['a.cif', mmcif(0).slice(0, -12), /ends in the middle of a row/],
  ['a.cif', mmcif(0).replace(' 0.318', ''), /line 2\d: /],
  ['a.cif', mmcif(0).replace('Cartn_y', 'other'), /no _atom_site.cartn_y/],
  ['a.cif', 'data_x\n_cell.length_a 5\n', /no table of atoms/],
])('a faulty %s is refused: %#', async (name, text, message) => {
  await expect(read(save({ [name]: text }))).rejects.toThrow(message);
});

const BY_PDB2PQR = { prepare: 'pdb2pqr' } as const;

test('pdb2pqr is not asked for DNA under PARSE, nor for what only native preparation does', async () => {
  await expect(read(save({ 'a.pdb': pdb().replaceAll('GLY', ' DG') }), BY_PDB2PQR)).rejects.toThrow(
    /it has DNA.*--force-field amber/,
  );
  await expect(read(save({ 'a.pdb': pdb() }), { ...BY_PDB2PQR, hydrogens: 'rebuild' })).rejects.toThrow(
    '--hydrogens does not work through pdb2pqr',
  );
});

test('without pdb2pqr the message says how to install it', async () => {
  vi.stubEnv('PATH', scratchFolder());
  await expect(read(save({ 'a.pdb': pdb() }), BY_PDB2PQR)).rejects.toThrow(
    /pdb2pqr is not on the PATH.*pip install pdb2pqr/,
  );
});

test('a program that overruns its time is stopped', async () => {
  const run = runProgram(process.execPath, ['-e', 'setTimeout(() => {}, 6e4)'], {
    ifAbsent: '',
    seconds: 0.05,
  });
  await expect(run).rejects.toThrow('did not finish within 0.05 s');
});

describe.skipIf(process.platform === 'win32')(
  'with a stand-in that ends as pdb2pqr can (needs POSIX)',
  () => {
    const SUCCESS = `echo 'ATOM      1  N   GLY A   1      -1.195   0.201  -0.206 -0.3200 2.0000' > out.pqr`;
    const readWith = (scripts: Record<string, string>) => {
      vi.stubEnv('PATH', standIns(scripts));
      return read(save({ 'a.pdb': pdb() }), BY_PDB2PQR);
    };

    test('its former name is found, and a clash that it cannot mend is passed on', async () => {
      const { warnings } = await readWith({
        pdb2pqr30: `echo 'WARNING:WARNING: Unable to debump SER A 2' >&2; ${SUCCESS}`,
      });
      expect(warnings).toContain('pdb2pqr: Unable to debump SER H 52A');
    });

    test.each([
      [
        `echo 'ERROR:This PDB file is missing too many (9 out of 20' >&2; ${SUCCESS}`,
        'InputError',
        /too many to rebuild/,
      ],
      [
        `echo 'Usage: pdb2pqr [options] PDB_PATH PQR_OUTPUT_PATH' >&2; exit 2`,
        'InputError',
        /version 3; update it/,
      ],
      [
        `echo "ModuleNotFoundError: No module named 'propka'" >&2; exit 1`,
        'InputError',
        /pdb2pqr itself is broken \(ModuleNotFoundError.*install it again/,
      ],
      ['kill -KILL $$', 'WorkerError', /pdb2pqr was killed \(SIGKILL\)/],
    ])('%s', async (pdb2pqr, name, message) => {
      await expect(readWith({ pdb2pqr })).rejects.toMatchObject({
        name,
        message: expect.stringMatching(message),
      });
    });
  },
);

test('a temporary folder that cannot be made is named', async () => {
  const path = save({ 'a.pdb': pdb() });
  vi.stubEnv('TMPDIR', `${path}.absent`);
  await expect(read(path, BY_PDB2PQR)).rejects.toThrow(
    /\(TMPDIR\): cannot be written: its folder does not exist/,
  );
});

describe.skipIf(!isOnPath('pdb2pqr'))('with pdb2pqr', () => {
  test('a side chain that is beyond repair is not left out', async () => {
    const stump = pdb()
      .replace(/^.* OG .*\n/gm, '')
      .replaceAll('SER', 'LEU');
    await expect(read(save({ 'a.pdb': stump }), BY_PDB2PQR)).rejects.toThrow('too many to rebuild');
  });

  test('every dropped and added atom is named, far from the origin and under long labels', async () => {
    const { molecule, changes, warnings } = await read(save({ structure: mmcif(20_000) }), BY_PDB2PQR);
    const named = (kind: string) =>
      changes.filter(({ change }) => change === kind).flatMap(({ atoms }) => atoms);
    expect(named('dropped')).toEqual(['OG.A', 'O', 'CA']);
    expect(named('added')).toContain('OXT');
    // Gly-Ser is C5H10N2O4.
    expect(molecule.atomCount).toBe(21);
    expect(13 - named('dropped').length + named('added').length).toBe(21);
    expect(netCharge(molecule)).toBeCloseTo(0, 6);
    expect(molecule.positions[0]).toBeCloseTo(20_000 - 1.195, 6);
    expect([molecule.labels?.chains.at(-1), molecule.labels?.residueNumbers.at(-1)]).toEqual([
      'HH',
      '10052A',
    ]);
    expect(warnings.join()).toContain('CA of CA HH 10060');
  });

  test('CHARMM keeps the calcium, and --waters keep the water', async () => {
    const { molecule } = await read(save({ structure: pdb() }), {
      ...BY_PDB2PQR,
      forceField: 'charmm',
      waters: 'keep',
    });
    expect(molecule.atomCount).toBe(21 + 1 + 3);
    expect(netCharge(molecule)).toBeCloseTo(2, 6);
  });

  test('--ph reaches the last residues of a file: its aspartate takes a proton in acid', async () => {
    for (const [ph, charge] of [
      [1, 1],
      [7, 0],
    ])
      expect(netCharge((await read('examples/peptides.pdb', { ...BY_PDB2PQR, ph })).molecule)).toBeCloseTo(
        charge,
        6,
      );
  });

  test("a site's own sitecustomize.py still runs", async () => {
    const folder = scratchFolder();
    writeFileSync(
      join(folder, 'sitecustomize.py'),
      `open(${JSON.stringify(join(folder, 'ran'))}, 'w').close()\n`,
    );
    vi.stubEnv('PYTHONPATH', folder);
    await read(save({ 'a.pdb': pdb() }), { ...BY_PDB2PQR, ph: 7 });
    expect(readdirSync(folder)).toContain('ran');
  });

  test('an abort leaves no temporary folder', async () => {
    const [path, temporary] = [save({ 'a.pdb': pdb() }), scratchFolder()];
    vi.stubEnv('TMPDIR', temporary);
    const controller = new AbortController();
    const job = new Job({
      threads: 1,
      signal: controller.signal,
      onProgress: () => void setTimeout(() => controller.abort(), 20),
    });
    await expect(readStructure(job, path, BY_PDB2PQR)).rejects.toThrow('aborted');
    expect(readdirSync(temporary)).toEqual([]);
  });
});
