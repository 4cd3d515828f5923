// Zheng, Chen and Wei (2011): the Poisson–Nernst–Planck equations on molecular surfaces.

import { fileURLToPath } from 'node:url';
import { fittedOrder } from '../../core/convergence.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { WALLS } from '../../physics/transport/names.ts';
import { transport } from '../../src/library/transport.ts';
import type { TransportOptions } from '../../src/studies/transport/transport.ts';
import { ballInFlowError } from '../cases/ball-in-flow.ts';
import { type ManufacturedCase, transportErrors } from '../cases/manufactured-transport.ts';
import { moleculeAt } from '../references.ts';
import { withProteins } from '../sharp/proteins.ts';
import type { KnownMiss, Sheet, Validation } from '../sheet.ts';
import { ownGap } from '../tolerances.ts';

const FIELDS = ['potential', 'cations', 'anions'];
const SECOND_ORDER = { atLeast: 1.8 };
/** The paper does not say how its norms treat the solute, so an error may be this many times the printed one. */
const ALLOWANCE = 2;

/** The paper counts nodes on the sphere as solute. */
const SPHERE = {
  molecule: moleculeOf([{ position: [0, 0, 0], charge: 1, radius: 2 + 1e-6 }]),
  scale: 1,
  mean: 1,
};

const ON_MOLECULES = { scale: 0.2, mean: 0.3, flux: 'central', wall: 'full' } as const;

/** L2 errors by spacing: of the potential, then of the concentrations. */
type Printed = readonly (readonly [spacing: number, ...errors: number[]])[];

const SPHERE_ERRORS: Record<ManufacturedCase['wall'], Printed> = {
  full: [[0.4], [0.2, 2.86e-4, 9.27e-4, 5.08e-4], [0.1, 7.52e-5, 2.35e-4, 1.29e-4]],
  normal: [[0.4], [0.2, 2.84e-4, 1.8e-3, 1.22e-3], [0.1, 7.41e-5, 4.32e-4, 3.32e-4]],
};
/** Tables 3 and 2, under condition II. */
// biome-ignore format: a table
const PROTEIN_ERRORS: readonly (readonly [string, Printed])[] = [
  ['1ajj', [[1, 8.88e-3, 5.99e-3, 3.28e-3], [0.5, 2.18e-3, 1.41e-3, 7.53e-4], [0.25, 5.51e-4, 3.46e-4, 1.82e-4]]],
  ['1uxc', [[1, 1.02e-2, 6.25e-3, 3.47e-3], [0.5, 2.5e-3, 1.44e-3, 7.67e-4], [0.25, 6.27e-4, 3.52e-4, 1.84e-4]]],
];

async function manufacturedRows(
  sheet: Sheet,
  problem: Omit<ManufacturedCase, 'spacing' | 'coupling'>,
  printed: Printed,
  known: Readonly<Record<string, KnownMiss>> = {},
): Promise<void> {
  const rows: number[][] = [];
  for (const [spacing, ...theirs] of printed) {
    const ours = await transportErrors(sheet.job, { ...problem, spacing, coupling: 'gummel' });
    rows.push(ours);
    for (const [field, error] of theirs.entries()) {
      const label = `${FIELDS[field]}, h = ${spacing}`;
      sheet.check(label, ours[field], { printed: error }, { atMost: ALLOWANCE * error }, known[label]);
    }
  }
  const spacings = printed.map(([spacing]) => spacing);
  for (const [field, name] of FIELDS.entries())
    sheet.check(
      `${name}: order`,
      fittedOrder(
        spacings,
        rows.map((errors) => errors[field]),
      ),
      { exact: 2 },
      SECOND_ORDER,
    );
}

async function spheres(sheet: Sheet): Promise<void> {
  const rowsOf = (rows: Printed): Printed => sheet.first(rows, { usual: 2 });
  for (const [wall, name] of [
    ['full', 'II'],
    ['normal', 'I'],
  ] as const) {
    sheet.table(`Table 1: L2 errors on the sphere, with central fluxes and condition ${name}`);
    await manufacturedRows(sheet, { ...SPHERE, flux: 'central', wall }, rowsOf(SPHERE_ERRORS[wall]));
    if (sheet.quick) return;
  }
  sheet.table('The same with Scharfetter–Gummel fluxes and condition I');
  await manufacturedRows(
    sheet,
    { ...SPHERE, flux: 'scharfetter-gummel', wall: 'normal' },
    rowsOf([[0.4], [0.2], [0.1]]),
  );
}

async function proteins(sheet: Sheet): Promise<void> {
  for (const [molecule, name, errors] of withProteins(sheet, sheet.first(PROTEIN_ERRORS, { usual: 1 }))) {
    sheet.table(`Tables 2 and 3: L2 errors on ${name}, with central fluxes and condition II`);
    await manufacturedRows(sheet, { ...ON_MOLECULES, molecule }, errors);
  }
}

/** Table 4, under condition II. */
// biome-ignore format: a table
const GRAMICIDIN_ERRORS: Printed = [[1, 1.65e-2, 6.06e-3, 3.42e-3], [0.5, 4.05e-3, 1.57e-3, 9.97e-4], [0.25, 9.99e-4, 3.92e-4, 2.39e-4]];

async function inGramicidin(sheet: Sheet): Promise<void> {
  sheet.table('Table 4: L2 errors on gramicidin A, here without the membrane');
  const file = sheet.sharedFile('gramicidin A', 'proteins/channel/1mag.pqr');
  if (file)
    await manufacturedRows(sheet, { ...ON_MOLECULES, molecule: await moleculeAt(file) }, GRAMICIDIN_ERRORS, {
      'anions, h = 1': {
        ours: 0.0073,
        cause: 'the pore is three nodes wide; finer grids are below the printed errors',
      },
    });
}

async function wallOrders(sheet: Sheet): Promise<void> {
  sheet.table("Flow past a ball that lets nothing in: each wall's order in the concentration, 0.5 to 0.2 Å");
  const spacings = [0.5, 0.32, 0.2];
  const orderOf = async (wall: Parameters<typeof ballInFlowError>[1]): Promise<number> => {
    const errors: number[] = [];
    for (const spacing of spacings) errors.push(await ballInFlowError(sheet.job, wall, spacing));
    return fittedOrder(spacings, errors);
  };
  const [second, rule] = [{ exact: 2 }, { atLeast: 1.7 }];
  for (const wall of ['closed', 'normal'] as const) sheet.check(wall, await orderOf(wall), second, rule);
  sheet.control('a staircase of whole faces', await orderOf('staircase'), second, rule);
  sheet.show('full', await orderOf('full'), second, 'it also stops the flow along the wall, which is not 0');
}

async function spreads(sheet: Sheet): Promise<void> {
  const file = fileURLToPath(new URL('../../examples/channel.pqr', import.meta.url));
  const spacings = [1, 0.7, 0.5, 0.35, 0.25];
  for (const wall of WALLS) {
    sheet.table(`The current's spread between the planes of examples/channel.pqr, with --wall ${wall}`);
    const found: number[] = [];
    for (const spacing of wall === 'closed' ? sheet.first(spacings, { usual: 3 }) : spacings) {
      const options = { membrane: [-5, 5], margin: 4, spacing, wall, threads: sheet.job.threads } as const;
      const { spread } = await transport(file, options);
      found.push(spread);
      if (wall === 'closed') sheet.check(`h = ${spacing}`, spread, { exact: 0 }, { atMost: 1e-4 });
      else sheet.show(`h = ${spacing}`, spread, { exact: 0 }, 'its order is');
    }
    if (wall === 'closed') continue;
    const leak = { ours: 0.04, cause: 'it leaks where ions slide along it; `normal` differs in that alone' };
    sheet.check(
      'order',
      fittedOrder(spacings, found),
      { exact: 1 },
      { atLeast: 0.5 },
      wall === 'full' ? leak : undefined,
    );
  }
}

async function gramicidin(sheet: Sheet): Promise<void> {
  sheet.table('Table 8: the current through gramicidin A at 0.2 M and 100 mV, pA');
  const file = sheet.sharedFile('gramicidin A', 'proteins/channel/1mag.pqr');
  if (!file) return;
  const baths = {
    membrane: [-14, 7],
    salt: 0.2,
    voltage: 100,
    margin: 6,
    threads: sheet.job.threads,
  } as const;
  const within = ownGap([3.0134, 2.7114]);
  const cause = 'the paper does not say where slow diffusion ends, and the next row shows what that is worth';
  const rows = [
    [1, 2.4647, 1.6],
    [0.5, 2.7114, 1.61],
  ];
  for (const [spacing, printed, ours] of rows) {
    const currentOf = async (options: TransportOptions) =>
      (await transport(file, { ...baths, spacing, ...options })).current;
    sheet.check(`h = ${spacing}`, await currentOf({}), { printed }, within, { ours, cause });
    const abrupt = await currentOf({ transition: 0 });
    sheet.show(`h = ${spacing}, slow within the membrane only`, abrupt, { printed }, 'another guess at it');
  }
}

export const validate: Validation = async (sheet) => {
  for (const part of sheet.first([spheres, wallOrders, proteins, spreads, gramicidin, inGramicidin], {
    quick: 2,
    usual: 5,
  }))
    await part(sheet);
};
