// Deng, Xu and Zhao (2018): linear finite elements, marched in pseudo-time.
// The paper's meshes come from other programs and cannot be rebuilt, so ours have as many vertices.

import { fittedOrder } from '../../core/convergence.ts';
import { requireConverged } from '../../core/errors.ts';
import { pointAt } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { SOLUTE } from '../../core/surface.ts';
import { marchElements } from '../../fem/march.ts';
import { listMesh } from '../../fem/mesh/mesh.ts';
import { coulombJumps, jumpSource, pointSource } from '../../fem/sources.ts';
import { solveEquation } from '../../grid/equation.ts';
import { debyeHuckel } from '../../grid/open/walls.ts';
import { setShell } from '../../grid/shell.ts';
import { elementDomain, type Meshing, solvedByElements } from '../cases/elements.ts';
import { exampleProtein } from '../cases/solve.ts';
import { wavySphereErrors } from '../cases/wavy-sphere.ts';
import { elementsOn1ajj, onMinimalSurface } from '../proteins/elements.ts';
import type { Sheet, Validation } from '../sheet.ts';

const MODEL = createModel({
  kappa: Math.sqrt(0.8486902807 / 80),
  nonlinear: true,
  coulombConstant: 332.06364,
  thermalEnergy: 0.592183,
});
/** ½ q φ of the sphere of radius 2 Å, by a radial solve. The paper compares with −81.9782, which has no salt. */
const TRUE_ENERGY = -82.1764;
const SPACINGS = [0.3, 0.21, 0.15];
/** Times h²: linear interpolation errs by h² / 4r² of Born's potential, and this is its mean over the box's solvent. */
const INTERPOLATION_ERROR = 0.1;
/** The first has elements as large as the paper's finest. */
const WIDE_SPACINGS = [2, 1.5, 1.1];

const ion = (radius: number) => moleculeOf([{ position: [0, 0, 0], charge: 1, radius }]);

/** The relative L2 error in the solvent, where a source cancels the ions so that the solution is Born's. */
async function manufacturedError(job: Job, meshing: Meshing, plain: boolean): Promise<number> {
  using arena = new Arena();
  using domain = await elementDomain(job, ion(1), MODEL, { ...meshing, margin: 1.5 });
  const { grid, mesh, masses, molecule, system } = domain;
  const { coulombConstant, epsOut, thermalEnergy } = MODEL;
  const born = (points: Float64Array): Float64Array =>
    new Float64Array(points.length / 3).map(
      (_, at) => coulombConstant / (epsOut * Math.hypot(...pointAt(points, at))),
    );
  const exact = born((await listMesh(job, mesh)).positions);
  const source = arena.copy(
    plain
      ? pointSource(domain, molecule)
      : await jumpSource(job, domain, await coulombJumps(job, domain, molecule)),
  );
  for (const [vertex, screening] of system.diagonal.entries())
    if (screening > 0) source[vertex] += screening * thermalEnergy * Math.sinh(exact[vertex] / thermalEnergy);
  const x = arena.f64(mesh.vertexCount);
  await setShell(grid, x, born);
  const ions = { model: MODEL, screening: system.diagonal };
  requireConverged('Newton', await solveEquation(job, grid, system, ions, source, x, { tolerance: 1e-8 }));
  const norm = (each: (vertex: number) => number): number =>
    Math.sqrt(
      masses.reduce((sum, mass, at) => (mesh.labels[at] === SOLUTE ? sum : sum + mass * each(at) ** 2), 0),
    );
  return norm((vertex) => x[vertex] - exact[vertex]) / norm((vertex) => exact[vertex]);
}

/** Where a march with steps of 1 Å² comes to rest, from the Debye–Hückel potential times `factor`. */
async function restState(job: Job, factor: number): Promise<Float64Array> {
  using arena = new Arena();
  using domain = await elementDomain(job, ion(2), MODEL, { spacing: 0.6, margin: 2 });
  const { grid, mesh, molecule } = domain;
  const farField = debyeHuckel({ model: MODEL, fixedWalls: true }, molecule);
  const potentialAt = (points: Float64Array) => domain.sum(farField, points, 1e-6);
  const x = arena.copy(
    (await potentialAt((await listMesh(job, mesh)).positions)).map((value) => factor * value),
  );
  await setShell(grid, x, potentialAt);
  requireConverged(
    'the march',
    await marchElements(job, domain, pointSource(domain, molecule), x, { timeStep: 1 }),
  );
  return x.slice();
}

/** The paper's error is far above ours, since it subtracts G in the solvent too. So the bound is from theory. */
async function tableOne(sheet: Sheet): Promise<void> {
  const { job } = sheet;
  sheet.table("Table 1: a unit charge in a sphere of radius 1 Å. The solvent's relative L2 error");
  const errors: number[] = [];
  for (const spacing of SPACINGS) errors.push(await manufacturedError(job, { spacing }, false));
  sheet.check('regularised: order', fittedOrder(SPACINGS, errors), { exact: 2 }, { atLeast: 1.7 });
  const spacing = SPACINGS[1];
  const bound = { atMost: INTERPOLATION_ERROR * spacing ** 2 };
  sheet.check(`regularised, ${spacing} Å`, errors[1], { printed: 1.31e-2 }, bound);
  sheet.check(
    `plain, ${spacing} Å`,
    await manufacturedError(job, { spacing }, true),
    { printed: 5.13e-2 },
    bound,
  );
  const unfitted = await manufacturedError(job, { spacing, unfitted: true }, false);
  sheet.control('on an unfitted mesh', unfitted, { printed: 1.31e-2 }, bound);
}

async function tableTwo(sheet: Sheet): Promise<void> {
  sheet.table("Table 2: charges in a sphere of radius 17 Å, on as many vertices as the paper's finest mesh");
  sheet.lacks("2LZX, so 1AJJ's charges stand in");
  const molecule = await exampleProtein();
  const rows = [];
  for (const spacing of WIDE_SPACINGS) rows.push(await wavySphereErrors(sheet.job, molecule, { spacing }));
  const order = fittedOrder(
    WIDE_SPACINGS,
    rows.map(({ l2 }) => l2),
  );
  sheet.check(
    'regularised: order in L2',
    order,
    { exact: 2 },
    { atLeast: 1.7 },
    {
      ours: 1.494,
      cause: "charges are 1.5 cells deep; the paper's two finest meshes give 1.1",
    },
  );
  const [printedOrder, falls] = [{ printed: 1.1 }, { atLeast: 1.1 }];
  sheet.check("the same, against the paper's", order, printedOrder, falls);
  const [spacings, wrong]: number[][] = [WIDE_SPACINGS.slice(0, 2), []];
  for (const spacing of spacings)
    wrong.push((await wavySphereErrors(sheet.job, molecule, { spacing, withoutFlux: true })).l2);
  sheet.control("without the jump in G's flux", fittedOrder(spacings, wrong), printedOrder, falls);
  const why = 'the wrong method is below the printed error too';
  sheet.show('L2 error', rows[0].l2, { printed: 4.84e-2 }, why);
  sheet.show('largest error', rows[0].largest, { printed: 5.81e-4 }, why);
}

async function tableThree(sheet: Sheet): Promise<void> {
  sheet.table(
    "Table 3: ½ q φ of a sphere of radius 2 Å at 0.35 Å, within the error of the paper's finest mesh",
  );
  for (const [plain, printed] of [
    [false, -81.71],
    [true, -81.81],
  ] as const) {
    for (const pseudoTime of [false, true]) {
      const run = { job: sheet.job, spacing: 0.35, margin: 1.5 };
      using result = await solvedByElements(ion(2), MODEL, run, { plain, pseudoTime });
      const { energyTerms, details } = result.solution;
      const label = `${plain ? 'plain' : 'regularised'}, ${pseudoTime ? 'marched' : 'Newton'}, ${details.elements} elements`;
      const absolute = Math.abs(printed - TRUE_ENERGY);
      sheet.check(label, Number(energyTerms?.fixedCharge), { recomputed: TRUE_ENERGY }, { absolute });
    }
  }
}

async function stability(sheet: Sheet): Promise<void> {
  sheet.table('Figure 8: steps of 1 Å² from the boundary formula, and from 100000 times that');
  const [near, far] = [await restState(sheet.job, 1), await restState(sheet.job, 1e5)];
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const gap = largest(near.map((value, vertex) => value - far[vertex])) / largest(near);
  sheet.check('relative gap between the states of rest', gap, { exact: 0 }, { atMost: 1e-4 });
}

export const validate: Validation = async (sheet) => {
  for (const part of sheet.first(
    [tableOne, tableTwo, tableThree, stability, elementsOn1ajj, onMinimalSurface],
    { quick: 1 },
  ))
    await part(sheet);
};
