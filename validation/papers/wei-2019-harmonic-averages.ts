// Wei et al. (2019): two corrections to the harmonic average that keep seven diagonals.
import { type Lattice, type Vec3, vec3 } from '../../core/geometry.ts';
import { createModel } from '../../core/model.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { Random } from '../../core/random.ts';
import type { HarmonicVariant } from '../../mib/rivals/seven-point/settings.ts';
import { methodNamed } from '../../src/solvers/named.ts';
import type { SolvateOptions } from '../../src/studies/solvate/solvate.ts';
import { solvateOn, solveOnce } from '../cases/solve.ts';
import { kirkwoodPotential } from '../kirkwood.ts';
import { HAS_REFERENCES, moleculeAt, referenceEnergies } from '../references.ts';
import { PAPER_COULOMB, type Sheet, type Validation } from '../sheet.ts';
import { median } from '../tolerances.ts';

const MODEL = createModel({ salt: 0, coulombConstant: PAPER_COULOMB });
const RADIUS = 1.6;

type Charge = readonly [charge: number, position: Vec3];

/** The charges that give the paper's exact energies; its Table 1 gives only the first. */
const MULTIPOLES: readonly (readonly [name: string, printed: number, charges: readonly Charge[]])[] = [
  ['monopole', -151.3, [[1, [-0.1, -0.1, 0.9]]]],
  [
    'dipole',
    -55.73,
    [
      [1, [-0.1, -0.1, 0.9]],
      [-1, [-0.1, -0.1, -0.1]],
    ],
  ],
  [
    'quadrupole',
    -35.31,
    [
      [1, [0.7, -0.1, -0.1]],
      [1, [-0.1, 0.7, -0.1]],
      [-1, [0.7, 0.7, -0.1]],
      [-1, [-0.1, -0.1, -0.1]],
    ],
  ],
];

function sphere(radius: number, charges: readonly Charge[]): Molecule {
  return moleculeOf([
    { position: [0, 0, 0], charge: 0, radius },
    ...charges.map(([charge, position]) => ({ position, charge, radius: 0 })),
  ]);
}

function exactEnergy(charges: readonly Charge[]): number {
  const pairs = charges.flatMap(([q, at]) =>
    charges.map(([p, from]) => q * p * kirkwoodPotential(RADIUS, MODEL, from, at)),
  );
  return pairs.reduce((sum, pair) => sum + pair) / 2;
}

/** Over seeded placements of the grid. */
async function meanEnergy(
  { job }: Sheet,
  charges: readonly Charge[],
  average: HarmonicVariant,
  { spacing, placements }: { readonly spacing: number; readonly placements: number },
): Promise<number> {
  const [random, method] = [new Random(2019), methodNamed('harmonic', { average, margin: 1 })];
  let sum = 0;
  for (let placement = 0; placement < placements; placement++) {
    const lattice = { origin: vec3(() => spacing * random.uniform()), spacing };
    sum += (await solveOnce(job, sphere(RADIUS, charges), MODEL, method, lattice)).energy;
  }
  return sum / placements;
}

/** Every average has the right limit, so only a finite spacing tells them apart. */
async function monopole(sheet: Sheet): Promise<void> {
  sheet.table(
    "Figure 2: the monopole's mean energy at 0.25 Å, held to 0.2%, the plain limit's error in Table 2",
  );
  const [[, , charges]] = MULTIPOLES;
  const [reference, within] = [{ exact: exactEnergy(charges) }, { relative: 0.002 }];
  const run = { spacing: 0.25, placements: sheet.quick ? 10 : 30 };
  sheet.check('second-order', await meanEnergy(sheet, charges, 'second-order', run), reference, within);
  sheet.control('plain', await meanEnergy(sheet, charges, 'plain', run), reference, within);
}

async function multipoles(sheet: Sheet): Promise<void> {
  sheet.table('Table 2: energies extrapolated from means over grid placements, kcal/mol');
  const [spacing, placements] = sheet.full ? [0.0625, 10] : [0.1, 2];
  for (const [name, printed, charges] of MULTIPOLES) {
    sheet.check(`${name}, Kirkwood's series`, exactEnergy(charges), { printed }, { absolute: 0.01 });
    for (const average of ['plain', 'second-order', 'chi'] as const) {
      const mean = (h: number): Promise<number> =>
        meanEnergy(sheet, charges, average, { spacing: h, placements });
      const limit = (4 * (await mean(spacing)) - (await mean(2 * spacing))) / 3;
      sheet.check(`${name}, ${average}`, limit, { printed }, { relative: 0.005 });
    }
  }
  sheet.lacks("the octupole: Table 1's charges do not give Table 2's energy");
}

async function centredCharge(sheet: Sheet): Promise<void> {
  sheet.table('The plain mean for a charge at the centre of a sphere of 2 Å, against an independent program');
  for (const [spacing, expected] of [
    [0.5, -82.39],
    [0.25, -82.07],
  ]) {
    const lattice: Lattice = { origin: [0, 0, 0], spacing };
    const ion = sphere(2 + 1e-6, [[1, [0, 0, 0]]]);
    const { energy } = await solveOnce(
      sheet.job,
      ion,
      MODEL,
      methodNamed('harmonic', { focus: 0, margin: 4 }),
      lattice,
    );
    sheet.check(`h = ${spacing}`, energy, { recomputed: expected }, { absolute: 0.02 });
  }
}

async function proteins(sheet: Sheet): Promise<void> {
  sheet.table('Section 4.3: median relative error over the 18 benchmark proteins at 0.5 Å');
  sheet.lacks('the eight proteins of Tables 3 and 4');
  if (!HAS_REFERENCES) return sheet.skip('the medians', '../shared/proteins is absent');
  const medianError = async (options: SolvateOptions): Promise<number> => {
    const errors: number[] = [];
    for (const { file, saltFree } of referenceEnergies().filter(({ file }) => file.includes('benchmark'))) {
      const { energy } = await solvateOn(sheet.job, await moleculeAt(file), {
        ...options,
        salt: 0,
        spacing: 0.5,
      });
      errors.push(Math.abs(energy.polar / saltFree - 1));
    }
    return median(errors);
  };
  const plain = await medianError({ solver: 'harmonic' });
  sheet.check('plain', plain, { printed: 0.006 }, { factor: 2 });
  for (const [average, printed] of [
    ['second-order', 0.001],
    ['chi', 0.002],
  ] as const) {
    const error = await medianError({ solver: 'harmonic', average });
    sheet.check(average, error, { printed }, { atMost: 2 * printed });
    sheet.check(`${average} over plain`, error / plain, { printed: printed / 0.006 }, { atMost: 0.5 });
  }
  // The plain weights with the second-order scheme's treatment of the charges: that alone is not the gain.
  const uncorrected = await medianError({ solver: 'ghost-fluid' });
  sheet.control('ghost-fluid over plain', uncorrected / plain, { printed: 1 / 6 }, { atMost: 0.5 });
}

export const validate: Validation = async (sheet) => {
  for (const part of sheet.first([monopole, centredCharge, multipoles, proteins], { quick: 2 }))
    await part(sheet);
};
