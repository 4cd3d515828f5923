import type { SolveOptions } from '../../core/solution.ts';
import { openBoxNodes } from '../../grid/open/box.ts';
import { marginOptions } from '../options/accuracy.ts';
import { outputFile, toggle } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { crossingCount } from './memory.ts';
import { marchingOptions } from './shared/marching.ts';
import { rareRegularizationObjection, regularizationOptions } from './shared/regularization.ts';
import { defineSolver } from './solver.ts';

const femOptions = {
  ...marginOptions,
  regularization: regularizationOptions.regularization,
  pseudoTime: { kind: toggle, help: "march in pseudo-time, in place of Newton's method" },
  ...marchingOptions,
  tetrahedra: {
    kind: outputFile(['.vtu', '.vtk']),
    placeholder: 'FILE',
    help: 'write the elements and their potentials for ParaView, as .vtu or .vtk',
  },
} satisfies OptionGroup;

/** Bytes. A node has a row, kept twice while it is built, and some twenty vectors; a crossing has about 25 elements. */
const BYTES = { node: 340, crossing: 5000, plainFactor: 1.5, writtenNode: 330 };

export const fem = defineSolver({
  name: 'fem',
  summary: 'linear finite elements on tetrahedra fitted to the surface',
  dielectric: 'sharp',
  fillsBox: true,
  options: femOptions,
  objection: (_, { regularization, pseudoTime, timeStep, endTime }) =>
    !pseudoTime && (timeStep ?? endTime)
      ? 'takes --time-step and --end-time only with --pseudo-time'
      : rareRegularizationObjection({ regularization }),
  // A march errs by its step too, and the plain method by where each charge falls in its element.
  order: ({ pseudoTime, regularization }) => (pseudoTime || regularization === 'trilinear' ? null : 2),
  memory(size, model, settings) {
    const nodes = openBoxNodes(size, model, settings);
    const solving = BYTES.node * nodes + BYTES.crossing * crossingCount(size);
    const writing = settings.tetrahedra ? BYTES.writtenNode * nodes : 0;
    return solving * (settings.regularization === 'trilinear' ? BYTES.plainFactor : 1) + writing;
  },
  async plan(job, scene, { tetrahedra, regularization, ...settings }) {
    const { planFem } = await import('../../fem/fem.ts');
    const plan = await planFem(job, await scene.problem(), {
      ...settings,
      plain: regularization === 'trilinear',
    });
    if (!tetrahedra) return plan;
    const { writeTetrahedra } = await import('./tetrahedra.ts');
    return {
      async solve(options?: SolveOptions) {
        const solution = await plan.solve(options);
        await writeTetrahedra(job, tetrahedra, solution.field).catch((error) => {
          solution[Symbol.dispose]();
          throw error;
        });
        return solution;
      },
      [Symbol.dispose]: () => plan[Symbol.dispose](),
    };
  },
});
