import { nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { SolveOptions } from '../../core/solution.ts';
import { SOLUTE } from '../../core/surface.ts';
import type { Field } from '../../fem/field.ts';
import { openBox } from '../../grid/open/box.ts';
import { marginOptions } from '../options/accuracy.ts';
import { outputFile, toggle } from '../options/kinds.ts';
import type { OptionGroup } from '../options/option.ts';
import { crossingCount } from './memory.ts';
import { regularizationOptions } from './mib.ts';
import { marchingOptions } from './seven-point.ts';
import { defineSolver } from './solver.ts';

const femOptions = {
  ...marginOptions,
  regularization: regularizationOptions.regularization,
  pseudoTime: { kind: toggle, help: "for fem: march in pseudo-time, in place of Newton's method" },
  timeStep: marchingOptions.timeStep,
  endTime: marchingOptions.endTime,
  tetrahedra: {
    kind: outputFile(['.vtu', '.vtk']),
    placeholder: 'FILE',
    help: 'for fem: write the elements and their potentials for ParaView, as .vtu or .vtk',
  },
} satisfies OptionGroup;

/** Bytes. A node has a row, kept twice while it is built, and some twenty vectors; a crossing has about 25 elements. */
const BYTES = { node: 340, crossing: 5000, plainFactor: 1.5, writtenNode: 330 };

async function writeTetrahedra(job: Job, path: string, { mesh, values, inside }: Field): Promise<void> {
  const [{ listMesh }, { writeVtkFile }] = await Promise.all([
    import('../../fem/mesh/mesh.ts'),
    import('../io/vtk.ts'),
  ]);
  const { positions, corners, sides } = await listMesh(job, mesh);
  const isSolute = (vertex: number): boolean => mesh.labels[vertex] === SOLUTE;
  const reaction = values.map((value, vertex) => (isSolute(vertex) ? value : 0));
  reaction.set(inside, mesh.nodeCount);
  await writeVtkFile(job, path, {
    positions,
    cellKind: 'tetrahedron',
    cells: corners,
    cellData: [{ name: 'solute', values: sides }],
    pointData: [
      { name: 'solvent_potential', values: values.map((value, vertex) => (isSolute(vertex) ? 0 : value)) },
      { name: 'reaction_potential', values: reaction },
    ],
  });
}

export const fem = defineSolver({
  name: 'fem',
  summary: 'linear finite elements on tetrahedra fitted to the surface',
  dielectric: 'sharp',
  options: femOptions,
  objection({ membrane }, { regularization = 'lee-2', pseudoTime, timeStep, endTime }) {
    if (membrane) return 'has no --membrane';
    if (regularization !== 'lee-2' && regularization !== 'trilinear')
      return 'takes only --regularization lee-2 or trilinear';
    return !pseudoTime && (timeStep ?? endTime)
      ? 'takes --time-step and --end-time only with --pseudo-time'
      : undefined;
  },
  // A march errs by its step too, and the plain method by where each charge falls in its element.
  order: ({ pseudoTime, regularization }) => (pseudoTime || regularization === 'trilinear' ? null : 2),
  memory(size, model, settings) {
    const lattice = { origin: size.bounds.min, spacing: size.spacing };
    const nodes = nodeCount(openBox({ ...size, lattice }, model, settings));
    const solving = BYTES.node * nodes + BYTES.crossing * crossingCount(size);
    const writing = settings.tetrahedra ? BYTES.writtenNode * nodes : 0;
    return solving * (settings.regularization === 'trilinear' ? BYTES.plainFactor : 1) + writing;
  },
  async plan(job, scene, { tetrahedra, regularization, ...settings }) {
    if (tetrahedra) await (await import('../io/output.ts')).requireWritable(tetrahedra);
    const { planFem } = await import('../../fem/fem.ts');
    const plan = await planFem(job, await scene.problem(), {
      ...settings,
      plain: regularization === 'trilinear',
    });
    if (!tetrahedra) return plan;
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
