import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { distance } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { netCharge } from '../../core/molecule.ts';
import { bind, inspect, solvate } from '../../src/index.ts';
import type { ForceFieldName } from '../../src/structure/format.ts';
import { readStructure } from '../../src/structure/structure.ts';
import { freeSolv } from '../../validation/preparation.ts';
import { referenceJson, referencePath } from '../../validation/references.ts';
import {
  atomsOf,
  heavyAtoms,
  only,
  placeOf,
  prepared,
  readFirst,
  residueCharges,
} from '../chemistry/support.ts';

interface Case {
  readonly about: string;
  readonly arguments: readonly [command: string, file: string, flag?: string, forceField?: ForceFieldName];
  readonly result: Readonly<Record<string, number>>;
  readonly within?: number;
}

const ligandFile = (name: string): string => referencePath(`complexes/ligands/${name}`);
const read = (path: string) => readStructure(new Job({ threads: 1 }), path);

test.each(referenceJson<Case[]>('cases/structures/expected.json'))(
  '$about',
  async ({ arguments: words, result, within = 0.01 }) => {
    const [command, name, , forceField] = words;
    const file = referencePath(`cases/structures/${name}`);
    const values: Readonly<Record<string, unknown>> =
      command === 'inspect'
        ? { ...(await inspect(file, { forceField })) }
        : { 'energy.polar': (await solvate(file)).energy.polar };
    for (const [key, value] of Object.entries(result))
      expect(Math.abs(Number(values[key]) - value)).toBeLessThanOrEqual(within);
  },
);

test.each([
  ['4DFR.pdb', 'MTX', [-2, -2], 'C20H20N8O5, charge -2'],
  ['1HVR.pdb', 'XK2', [0], 'C41H38N2O3, charge 0'],
  ['1HPX.pdb', 'KNI', [0], 'C33H41N5O6S2, charge 0'],
])('in %s, %s has its known formula and charge', async (file, name, charges, detail) => {
  const { molecule, findings = [] } = await read(ligandFile(file));
  expect(residueCharges(only(molecule, ({ residue }) => residue === name))).toEqual(charges);
  expect(findings.filter(({ kind }) => kind === 'assumed').map((finding) => finding.detail)).toEqual(
    charges.map(() => detail),
  );
});

test("1FTJ's glutamate is a ligand of charge −1, with a binding energy", async () => {
  const { molecule } = await read(ligandFile('1FTJ.pdb'));
  expect(residueCharges(only(molecule, ({ number }) => number === 274))).toEqual([-1]);
  const { binding } = await bind(ligandFile('1FTJ.pdb'), [], { ligand: ['274'], spacing: 1 });
  expect(binding.polar).toBeGreaterThan(0);
  expect(binding.coulomb).toBeLessThan(0);
});

test.each(
  ['proteins/deposited', 'complexes/ligands'].flatMap((folder) =>
    readdirSync(referencePath(folder)).flatMap((name) => (name.endsWith('.mol2') ? [] : `${folder}/${name}`)),
  ),
)('%s has a whole charge, and is unchanged when written and prepared again', async (path) => {
  const { molecule } = await read(referencePath(path));
  expect(netCharge(molecule)).toBeCloseTo(Math.round(netCharge(molecule)), 3);
  const again = await prepared(molecule);
  expect(again.changes).toEqual([]);
  expect([...again.molecule.charges]).toEqual(
    [...molecule.charges].map((charge) => expect.closeTo(charge, 9)),
  );
});

test("the geometry of FreeSolv's heavy atoms gives each molecule's formula, but for protons at pH 7", async () => {
  const wrong: string[] = [];
  for (const { name, content } of freeSolv()) {
    const { molecule } = await readFirst({ 'a.mol2': content }, { charges: 'compute' });
    const { molecule: guessed } = await prepared(heavyAtoms(molecule));
    const isNeutral = Math.abs(netCharge(molecule)) < 1e-9;
    if (!isNeutral || guessed.atomCount - Math.round(netCharge(guessed)) !== molecule.atomCount)
      wrong.push(name);
  }
  expect(wrong).toEqual([]);
});

test('amides that a protein holds by hydrogen bonds end the same way round, however they start', async () => {
  const SWAPPED: Record<string, string> = { OD1: 'ND2', ND2: 'OD1', OE1: 'NE2', NE2: 'OE1' };
  const { molecule: first } = await read(referencePath('titration/2LZT.pdb'));
  const heavy = heavyAtoms(first);
  const names = atomsOf(heavy).map(({ name, residue }) => (/ASN|GLN/.test(residue) && SWAPPED[name]) || name);
  const { molecule: second, changes } = await prepared({
    ...heavy,
    elements: undefined,
    labels: heavy.labels && { ...heavy.labels, names },
  });
  const oxygens = atomsOf(heavy).filter(
    ({ name, residue }) => /ASN|GLN/.test(residue) && /^O[DE]1$/.test(name),
  );
  const restored = oxygens.filter(
    ({ number, name }) => distance(placeOf(first, number, name), placeOf(second, number, name)) < 0.5,
  );
  // The others touch only solvent, and stay as the file has them.
  expect(restored.length).toBeGreaterThan(oxygens.length / 3);
  expect(changes.filter(({ change }) => change === 'moved')).toHaveLength(restored.length);
});
