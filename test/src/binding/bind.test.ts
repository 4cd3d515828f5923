import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fittedSlope } from '../../../core/convergence.ts';
import { createModel } from '../../../core/model.ts';
import { type Atom, moleculeOf, selectAtoms } from '../../../core/molecule.ts';
import { COULOMB, KJ_PER_KCAL } from '../../../core/units.ts';
import { bind, solvate } from '../../../src/index.ts';
import { bjerrum, scratchFolder } from '../../support/cli.ts';

const ball = (x: number, charge: number, radius = 2): Atom => ({ position: [x, 0.3, -0.2], charge, radius });
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Three chains of balls; the last holds the ligand. */
function threeChains(shift = 0): string {
  return `ATOM 1 N LYS A 1 0.0 0.0 0.0 1.0 2.0
ATOM 2 C GLY A 2 2.5 0.5 0.0 0.5 2.0
ATOM 3 O ASP B 1 5.5 0.0 1.0 -1.0 2.0
ATOM 4 S LIG C 9 ${2 + shift} 4.0 0.0 -0.5 1.8
`;
}

function fileOf(text: string, name = 'complex.pqr'): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

test.each([{ solver: 'bem' }, { solver: 'mib', spacing: 0.6 }])(
  '%j gives distant ions their screened interaction',
  async (method) => {
    // Verwey and Overbeek (1948). At this distance what each ball induces in the other is 1e-4 kcal/mol.
    const apart = 12;
    const exact = (salt: number): number => {
      const { kappa } = createModel({ salt });
      return (-2 * COULOMB * Math.exp(-kappa * (apart - 4))) / (80 * apart * (1 + 2 * kappa) ** 2);
    };
    const atoms = [ball(0, 2), ball(apart, -1)];
    const salt = [0.02, 0, 0.005];
    const parts = atoms.map((atom) => moleculeOf([atom]));
    const {
      binding,
      salts = [],
      saltSlope,
    } = await bind(moleculeOf(atoms), parts, { ...method, epsIn: 4, salt });
    expect(binding.coulomb).toBeCloseTo((-2 * COULOMB) / (4 * apart), 4);
    expect(binding.error ?? 0).toBeLessThanOrEqual(0.25);
    expect(salts.map((row) => row.salt)).toEqual(salt);
    for (const row of salts)
      expect(Math.abs(row.total - exact(row.salt))).toBeLessThan((row.error ?? 0.02) + 0.002);
    const slopeOf = (totals: number[]): number => fittedSlope([0.02, 0.005].map(Math.log), totals);
    expect(saltSlope?.slope).toBeCloseTo(slopeOf([salts[0].total, salts[2].total]), 9);
    expect(saltSlope?.slope).toBeCloseTo(slopeOf([0.02, 0.005].map(exact)), 2);
  },
);

test('files in any order, chains and a ligand give one energy', async () => {
  const file = fileOf(threeChains());
  const lines = threeChains().split('\n');
  const parts = [fileOf(`${lines[3]}\n`), fileOf(`${lines.slice(0, 3).reverse().join('\n')}\n`)];
  const { binding } = await bind(file, parts, { spacing: 0.8 });
  for (const split of [
    { chains: ['C'] },
    { chains: ['A+B', 'C'] },
    { chains: ['C', 'AB'] },
    { ligand: ['lig'] },
  ]) {
    const other = await bind(file, { spacing: 0.8, units: 'kj', ...split });
    expect(other.binding.total / KJ_PER_KCAL).toBeCloseTo(binding.total, 2);
    expect(other.binding.error).toBeNull();
  }
});

test('chains that are not named are left out, and that is said', async () => {
  const { complex, warnings } = await bind(fileOf(threeChains()), { spacing: 1, chains: ['A', 'B'] });
  expect(complex.atoms).toBe(3);
  expect(warnings).toContainEqual(expect.stringContaining('left out 1 atom in chain C'));
});

test.each([false, true])(
  'shares sum to their energies in JSON and CSV (nonlinear: %s)',
  async (nonlinear) => {
    const file = fileOf(threeChains());
    const out = join(scratchFolder(), 'shares.csv');
    const options = {
      nonlinear,
      ...(nonlinear ? { spacing: 0.8 } : { absoluteTolerance: 20 }),
      byAtom: true,
      byResidue: true,
      out,
    };
    const lastColumn = (): number[] =>
      readFileSync(out, 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => Number(line.split(',').at(-1)));
    const {
      binding,
      byAtom = [],
      byResidue = [],
      complex,
      parts,
    } = await bind(file, { ...options, chains: ['A', 'B', 'C'] });
    for (const term of ['polar', 'coulomb', 'total'] as const) {
      for (const rows of [byAtom, byResidue])
        expect(sum(rows.map((row) => row[term]))).toBeCloseTo(binding[term], 8);
    }
    expect(complex.polar - sum(parts.map(({ polar }) => polar))).toBeCloseTo(binding.polar, 8);
    expect(lastColumn()).toEqual(byAtom.map(({ total }) => total));

    const alone = await solvate(file, options);
    expect(sum(alone.byResidue?.map(({ polar }) => polar) ?? [])).toBeCloseTo(alone.energy.polar, 8);
    expect(sum(lastColumn())).toBeCloseTo(alone.energy.coulomb, 8);
  },
);

test('an uncharged ball repels an ion, by taking its solvent', async () => {
  const pair = moleculeOf([ball(0, 1), ball(4, 0)]);
  const parts = [[0], [1]].map((atoms) => selectAtoms(pair, atoms));
  const { binding, byAtom } = await bind(pair, parts, { spacing: 0.5, byAtom: true });
  expect(binding.coulomb).toBeCloseTo(0, 12);
  expect(binding.total).toBeGreaterThan(0.5);
  expect(byAtom?.[1].total).toBe(0);
});

test('frames are averaged', async () => {
  const options = { spacing: 1, ligand: ['LIG'] };
  const models = [0, 1].map((shift) => `MODEL ${shift + 1}\n${threeChains(shift)}ENDMDL\n`);
  const { binding } = await bind(fileOf(models.join('')), { ...options, frames: 'all' });
  const each = [await bind(fileOf(threeChains(0)), options), await bind(fileOf(threeChains(1)), options)];
  expect(binding.total).toBeCloseTo(sum(each.map((frame) => frame.binding.total)) / 2, 6);
});

const [A, B, C] = [ball(0, 1), ball(5, -1), ball(10, 1)];

test.each([
  ['a missing atom', [[A], [B]], /lack 1 atom of the complex, first atom 3/],
  [
    'an atom twice',
    [
      [A, B],
      [B, C],
    ],
    /part 2: atom 1 is already in a part/,
  ],
  ['a moved atom', [[A, B], [ball(10.01, 1)]], /part 2: atom 1 at \(10.010, .* is not in the complex/],
  ['another charge', [[A, B], [ball(10, 0.9)]], /has 0.9 e and 2 Å, but 1 e and 2 Å in the complex/],
  ['another radius', [[A, B], [ball(10, 1, 1.9)]], /has 1 e and 1.9 Å/],
  ['the whole', [[A, B, C]], /two parts or more/],
  ['nothing', [], /name the parts in one way/],
])('parts with %s are refused', async (_, parts, message) => {
  await expect(bind(moleculeOf([A, B, C]), parts.map(moleculeOf))).rejects.toThrow(message);
});

test.each([
  [{ chains: ['A', 'D'] }, /chains are A, B and C/],
  [{ chains: ['A', 'A+B'] }, /names A twice/],
  [{ chains: ['ABC'] }, /nothing to bind to/],
  [{ ligand: ['HEM'] }, /the structure has LYS GLY ASP LIG/],
  [{ ligand: ['LIG'], salt: [0, 0.1], stern: 2, solver: 'bem' }, /no ion-exclusion layer/],
  [
    { ligand: ['LIG'], salt: [0, 0.1], nonlinear: true, dielectric: 'diffuse', absoluteTolerance: 50 },
    /diffuse can give no error bar/,
  ],
])('%j is refused', async (options, message) => {
  await expect(bind(fileOf(threeChains()), options)).rejects.toThrow(message);
});

test('the command takes a list of salts', async () => {
  const words = ['bind', '-', '--ligand', 'C:9', '--salt', '0.1,0.2', '--spacing', '1'];
  const { status, stdout } = await bjerrum(words, { input: threeChains() });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/LIG C 9.*binding energy.*slope against ln I/s),
  ]);
});
