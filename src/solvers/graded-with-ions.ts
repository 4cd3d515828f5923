// A change to a large molecule in a model that `bem` lacks. The graded surface gives the plainer model, and a grid on
// its coarsest lattice what the ions add, so that no fine box is filled.
import { type Model, withoutSalt } from '../../core/model.ts';
import type { Solution } from '../../core/solution.ts';
import { mibMemory } from '../../mib/solver/memory.ts';
import { bem } from './bem.ts';
import { crossingCount } from './memory.ts';
import { defineSolver, type ProblemSize } from './solver.ts';

/** The model nearest to this one that `bem` solves. */
function plainerModel(model: Model): Model {
  return { ...(model.stern > 0 ? withoutSalt(model) : model), nonlinear: false };
}

/** The grid is on the coarsest lattice, which is at least this much wider than an even one with as many nodes. */
const COARSENING = 1.3;

function coarsened(size: ProblemSize): ProblemSize & { readonly crossings: number } {
  const coarse = { ...size, spacing: COARSENING * size.spacing };
  return { ...coarse, crossings: crossingCount(coarse) };
}

/** The surface's solution behind each of ours, from which later ones start. */
const plainSolutions = new WeakMap<Solution, Solution>();

/** It serves energies on graded surfaces alone, and is no choice of `--solver`. */
export const gradedWithIons = defineSolver({
  ...bem,
  name: 'bem+grid',
  objection: undefined,
  memory: (size, model, settings) =>
    bem.memory(size, plainerModel(model), settings) + mibMemory(coarsened(size), model, settings),
  async planGraded(job, problem, settings) {
    const [{ planGraded }, { withIonShare }] = await Promise.all([
      import('../../bem/graded/graded.ts'),
      import('../../mib/ion-share.ts'),
    ]);
    const model = plainerModel(problem.model);
    const parents = problem.parents.flatMap((parent) => plainSolutions.get(parent) ?? []);
    const plan = await planGraded(job, { ...problem, model, parents }, settings);
    return {
      async solve({ guess } = {}) {
        const plain = await plan.solve({ guess: guess && plainSolutions.get(guess) });
        const solution: Solution = {
          ...(await withIonShare(job, problem, model, plain)),
          details: plain.details,
          pieces: plain.pieces,
          likelyError: () => plain.likelyError?.(),
          sample: () => Promise.reject(new Error('bem+grid gives energies alone')),
          [Symbol.dispose]: () => plain[Symbol.dispose](),
        };
        plainSolutions.set(solution, plain);
        return solution;
      },
      [Symbol.dispose]: () => plan[Symbol.dispose](),
    };
  },
});
