// Zheng, Chen and Wei (2011): the Poisson–Nernst–Planck equations on molecular surfaces.

import { fileURLToPath } from 'node:url';
import { fittedOrder } from '../../core/convergence.ts';
import { moleculeOf } from '../../core/molecule.ts';
import type { WALLS } from '../../physics/transport/names.ts';
import { transport } from '../../src/library/transport.ts';
import { ballInFlowError } from '../cases/ball-in-flow.ts';
import { type ManufacturedCase, transportErrors } from '../cases/manufactured-transport.ts';
import { currentsOfGramicidin, GRAMICIDIN_PROBE, readGramicidin } from '../proteins/gramicidin.ts';
import { withProteins } from '../sharp/proteins.ts';
import type { KnownMiss, Sheet, Validation } from '../sheet.ts';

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
  const molecule = readGramicidin(sheet);
  if (molecule)
    await manufacturedRows(sheet, { ...ON_MOLECULES, molecule, probe: GRAMICIDIN_PROBE }, GRAMICIDIN_ERRORS, {
      'anions, h = 1': { ours: 0.00916, cause: 'the pore is three nodes wide, and finer grids pass' },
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
  // It also stops the flow along the wall, which is not 0, and that costs an order.
  sheet.check('full', await orderOf('full'), { exact: 1 }, { atLeast: 0.85 });
}

async function spreads(sheet: Sheet): Promise<void> {
  const file = fileURLToPath(new URL('../../examples/channel.pqr', import.meta.url));
  const solved = (wall: (typeof WALLS)[number], spacing: number) =>
    transport(file, { membrane: [-5, 5], margin: 4, spacing, wall, threads: sheet.job.threads });
  const [spacings, first, falls] = [[1, 0.7, 0.5, 0.35, 0.25], { exact: 1 }, { atLeast: 0.5 }];

  sheet.table("The current's spread between the planes of examples/channel.pqr");
  const leaks: number[] = [];
  for (const [at, spacing] of spacings.entries()) {
    leaks.push((await solved('normal', spacing)).spread);
    sheet.show(`normal, h = ${spacing}`, leaks[at], { exact: 0 }, 'only its order is');
  }
  sheet.check('normal: order', fittedOrder(spacings, leaks), first, falls);
  const [fewer, gaps]: number[][] = [sheet.first(spacings, { usual: 3 }), []];
  for (const spacing of fewer) {
    const [closed, full] = [await solved('closed', spacing), await solved('full', spacing)];
    sheet.check(`closed, h = ${spacing}`, closed.spread, { exact: 0 }, { atMost: 1e-4 });
    sheet.check(`full, h = ${spacing}`, full.spread, { exact: 0 }, { atMost: 1e-4 });
    gaps.push(Math.abs(full.current - closed.current));
  }
  // These two conserve the current by construction, which does not make it the right one.
  sheet.check("the gap between these two walls' currents: order", fittedOrder(fewer, gaps), first, falls);
}

export const validate: Validation = async (sheet) => {
  for (const part of sheet.first(
    [spheres, wallOrders, proteins, spreads, currentsOfGramicidin, inGramicidin],
    {
      quick: 2,
      usual: 5,
    },
  ))
    await part(sheet);
};
