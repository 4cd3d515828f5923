import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { type TitratableSite, titratable } from '../../chemistry/titration/sites.ts';
import { sumOf } from '../../core/arrays.ts';
import { distance, pointAt, type Vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { type Molecule, moleculeOf, netCharge, selectAtoms } from '../../core/molecule.ts';
import { PHS } from '../../physics/titration/curves.ts';
import { inspect, titrate } from '../../src/index.ts';
import { defaultRequest, solveTitration } from '../../src/solute/titration/solve.ts';
import { readStructure } from '../../src/structure/structure.ts';
import { kirkwoodPotential } from '../../validation/kirkwood.ts';
import { EXAMPLE, exampleFile, scratchFolder } from '../support/cli.ts';

const job = new Job({ threads: 1 });
const PEPTIDES = exampleFile('peptides.pdb');
const QUICK = { spacing: 1.2, threads: 1 };
const read = async (path: string, options = {}): Promise<Molecule> =>
  (await readStructure(job, path, options)).molecule;
const names = (sites: readonly { kind: string; number: string }[]): string[] =>
  sites.map(({ kind, number }) => `${kind}${number}`);

test("two acids in a sphere have the curves of Kirkwood's solution", async () => {
  const [RADIUS, OWN_RADIUS] = [7, 2];
  const places: Vec3[] = [
    [4.5, 0, 0],
    [2.5, 3.2, 0],
  ];
  const balls = places.map((position) => ({ position, charge: 0, radius: OWN_RADIUS }));
  const molecule = moleculeOf([...balls, { position: [0, 0, 0], charge: 0, radius: RADIUS }]);
  const states = [
    { name: 'anion', protons: 0, charge: -1, charges: Float64Array.of(-1) },
    { name: 'acid', protons: 1, charge: 0, charges: Float64Array.of(0) },
  ] as const;
  const kinds = ['ASP', 'GLU'] as const;
  const sites = kinds.map(
    (kind, atom): TitratableSite => ({
      kind,
      residue: kind,
      chain: '',
      number: `${atom}`,
      atoms: [atom],
      compound: [atom],
      states,
      current: 1,
    }),
  );
  const request = { ...defaultRequest(10), tolerance: 0.02 };
  const solved = await solveTitration(job, { molecule, sites }, request);

  const { model, modelPkas } = request;
  const perPk = Math.LN10 * model.thermalEnergy;
  const alone = kirkwoodPotential(OWN_RADIUS, model, [0, 0, 0], [0, 0, 0]);
  const [first, second] = places.map(
    (place, site) =>
      modelPkas[kinds[site]] + (kirkwoodPotential(RADIUS, model, place, place) - alone) / 2 / perPk,
  );
  const coulomb = model.coulombConstant / model.epsIn / distance(places[0], places[1]);
  const repulsion = (coulomb + kirkwoodPotential(RADIUS, model, places[0], places[1])) / perPk;
  expect(repulsion).toBeGreaterThan(1);
  for (const [at, ph] of PHS.entries()) {
    const [a, b] = [10 ** (ph - first), 10 ** (ph - second)];
    const sum = 1 + a + b + a * b * 10 ** -repulsion;
    expect(Math.abs(solved.sites[0].curve[at] - (1 + b) / sum)).toBeLessThan(0.01);
    expect(Math.abs(solved.sites[1].curve[at] - (1 + a) / sum)).toBeLessThan(0.01);
  }
  expect(solved).toMatchObject({ failure: undefined, isSampled: false });
});

describe('the sites of a molecule', () => {
  test.for(['parse', 'amber', 'charmm'])(
    'with the charges of %s, each state has its whole charge, and the net charge is kept',
    async (forceField) => {
      const molecule = await read(PEPTIDES, { forceField });
      const found = titratable(molecule);
      expect(names(found.sites)).toEqual([
        'NTR19',
        'ARG20',
        'CYS21',
        'CTR21',
        'NTR21',
        'CYS21',
        'ASP22',
        'CTR23',
      ]);
      expect(found.isParse).toBe(forceField === 'parse');
      expect(netCharge(found.molecule)).toBeCloseTo(netCharge(molecule), 9);
      for (const { states } of found.sites)
        for (const { charges, charge } of states) expect(sumOf(charges)).toBeCloseTo(charge, 9);
      for (let added = molecule.atomCount; added < found.molecule.atomCount; added++) {
        const place = pointAt(found.molecule.positions, added);
        const gaps = Array.from({ length: added }, (_, atom) =>
          distance(place, pointAt(found.molecule.positions, atom)),
        );
        expect(gaps.some((gap) => gap > 0.95 && gap < 1.36)).toBe(true);
      }
    },
  );

  test('disulphides do not titrate, in a PQR file too', async () => {
    const { sites, fixed } = titratable(await read(EXAMPLE));
    expect(fixed.map(({ reason }) => reason)).toEqual(Array(6).fill('disulphide'));
    expect(new Set(sites.map(({ kind }) => kind))).toEqual(
      new Set(['NTR', 'GLU', 'HIS', 'ARG', 'ASP', 'LYS', 'CTR']),
    );
  });

  test("a metal's ligand does not titrate", async () => {
    const text = readFileSync(PEPTIDES, 'utf8');
    const [carbon, oxygen] = [' CG  ASP', ' OD1 ASP'].map((atom) => {
      const line = text.split('\n').find((each) => each.includes(atom)) ?? '';
      return [30, 38, 46].map((column) => Number(line.slice(column, column + 8)));
    });
    const place = oxygen.map((x, axis) => (x + 1.6 * (x - carbon[axis])).toFixed(3).padStart(8)).join('');
    const path = join(scratchFolder(), 'zinc.pdb');
    writeFileSync(
      path,
      `${text.replace(/^END\s*$/m, '')}HETATM  999 ZN    ZN C   1    ${place}  1.00  0.00          ZN\n`,
    );
    expect(titratable(await read(path, { freeIons: 'keep' })).fixed).toContainEqual(
      expect.objectContaining({ kind: 'ASP', reason: 'holds a metal' }),
    );
  });

  test('a residue that cannot be given states is named, and a structure without sites is refused', async () => {
    const molecule = await read(PEPTIDES);
    const broken = selectAtoms(
      molecule,
      [...molecule.charges.keys()].filter((atom) => molecule.labels?.names[atom] !== 'OD2'),
    );
    const { sites, warnings } = await titrate(broken, QUICK);
    expect(names(sites)).not.toContain('ASP22');
    expect(warnings.join()).toMatch(/cannot be given states.*ASP B 22 \(it has no atom OD2\)/);
    await expect(titrate(moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 }]))).rejects.toThrow(
      /no titratable site/,
    );
    await expect(titrate(PEPTIDES, { nonlinear: true })).rejects.toThrow(/cannot be titrated/);
    await expect(titrate(PEPTIDES, { out: [join(scratchFolder(), 'a.pqr')] })).rejects.toThrow(/give --ph/);
    await expect(titrate(EXAMPLE, { ph: 5, out: [join(scratchFolder(), 'a.pqr')] })).rejects.toThrow(
      /only a PDB or mmCIF file/,
    );
  });
});

test('titrate meets its tolerance, writes its tables, and gives every command its states at a pH', async () => {
  const [table, structure] = ['pkas.csv', 'acid.pqr'].map((name) => join(scratchFolder(), name));
  const result = await titrate(PEPTIDES, { threads: 1, ph: 1, out: [table, structure] });
  expect(result.failures).toEqual([]);
  for (const { pka, error, modelPka, shift } of result.sites) {
    expect(error).toBeLessThanOrEqual(0.1);
    expect(modelPka + shift.desolvation + shift.background + Number(shift.otherSites)).toBeCloseTo(
      Number(pka),
      9,
    );
  }
  // Three bases and five acids.
  expect(result.curve[0].charge).toBeCloseTo(3, 1);
  expect(result.curve.findLast(({ charge }) => charge > 0)?.ph).toBe(
    Math.floor(4 * Number(result.isoelectricPoint)) / 4,
  );
  expect(readFileSync(table, 'utf8').trim().split('\n')).toHaveLength(1 + result.sites.length);

  expect(names(result.atPh?.changed ?? [])).toEqual(['CTR21', 'ASP22', 'CTR23']);
  expect(netCharge(await read(structure))).toBeCloseTo(3, 3);
  const inspected = await inspect(PEPTIDES, { threads: 1, ph: 1 });
  expect(inspected.netCharge).toBeCloseTo(3, 6);
  expect(inspected.warnings.join()).toMatch(/left their standard state.*ASP B 22/);
});

test('a salt bridge lowers its acid, and binds less well once that is protonated', async () => {
  const { sites, binding = [] } = await titrate(PEPTIDES, { ...QUICK, chains: ['A', 'B'] });
  const [acid] = sites.filter(({ kind }) => kind === 'ASP');
  expect(acid.pka).toBeLessThan(Number(acid.unboundPka) - 0.2);
  expect(binding[0].energy).toBeGreaterThan(0.2);
  expect(binding.find(({ ph }) => ph === 7)?.energy).toBe(0);
});

test('an ensemble has the mean of the curves of its frames', async () => {
  const atoms = readFileSync(PEPTIDES, 'utf8')
    .split('\n')
    .filter((line) => /^(?:ATOM|TER)/.test(line));
  const moved = (line: string): string =>
    `${line.slice(0, 46)}${(Number(line.slice(46, 54)) + 30).toFixed(3).padStart(8)}${line.slice(54)}`;
  const apart = atoms.map((line) => (line.startsWith('ATOM') && line[21] === 'B' ? moved(line) : line));
  const path = join(scratchFolder(), 'two.pdb');
  writeFileSync(
    path,
    [atoms, apart].map((lines, at) => `MODEL        ${at + 1}\n${lines.join('\n')}\nENDMDL\n`).join(''),
  );
  const [first, second] = [
    await titrate(path, { ...QUICK, model: 1 }),
    await titrate(path, { ...QUICK, model: 2 }),
  ];
  const mean = await titrate(path, { ...QUICK, frames: 'all' });
  expect(mean.frames).toEqual([1, 2]);
  for (const [at, { charge }] of mean.curve.entries())
    expect(charge).toBeCloseTo((first.curve[at].charge + second.curve[at].charge) / 2, 9);
  for (const [at, { spread }] of mean.sites.entries())
    expect(spread).toBeCloseTo(
      Math.abs(Number(first.sites[at].pka) - Number(second.sites[at].pka)) / Math.SQRT2,
      9,
    );
});

test('a failure names its frame and its part', async () => {
  const { failures } = await titrate(PEPTIDES, {
    frames: '1',
    chains: ['A', 'B'],
    timeLimit: 1e-6,
    threads: 1,
  });
  expect(failures.map((failure) => failure.split(': too few grids')[0])).toEqual([
    'frame 1',
    'frame 1: chain A alone',
    'frame 1: chain B alone',
  ]);
});

test.each([
  ['ASP', 'AS4'],
  ['ASP', 'DAS'],
  ['ASP', 'XXD'],
  ['CYS', 'CYSH'],
])('%s titrates under the name %s too', async (usual, other) => {
  const molecule = await read(PEPTIDES);
  const labels = molecule.labels && {
    ...molecule.labels,
    residueNames: molecule.labels.residueNames.map((name) => (name === usual ? other : name)),
  };
  expect(names(titratable({ ...molecule, labels }).sites)).toEqual(names(titratable(molecule).sites));
});
