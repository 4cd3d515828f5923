// The proteins of Ullah and Zhao (2020), at 0.15 M.
import type { SplittingName } from '../../grid/marching/names.ts';
import { readProtein, withProteins } from '../sharp/proteins.ts';
import type { KnownMiss, Sheet } from '../sheet.ts';
import { ownGap } from '../tolerances.ts';
import { chargingAtRest, PAPERS_MARGIN } from './marched.ts';

/** GFM-ADI, GFM-LODCN and GFM-LODIE. */
const SPLITTINGS = ['adi1', 'lod-cn-strang', 'lod-ie1'] as const;

/** Table 3's widest gap between rMIB and GFM-ADI, which is that of 1ptq. */
const WITHIN = ownGap([-873.32, -867.98]);

/** From the root, until the slowest mode has decayed. */
function marchBy(marching: SplittingName, timeStep: number) {
  return {
    solver: 'ghost-fluid',
    marching,
    timeStep,
    fromRoot: true,
    endTime: Math.max(10, 40 * timeStep),
  } as const;
}

/** Table 2: the step, and the energy by each splitting, kcal/mol. ADI diverges from a step of 0.7 on. */
// biome-ignore format: a table
const TABLE_2 = [
  [0.1, -300.846, -298.868, -293.055], [0.5, -293.216, -284.834, -274.645], [5, null, -218.299, -230.911],
  [0.2, -298.636, -294.811, -286.886], [0.05, -302.045, -301.084, -297.049], [0.02, -302.692, -302.335, -300.07],
  [0.7, null, -279.045, -269.01], [1, null, -271.292, -262.505], [2, null, -251.547, -248.894],
] as const;
/** Its energy by ADI at the smallest step. */
const TABLE_2_ROOT = -303.007;

const SLOW_DIVERGENCE = {
  ours: 0,
  cause: 'the march is too short; in 2,300 steps ours diverges even at 0.5',
};

const cause = 'a long step reaches the walls of a box that is not given; see the last row';
const MESH = "the paper's surface is a mesh by MSMS, on which our root is 3.3 kcal/mol stronger";
const KNOWN: Readonly<Record<string, KnownMiss>> = {
  'lod-cn-strang, step 1': { ours: 29.74, cause },
  'lod-cn-strang, step 2': { ours: 48.88, cause },
  'lod-cn-strang, step 5': { ours: 81.83, cause },
  '1vjw, adi1': { ours: -1235.35, cause: MESH },
  '1vjw, lod-cn-strang': { ours: -1234.35, cause: MESH },
  '1vjw, lod-ie1': { ours: -1227.59, cause: MESH },
};

export async function stepsOnCrambin(sheet: Sheet): Promise<void> {
  sheet.table('Table 2: crambin at the root, and what each step adds to that, kcal/mol');
  const molecule = readProtein(sheet, '1cbn');
  if (!molecule) return;
  const box = { margin: PAPERS_MARGIN, focus: 0 };
  const root = await chargingAtRest(sheet, molecule, { solver: 'ghost-fluid', ...box });
  const within = { absolute: -WITHIN.relative * TABLE_2_ROOT };
  sheet.check('the root', root, { printed: TABLE_2_ROOT }, WITHIN);
  for (const [timeStep, ...energies] of sheet.first(TABLE_2, { usual: 3 })) {
    for (const [column, energy] of energies.entries()) {
      const label = `${SPLITTINGS[column]}, step ${timeStep}`;
      const march = marchBy(SPLITTINGS[column], timeStep);
      const added = (await chargingAtRest(sheet, molecule, { ...march, ...box })) - root;
      if (energy === null)
        sheet.check(
          `${label}: diverges`,
          Number(!(Math.abs(added) < -root)),
          { printed: 1 },
          { absolute: 0 },
          SLOW_DIVERGENCE,
        );
      else sheet.check(label, added, { printed: energy - TABLE_2_ROOT }, within, KNOWN[label]);
    }
  }
  const narrow = (await chargingAtRest(sheet, molecule, marchBy('lod-ie1', 5))) - root;
  sheet.control(
    'lod-ie1, step 5, with a margin of 3 Å',
    narrow,
    { printed: TABLE_2[2][3] - TABLE_2_ROOT },
    within,
  );
}

/** Table 3: the energy by each splitting at a step of 0.05, kcal/mol. */
// biome-ignore format: a table
const TABLE_3 = [
  ['1ajj', -1139.45, -1139.07, -1133.06], ['2erl', -952.13, -951.03, -945.96], ['1cbn', -302.06, -301.09, -297.06],
  ['1vii', -901.78, -901.36, -895.15], ['1fca', -1205.53, -1205.09, -1199.33], ['1bbl', -986.15, -985.72, -979.6],
  ['2pde', -819.17, -819.83, -813.45], ['1sh1', -751.69, -751.84, -745.15], ['1vjw', -1244.74, -1243.52, -1236.67],
  ['1uxc', -1138.5, -1135.22, -1128.39], ['1ptq', -867.98, -867.4, -859.71], ['1bor', -852.49, -851.24, -844.68],
  ['1fxd', -3321.68, -3321.34, -3313.83], ['1r69', -1085.45, -1084.66, -1076.32], ['1mbg', -1352.63, -1351.3, -1343.68],
  ['1bpi', -1301.61, -1299.86, -1291.4], ['1hpt', -809.02, -808.09, -799.24], ['451c', -1023.71, -1022.61, -1012.7],
  ['1svr', -1707.87, -1706.38, -1693.11], ['1frd', -2863.69, -2863.03, -2850.42], ['1a2s', -1919.28, -1917.7, -1907.96],
  ['1neq', -1729.87, -1728.61, -1716.47], ['1a63', -2370.8, -2369.26, -2350.42], ['1a7m', -2155.05, -2152.48, -2135.73],
] as const;

export async function ghostFluidProteins(sheet: Sheet): Promise<void> {
  sheet.table('Table 3: energies at a step of 0.05, kcal/mol');
  for (const [molecule, name, ...energies] of withProteins(sheet, sheet.first(TABLE_3, { usual: 1 }))) {
    for (const [column, printed] of energies.entries()) {
      const ours = await chargingAtRest(sheet, molecule, marchBy(SPLITTINGS[column], 0.05));
      const label = `${name}, ${SPLITTINGS[column]}`;
      sheet.check(label, ours, { printed }, WITHIN, KNOWN[label]);
    }
  }
  sheet.lacks('the complexes of Tables 4 and 5: 2a9x, 1beb and 1emv');
}
