// Zhao et al. (2023): the nonlinear free energy in diffuse and super-Gaussian dielectrics.
import { fittedOrder } from '../../core/convergence.ts';
import { convolutionProfile } from '../../diffuse/fixed/convolution.ts';
import { gradientSpheres, printedAtom } from '../cases/gradient-spheres.ts';
import {
  ION,
  paperModel,
  polynomial,
  radialProfile,
  solveSphere,
  withSuperGaussian,
} from '../cases/smooth-spheres.ts';
import { crambin, nonlinearShares } from '../proteins/super-gaussian.ts';
import type { Sheet, Validation } from '../sheet.ts';

/** From radial solves. The paper's nonlinear −73.415357 comes from too coarse a one. */
const RADIAL = { linear: -68.88449, nonlinear: -73.36707 };
const SUPER_GAUSSIAN_RADIAL = { linear: -42.81799, nonlinear: -42.84104 };

/** Tables 2 and 4: spacing, the linear energy, and the three terms of the nonlinear one. */
const TRILINEAR_ROWS = [
  [1, -78.81651, -78.97423, 0.08783, 0.19808],
  [0.8, -75.90686, -76.98463, 0.16043, 0.80329],
  [0.4, -71.16988, -75.05227, 0.2933, 1.99937],
];
/** Spacing, and the linear and nonlinear energies, recomputed with differences of the Coulomb potential. */
const REGULARIZED_ROWS = [
  [1, -78.3487, -78.3923],
  [0.8, -75.8436, -76.2188],
  [0.4, -71.1584, -73.323],
  [0.2, -69.5113, -73.1543],
];

/** kcal/mol, as for the ions' terms. They crowd where 1 − S is so small that single precision rounds it. */
const NONLINEAR_WITHIN = 3e-3;

const nonlinear = paperModel(true);
const meanFaces = radialProfile(polynomial, 'mean');

async function trilinear(sheet: Sheet): Promise<void> {
  sheet.table('The polynomial sphere with trilinear charges (kcal/mol)');
  for (const [spacing, linear, first, second, third] of sheet.first(TRILINEAR_ROWS, { quick: 2 })) {
    const run = { spacing, halfWidth: 10, chargeSource: 'trilinear' } as const;
    sheet.check(
      `h = ${spacing}, linear`,
      (await solveSphere(sheet.job, meanFaces, run)).energy,
      { printed: linear },
      {
        absolute: 5e-4,
      },
    );
    const { energy, terms } = await solveSphere(sheet.job, meanFaces, { ...run, model: nonlinear });
    sheet.check(
      `h = ${spacing}, fixed charges`,
      Number(terms?.fixedCharge),
      { printed: first },
      { absolute: 5e-4 },
    );
    sheet.check(
      `h = ${spacing}, osmotic pressure`,
      Number(terms?.osmotic),
      { printed: -second },
      { absolute: 3e-3 },
    );
    sheet.check(
      `h = ${spacing}, mobile charges`,
      Number(terms?.mobileCharge),
      { printed: third },
      { absolute: 3e-3 },
    );
    sheet.check(
      `h = ${spacing}, free energy`,
      energy,
      { printed: first - second + third },
      { absolute: 5e-4 },
    );
  }
  const small = { spacing: 0.4, halfWidth: 6, chargeSource: 'trilinear', model: nonlinear } as const;
  const { terms } = await solveSphere(sheet.job, meanFaces, small);
  sheet.check(
    'h = 0.4, fixed charges in a box of ±6 Å',
    Number(terms?.fixedCharge),
    { printed: -75.0431 },
    {
      absolute: 5e-4,
    },
  );
}

async function regularized(sheet: Sheet): Promise<void> {
  sheet.table('The polynomial sphere with the default source, against recomputed values');
  const energies: number[][] = [];
  for (const [spacing, ...expected] of REGULARIZED_ROWS) {
    const row: number[] = [];
    for (const [column, model] of [paperModel(), nonlinear].entries()) {
      row.push((await solveSphere(sheet.job, meanFaces, { spacing, halfWidth: 10, model })).energy);
      sheet.check(
        `h = ${spacing}, ${column ? 'nonlinear' : 'linear'}`,
        row[column],
        { recomputed: expected[column] },
        {
          absolute: column ? NONLINEAR_WITHIN : 1e-3,
        },
      );
    }
    energies.push(row);
  }
  const [, full] = energies[energies.length - 1];
  sheet.check(
    'h = 0.2, nonlinear, against the radial value',
    full,
    { recomputed: RADIAL.nonlinear },
    { relative: 0.005 },
  );
  const spacings = REGULARIZED_ROWS.slice(1).map(([spacing]) => spacing);
  const errors = energies.slice(1).map(([energy]) => energy - RADIAL.linear);
  sheet.check('linear order, h = 0.8 to 0.2', fittedOrder(spacings, errors), { exact: 2 }, { atLeast: 1.7 });
}

/** As the command solves: faces from their midpoints, and open walls. */
async function asTheCommand(sheet: Sheet): Promise<void> {
  const { job } = sheet;
  const profile = radialProfile(polynomial, 'midpoint');
  sheet.table('With midpoint faces and open walls, against the radial values');
  const spacings = [0.8, 0.4, 0.2];
  const errors: number[] = [];
  for (const spacing of spacings)
    errors.push((await solveSphere(job, profile, { spacing })).energy - RADIAL.linear);
  sheet.check(
    'diffuse, linear, h = 0.2',
    RADIAL.linear + errors[2],
    { recomputed: RADIAL.linear },
    { relative: 0.001 },
  );
  sheet.check(
    'diffuse, linear order, h = 0.8 to 0.2',
    fittedOrder(spacings, errors),
    { exact: 2 },
    { atLeast: 1.7 },
  );
  for (const spacing of sheet.full ? [0.2, 0.1] : [0.2]) {
    const { energy } = await solveSphere(job, profile, { spacing, model: nonlinear });
    sheet.check(
      `diffuse, nonlinear, h = ${spacing}`,
      energy,
      { recomputed: RADIAL.nonlinear },
      { relative: 0.005 },
    );
  }
  const gaussian = withSuperGaussian(job, profile);
  for (const [model, expected] of [
    [paperModel(), SUPER_GAUSSIAN_RADIAL.linear],
    [nonlinear, SUPER_GAUSSIAN_RADIAL.nonlinear],
  ] as const) {
    const { energy } = await solveSphere(job, gaussian, { spacing: 0.2, model });
    sheet.check(
      `super-Gaussian, ${model.nonlinear ? 'nonlinear' : 'linear'}, h = 0.2`,
      energy,
      { recomputed: expected },
      {
        relative: 0.001,
      },
    );
  }
}

async function superGaussianAtom(sheet: Sheet): Promise<void> {
  const { job } = sheet;
  sheet.table('The super-Gaussian atom with a kernel of fixed width');
  const fixed = withSuperGaussian(
    job,
    convolutionProfile(job, ION, 1.5, { sampling: 'fixed', kernelWidth: 0.47 }),
  );
  const { energy } = await solveSphere(job, fixed, { spacing: 0.4, model: nonlinear });
  sheet.check('h = 0.4, kernel of fixed width', energy, { recomputed: -44.12 }, { relative: 0.02 });
  const vacua: number[] = [];
  for (const shift of [0, 0.5])
    vacua.push(Number((await solveSphere(job, fixed, { spacing: 0.4, shift })).vacuumEnergy));
  sheet.check(
    'change when the vacuum run alone is moved',
    Math.abs(vacua[1] - vacua[0]),
    { exact: 0 },
    {
      atMost: 0.02 * 44.1,
    },
  );
}

export const validate: Validation = async (sheet) => {
  for (const part of sheet.first(
    [
      trilinear,
      gradientSpheres,
      printedAtom,
      regularized,
      asTheCommand,
      superGaussianAtom,
      crambin,
      nonlinearShares,
    ],
    {
      quick: 2,
    },
  ))
    await part(sheet);
};
