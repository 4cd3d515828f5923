import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseCcp4 } from 'molstar/lib/commonjs/mol-io/reader/ccp4/parser.js';
import { expect, test } from 'vitest';
import { Job } from '../../../core/job.ts';
import { moleculeOf } from '../../../core/molecule.ts';
import { ccp4 } from '../../../formats/map/ccp4.ts';
import { offText } from '../../../formats/mesh/off.ts';
import { potential } from '../../../src/index.ts';
import { writeMap } from '../../../src/io/write-map.ts';
import { nodesOf } from '../../../src/studies/potential/nodes.ts';
import { scratchFolder } from '../../support/cli.ts';
import { box } from '../../support/meshes.ts';

const ION = moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]);
const COARSE = { spacing: 1, margin: 2, threads: 1 };

test.each([1, 7, 30, 1000])(
  'Mol* reads an MRC map of oblong cells that was written %i nodes at a time',
  async (blockNodes) => {
    const grid = { origin: [-1.25, 2, 3.5], spacing: 1, steps: [1, 0.5, 0.25], size: [3, 4, 5] } as const;
    const valuesAt = (points: Float64Array): number[] =>
      Array.from(
        { length: points.length / 3 },
        (_, at) => points[3 * at] + 10 * points[3 * at + 1] + 100 * points[3 * at + 2],
      );
    const path = join(scratchFolder(), 'a.mrc');
    const valuesOn = async (block: Parameters<typeof nodesOf>[0]) => valuesAt(nodesOf(block));
    await writeMap(new Job({ threads: 1 }), path, { grid, title: 'a', molecule: ION, blockNodes, valuesOn });
    const parsed = await parseCcp4(new Uint8Array(readFileSync(path)), 'a').run();
    if (parsed.isError) throw new Error(parsed.message);
    expect(parsed.result.header).toMatchObject({
      ...{ NC: 3, NR: 4, NS: 5, NX: 3, NY: 4, NZ: 5, MAPC: 1, MAPR: 2, MAPS: 3 },
      ...{ xLength: 3, yLength: 2, zLength: 1.25, originX: -1.25, originY: 2, originZ: 3.5 },
    });
    expect([...parsed.result.values]).toEqual(valuesAt(nodesOf(grid)));
  },
);

test('a CCP4 map starts a whole number of cells from 0', async () => {
  const out = join(scratchFolder(), 'a.ccp4');
  const [{ origin }] = (await potential(ION, { ...COARSE, mapSpacing: 0.5, out })).maps;
  const parsed = await parseCcp4(new Uint8Array(readFileSync(out)), 'a').run();
  if (parsed.isError) throw new Error(parsed.message);
  const { NCSTART, NRSTART, NSSTART, originX } = parsed.result.header;
  expect([NCSTART / 2, NRSTART / 2, NSSTART / 2, originX]).toEqual([...origin, 0]);
});

test('a CCP4 map takes no value that it cannot hold', () => {
  for (const value of [Number.NaN, 1e39])
    expect(() => ccp4.body([1, 1, 1], [value], 0)).toThrow(/cannot hold/);
});

test.each(['.pml', '.cxc'])('a %s script names only plain files, which stand beside it', async (ending) => {
  const folder = scratchFolder();
  const name = `-a "b";\nquit $HOME*é${ending}`;
  await potential(ION, { ...COARSE, out: join(folder, name), colourRange: 2.5 });
  const script = readFileSync(join(folder, name), 'utf8');
  const beside = readdirSync(folder).filter((file) => file !== name);
  expect(beside).toEqual([
    expect.stringMatching(/^\w[\w.]+\.mrc$/),
    expect.stringMatching(/^\w[\w.]+\.pdb$/),
  ]);
  for (const file of beside) expect(script).toContain(file);
  expect(script).toMatch(/-2\.5.*2\.5/);
  expect(script).not.toMatch(/^quit|\$|;/m);
});

test("ChimeraX's scripts enclose ligands too, open no CCP4 map, and can share a session", async () => {
  const folder = scratchFolder();
  const out = ['wild.cxc', 'mutant.cxc', 'a.ccp4'].map((name) => join(folder, name));
  await potential(ION, { ...COARSE, out });
  const scripts = out.slice(0, 2).map((file) => readFileSync(file, 'utf8'));
  expect(scripts[0]).toMatch(/^surface (#\d+) enclose \1 include \1$/m);
  expect(scripts[0]).toContain('open ./wild.cxc.mrc ');
  expect(new Set(scripts.join().match(/ id #\d+/g)).size).toBe(4);
});

test('a script uses the map that was asked for, and replaces no input', async () => {
  const folder = scratchFolder();
  const [script, map, input] = ['a.pml', 'a.dx', 'a.pml.pdb'].map((name) => join(folder, name));
  expect((await potential(ION, { ...COARSE, out: [script, map] })).maps).toHaveLength(1);
  expect(readFileSync(script, 'utf8')).toContain('"a.dx"');
  writeFileSync(input, 'kept');
  await expect(potential(input, { out: script })).rejects.toThrow(/would be lost/);
});

test("each residue has its own ball's area, and the mean potential on it", async () => {
  const content = 'ATOM 1 N LYS A 1 0 0 0 1 2\nATOM 2 C ALA A 2 0.5 0 0 0 1\nATOM 3 O ASP A 3 40 0 0 -1 3\n';
  const out = join(scratchFolder(), 'a.csv');
  const { byResidue = [] } = await potential({ content }, { salt: 0, byResidue: true, out, threads: 1 });
  expect(byResidue.map(({ residue }) => residue)).toEqual(['LYS', 'ASP']);
  for (const [at, radius] of [2, 3].entries()) {
    const { area, charge, potential: mean } = byResidue[at];
    expect(area / (4 * Math.PI * radius ** 2)).toBeCloseTo(1, 1);
    expect(mean / ((charge * 332.063713 * (1 / radius - 1 / 40)) / 80)).toBeCloseTo(1, 2);
  }
  expect(readFileSync(out, 'utf8')).toMatch(/^chain,residue,number,charge,area,potential\r?\nA,LYS,1,1,/);
});

test('a mesh that stands far off the atoms is shared out whole among their residues', async () => {
  const content = 'ATOM 1 N LYS A 1 -1 0 0 1 1\nATOM 2 O ASP A 2 1 0 0 -1 1\n';
  const mesh = join(scratchFolder(), 'cube.off');
  writeFileSync(mesh, [...offText(box(6))].join(''));
  const { byResidue = [] } = await potential({ content }, { mesh, spacing: 1, byResidue: true, threads: 1 });
  expect(byResidue.map(({ residue }) => residue)).toEqual(['LYS', 'ASP']);
  expect((byResidue[0].area + byResidue[1].area) / (6 * 12 ** 2)).toBeCloseTo(1, 1);
});
