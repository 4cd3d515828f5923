import { mkdirSync, writeFileSync } from 'node:fs';
import { Job } from '../core/job.ts';
import { createModel } from '../core/model.ts';
import { fixed } from '../core/text.ts';
import { SPLITTING_NAMES } from '../grid/marching/names.ts';
import { table } from '../src/cli/text.ts';
import { methodNamed } from '../src/solvers/named.ts';
import { SOLVERS } from '../src/solvers/table.ts';
import { exampleProtein, measured, solveOnce } from '../validation/cases/solve.ts';
import { HAS_REFERENCES, moleculeAt, referenceEnergies } from '../validation/references.ts';
import { percentCell } from './cells.ts';
import { figureOf, type Point } from './figure.ts';
import { NO_REFERENCES, skip } from './inputs.ts';

const PROTEINS = ['1ajj', '1bbl', '1cbn'];
const SPACINGS = [1, 0.7, 0.5, 0.35];
/** A scheme that takes longer than this for one protein, CPU seconds, is not refined further. */
const MOST_SECONDS = 3;
const FIGURE = new URL('../docs/images/schemes.svg', import.meta.url);

const VARIANTS: readonly (readonly [label: string, solver: string, options: object])[] = [
  ['harmonic, second-order', 'harmonic', { average: 'second-order' }],
  ['harmonic, chi', 'harmonic', { average: 'chi' }],
  ['harmonic, trilinear', 'harmonic', { regularization: 'trilinear' }],
];

/** Error against time for every scheme on the exact surface, with salt, on one thread. It redraws the figure in the docs. */
export async function schemes(): Promise<void> {
  if (!HAS_REFERENCES) return skip('the schemes', NO_REFERENCES);
  const [job, model] = [new Job({ threads: 1 }), createModel()];
  const references = referenceEnergies().filter(({ file }) =>
    PROTEINS.some((name) => file.endsWith(`${name}.pqr`)),
  );
  const proteins = await Promise.all(
    references.map(async ({ file, salted }) => ({ molecule: await moleculeAt(file), salted })),
  );
  const sharp = SOLVERS.filter(({ dielectric }) => dielectric === 'sharp').map(
    ({ name }) => [name, name, {}] as const,
  );
  const points: (Point & { spacing: number })[] = [];
  for (const [scheme, solver, options] of [...sharp, ...VARIANTS]) {
    const method = methodNamed(solver, options);
    // Loads the solver's code, and lets the engine optimise it.
    await solveOnce(job, proteins[0].molecule, model, method, SPACINGS[0]);
    for (const spacing of SPACINGS) {
      const point = { scheme, spacing, seconds: 0, error: 0 };
      for (const { molecule, salted } of proteins) {
        const { result, seconds } = await measured(() => solveOnce(job, molecule, model, method, spacing));
        point.seconds += seconds / proteins.length;
        point.error += Math.abs(result.energy / salted - 1) / proteins.length;
      }
      points.push(point);
      if (point.seconds > MOST_SECONDS) break;
    }
  }
  const rows = points.map(({ scheme, spacing, seconds, error }) => [
    scheme,
    String(spacing),
    percentCell(error),
    fixed(seconds),
  ]);
  console.log(table(['scheme', 'spacing', 'mean error', 'CPU s'], rows, 1));
  mkdirSync(new URL('.', FIGURE), { recursive: true });
  writeFileSync(FIGURE, figureOf(points, 'CPU seconds for one protein'));
}

/** Each implicit splitting at its default step, with ghost-fluid on 1AJJ at 1 Å, against multigrid on the same grid. */
export async function splittings(): Promise<void> {
  const [job, model, molecule] = [new Job({ threads: 1 }), createModel(), await exampleProtein()];
  const solve = (options: object) =>
    measured(() => solveOnce(job, molecule, model, methodNamed('ghost-fluid', options), 1));
  const root = (await solve({})).result.energy;
  const rows: string[][] = [];
  // The two variants of AOS differ only in where spread charges enter.
  for (const marching of SPLITTING_NAMES.filter((name) => name !== 'explicit' && !/^aos-..2$/.test(name))) {
    const { result, seconds } = await solve({ marching });
    const { energy, details, convergence } = result;
    const cells = [
      fixed(energy),
      percentCell(1 - energy / root),
      convergence.residual.toExponential(1),
      fixed(seconds, 1),
    ];
    rows.push([marching, fixed(Number(details.timeStep), 3), String(convergence.iterations), ...cells]);
  }
  console.log(`multigrid: ${fixed(root)} kcal/mol`);
  console.log(table(['splitting', 'step, Å²', 'steps', 'energy', 'error', 'residual', 'CPU s'], rows, 1));
}
