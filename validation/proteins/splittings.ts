// The proteins of Wilson and Zhao (2016), with trilinear charges at 9.49 M. The paper takes each edge's permittivity
// from its midpoint, in a box that it does not give, and its energies are up to half off the converged ones. What a
// step adds to the energy arises at the charges, and hardly depends on either, so that is what is compared.
import type { SplittingName } from '../../grid/marching/names.ts';
import { exampleProtein } from '../cases/solve.ts';
import { withProteins } from '../sharp/proteins.ts';
import type { KnownMiss, Sheet } from '../sheet.ts';
import { ownGap } from '../tolerances.ts';
import { chargingAtRest } from './marched.ts';

const SETTING = { solver: 'harmonic', regularization: 'trilinear', salt: 9.48955, focus: 0 } as const;
/** The paper's RE+V: steps of 0.4 up to t = 10, with its α of 1/25. */
const WITH_VACUUM = {
  ...SETTING,
  marching: 'lod-ie2',
  timeStep: 10,
  endTime: 250,
  richardson: true,
  marchedVacuum: true,
} as const;

/** From the root, until the charges' surroundings have settled. The additive splittings take three times as long. */
function marchBy(marching: SplittingName, timeStep: number) {
  const endTime = Math.max(marching.includes('aos') ? 0.75 : 0.25, 20 * timeStep);
  return { ...SETTING, marching, timeStep, fromRoot: true, endTime } as const;
}

const PLACEMENT = "it moves with the charges' places in their cells: turned by 45°, 1AJJ has −242 at 0.05";

const EULER = -1209.7;
/** Table 6's gap between Euler's steps and ADI1. It is absolute, since Table 5's energies pass through 0. */
const WITHIN_1AJJ = { absolute: -EULER * ownGap([EULER, -1190.1]).relative };
/** Table 7's widest, which is that of 2erl. */
const WITHIN = ownGap([-925.5, -961.6]);
const STEPS = [0.002, 0.005, 0.001, 0.0005];
/** Table 5, kcal/mol at each of `STEPS`. The third entry is the one that its printed error of 18.57% implies. */
const TABLE_5: readonly (readonly [SplittingName, ...number[]])[] = [
  ['lod-ie1', -759.8, -80.2, -985.1, -1097.5],
  ['lod-cn1', -919.3, -477.2, -1065.0, -1137.5],
  ['lod-ie2', -1336.1, -1521.2, -1273.3, -1241.6],
  ['lod-cn2', -1495.7, -1918.2, -1353.2, -1281.6],
  ['aos-cn1', -947.1, -305.6, -1076.9, -1143.0],
  ['aos-ie1', -705.4, 1.1, -953.3, -1080.4],
  ['aos-ie2', -704.1, 4.6, -952.7, -1080.1],
  ['aos-cn2', -946.5, -572.6, -1076.6, -1142.8],
  ['maos-ie', -838.4, -571.0, -1022.0, -1115.2],
  ['maos-cn', -1022.9, -748.8, -1115.7, -1162.5],
];

export async function stepsOn1ajj(sheet: Sheet): Promise<void> {
  sheet.table("Table 5: what a step adds to 1AJJ's energy, kcal/mol");
  const molecule = await exampleProtein();
  const root = await chargingAtRest(sheet, molecule, SETTING);
  sheet.show('the root itself', root, { printed: EULER }, 'another rule for the edges, and another box');
  const check = async (
    label: string,
    options: Parameters<typeof chargingAtRest>[2],
    energy: number,
    known?: KnownMiss,
  ) => {
    const printed = energy - EULER;
    sheet.check(
      label,
      (await chargingAtRest(sheet, molecule, options)) - root,
      { printed },
      WITHIN_1AJJ,
      known,
    );
  };
  for (const [marching, ...energies] of sheet.first(TABLE_5, { usual: 5 }))
    for (const [column, step] of sheet.first(STEPS, { usual: 1 }).entries())
      await check(`${marching}, step ${step}`, marchBy(marching, step), energies[column]);

  sheet.table("Table 6: the same for lod-ie2 with Richardson's extrapolation");
  const extrapolated = (step: number) => ({ ...marchBy('lod-ie2', step), richardson: true });
  await check('step 0.005', extrapolated(0.005), -1212.8);
  await check('step 0.015', extrapolated(0.015), -1234.7, { ours: -28.6, cause: PLACEMENT });
  await check('step 0.05', extrapolated(0.05), -1435.5, { ours: -248.7, cause: PLACEMENT });
  const withVacuum = await chargingAtRest(sheet, molecule, WITH_VACUUM);
  sheet.check('RE+V, the energy itself', withVacuum, { printed: -1122.4 }, WITHIN_1AJJ, {
    ours: -1451.4,
    cause: 'it has no limit and was tuned to an unstated box; 4 Å more of ours gives −1429',
  });
}

/** Table 7 after 1AJJ: the energies by Euler's steps and by extrapolation from a step of 0.05, kcal/mol. */
// biome-ignore format: a table
const TABLE_7 = [
  ['1bbl', -1269.8, -1517.1], ['1cbn', -458.3, -717.1], ['1bor', -1043.0, -1351.2],
  ['1bpi', -1440.6, -1799.9], ['1fca', -1109.9, -1407.3], ['1frd', -2645.1, -3252.5], ['1fxd', -2235.8, -2599.0],
  ['1hpt', -1139.0, -1512.4], ['1mbg', -1401.7, -1763.6], ['1neq', -2092.9, -2577.5], ['1ptq', -1098.5, -1389.9],
  ['1r69', -1302.1, -1701.6], ['1sh1', -994.6, -1279.3], ['1svr', -2236.3, -2812.2], ['1uxc', -1363.8, -1671.3],
  ['1vii', -1109.7, -1307.4], ['2erl', -925.5, -1163.1], ['2pde', -974.4, -1243.0], ['451c', -1326.7, -1800.2],
  ['1a2s', -1814.0, -2320.2], ['1a63', -3117.2, -3937.5], ['1a7m', -2545.6, -2950.0],
] as const;

export async function extrapolatedProteins(sheet: Sheet): Promise<void> {
  sheet.table('Table 7: what a step of 0.05 adds after extrapolation, kcal/mol');
  for (const [molecule, name, euler, extrapolated] of withProteins(
    sheet,
    sheet.first(TABLE_7, { usual: 2 }),
  )) {
    const root = await chargingAtRest(sheet, molecule, SETTING);
    const added =
      (await chargingAtRest(sheet, molecule, { ...marchBy('lod-ie2', 0.05), richardson: true })) - root;
    const printed = extrapolated - euler;
    const known = name === '1bbl' ? { ours: -284.1, cause: 'as for 1AJJ in Table 6' } : undefined;
    if (name === '1a7m') sheet.show(name, added, { printed }, 'the paper calls its own row inconsistent');
    else sheet.check(name, added, { printed }, { absolute: WITHIN.relative * -extrapolated }, known);
  }
  sheet.lacks('the 26 proteins of Table 8');
}
