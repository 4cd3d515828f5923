// The printed spheres of Zhao et al. (2023) that take its own regularisation, in its box of ±10 Å.
import { convolutionProfile } from '../../diffuse/fixed/convolution.ts';
import type { KnownMiss, Sheet } from '../sheet.ts';
import { ownGap } from '../tolerances.ts';
import {
  ION,
  paperModel,
  polynomial,
  radialProfile,
  solveSphere,
  withSuperGaussian,
} from './smooth-spheres.ts';

/** Tables 2 and 4: spacing, the linear energy, and the three terms of the nonlinear one, kcal/mol. */
const SPHERE = [
  [1, -67.88995, -68.1112, 0.56437, 0.8866],
  [0.8, -74.22269, -74.43473, 0.13689, 0.28792],
  [0.4, -71.04673, -74.52439, 0.27053, 1.7868],
  [0.2, -69.60617, -75.53805, 0.34655, 2.71931],
  [0.1, -69.09686, -75.97213, 0.37128, 3.03054],
];
const WITHIN_SPHERE = ownGap([-69.0969, -69.6062], [-73.3129, -73.1653]);

export async function gradientSpheres(sheet: Sheet): Promise<void> {
  sheet.table('Tables 2 and 4: the same with --charge-source gradient');
  const profile = radialProfile(polynomial, 'mean');
  for (const [spacing, linear, first, second, third] of sheet.first(SPHERE, { quick: 2, usual: 4 })) {
    const run = { spacing, halfWidth: 10, chargeSource: 'gradient' } as const;
    const { energy, terms } = await solveSphere(sheet.job, profile, { ...run, model: paperModel(true) });
    for (const [label, ours, printed] of [
      ['linear', (await solveSphere(sheet.job, profile, run)).energy, linear],
      ['fixed charges', Number(terms?.fixedCharge), first],
      ['free energy', energy, first - second + third],
    ] as const)
      sheet.check(`h = ${spacing}, ${label}`, ours, { printed }, WITHIN_SPHERE);
  }
  const { energy } = await solveSphere(sheet.job, profile, { spacing: 1, halfWidth: 10 });
  sheet.control('h = 1, linear, with the default source', energy, { printed: SPHERE[0][1] }, WITHIN_SPHERE);
}

/** Table 6: spacing, and the sum of the three terms with trilinear and with regularised charges, kcal/mol. */
const ATOM = [
  [1, -43.783, -46.2324],
  [0.8, -44.7165, -46.6085],
  [0.4, -44.2824, -44.345],
  [0.2, -44.1083, -43.8886],
  [0.1, -44.0962, -43.9752],
];
const WITHIN_ATOM = ownGap([-44.0962, -44.1083], [-43.9752, -43.8886]);

const cause = "on the same nodes the paper's energy moves by 1.3% with its box; see the last rows";
const KNOWN: Readonly<Record<string, KnownMiss>> = {
  'h = 1, trilinear': { ours: -44.245, cause },
  'h = 1, gradient': { ours: -45.452, cause },
  'h = 0.8, trilinear': { ours: -44.246, cause },
  'h = 0.4, trilinear': { ours: -44.145, cause },
  'h = 0.1, gradient': {
    ours: -43.796,
    cause: "S has a small step at the atom's edge; differencing across it gives −44.10",
  },
};

export async function printedAtom(sheet: Sheet): Promise<void> {
  const { job } = sheet;
  sheet.table("Table 6: the super-Gaussian atom's free energy in its convolution surface");
  const surface = convolutionProfile(job, ION, 1.5, { sampling: 'paper', kernelWidth: 0.47 });
  for (const [spacing, ...energies] of sheet.first(ATOM, { usual: 4 })) {
    for (const [column, chargeSource] of (['trilinear', 'gradient'] as const).entries()) {
      const run = { spacing, halfWidth: 10, chargeSource, model: paperModel(true) };
      const { energy } = await solveSphere(job, withSuperGaussian(job, surface), run);
      const label = `h = ${spacing}, ${chargeSource}`;
      sheet.check(label, energy, { printed: energies[column] }, WITHIN_ATOM, KNOWN[label]);
    }
  }
  for (const [halfWidth, printed] of [
    [6, -44.2202],
    [20, -43.7092],
  ]) {
    const run = { spacing: 0.4, halfWidth, chargeSource: 'trilinear', model: paperModel(true) } as const;
    const { energy } = await solveSphere(job, withSuperGaussian(job, surface), run);
    sheet.show(`Table 5: h = 0.4, trilinear, box of ±${halfWidth} Å`, energy, { printed }, 'an experiment');
  }
}
