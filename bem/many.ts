// Many charge sets on one plan. Each has its own iteration, and all take each sum over the surface together.
import { times } from '../core/arrays.ts';
import { inLockstep, type Join } from '../core/lockstep.ts';
import { Arena, NO_F64 } from '../core/parallel/arena.ts';
import type { Problem } from '../core/solution.ts';
import { BlockSum, type Column, type MixedKernel, UNMIXED } from '../treecode/block/sum.ts';
import { TreeSum } from '../treecode/sum.ts';
import type { SumResult, SumTerms } from '../treecode/types.ts';
import { type Boundary, type Densities, keptAtNodes } from './boundary.ts';
import { type Equations, solveEquations } from './equations.ts';
import type { LayerSums } from './layers.ts';
import { type Probes, type Representation, reactionInside } from './representation.ts';

/** What a plan has ready for charges at one set of positions. */
export interface Prepared {
  readonly problem: Problem;
  readonly representation: Representation;
  readonly equations: Equations;
  readonly probes: Probes;
  readonly toTargets: TreeSum;
}

interface SumRequest {
  readonly kernel: MixedKernel;
  readonly column: Column;
  /** Whether the rough sum will do. */
  readonly isRough?: boolean;
}

/** For each unknown of one more set: some twenty vectors of the iteration, and its share of the expansions. */
export const BYTES_PER_UNKNOWN = 220;

/**
 * A product counts in the solution only as much as the residual that it corrects (Bouras and Frayssé 2005). Within
 * this factor of the tolerance, a sum of a lower order and a wider angle thus serves, at half the cost.
 */
const ROUGH = { perTolerance: 100, lowerOrder: 2, widerAngle: 1.2 };

/** Beyond this the expansions no longer converge. */
const WIDEST_ANGLE = 1;

/** Serves requests for one kernel, on `rough` if all allow it. */
function serving(
  { weights }: Boundary,
  exact: BlockSum,
  rough = exact,
): (requests: SumRequest[]) => Promise<void> {
  return (requests) => {
    const block = requests.every(({ isRough }) => isRough) ? rough : exact;
    return block.apply(
      requests[0].kernel,
      requests.map(({ column }) => column),
      weights,
    );
  };
}

function roughSum({ job, self, treecode, regularisationRadius }: Boundary, arena: Arena): Promise<TreeSum> {
  const { sources, targets } = self.pair;
  return TreeSum.plan(
    job,
    arena,
    { sources, targets, regularisationRadius },
    {
      ...treecode,
      order: Math.max(1, treecode.order - ROUGH.lowerOrder),
      openingAngle: Math.min(WIDEST_ANGLE, ROUGH.widerAngle * treecode.openingAngle),
    },
  );
}

function layerSums(sum: (kernel: MixedKernel, column: Column) => Promise<void>): LayerSums {
  return {
    doubleLayer: (dipoles, values) => sum({ coulomb: UNMIXED }, { dipoles, values }),
    juffer({ epsRatio, kappa }, dipoles, charges, values, slopes) {
      const coulomb = { ...UNMIXED, dipoleScale: -1 };
      const screened = { ...UNMIXED, kappa, chargeScale: -1 / epsRatio, valueScale: epsRatio };
      return sum({ coulomb, screened }, { charges, dipoles, values, slopes });
    },
  };
}

/** Writes each set's Coulomb potential at the targets into its right side, and after that the flux if there is room. */
async function fillRightSides(
  { problem, representation, toTargets }: Prepared,
  sets: readonly Float64Array[],
  sides: readonly Float64Array[],
): Promise<void> {
  using arena = new Arena();
  const { job, targets } = representation.boundary;
  const columns = sides.map((rhs, set) => ({
    charges: arena.copy(times(1 / problem.model.epsIn, sets[set])),
    values: rhs.subarray(0, targets.count),
    slopes: rhs.length > targets.count ? rhs.subarray(targets.count) : undefined,
  }));
  await new BlockSum(job, arena, toTargets, sets.length).apply({ coulomb: UNMIXED }, columns);
}

async function densitiesOf(prepared: Prepared, sets: readonly Float64Array[]): Promise<Densities[]> {
  using arena = new Arena();
  const { representation, equations } = prepared;
  const { boundary, contrast } = representation;
  const { count } = boundary.targets;
  const salted = contrast.kappa > 0;
  const sides = sets.map(() => arena.f64(salted ? 2 * count : count));
  await fillRightSides(prepared, sets, sides);
  const solve = async (rhs: Float64Array, join: Join<SumRequest>): Promise<Densities> => {
    using own = new Arena();
    const x = own.f64(rhs.length);
    let isRough = false;
    const monitor = (residual: number): void => {
      isRough = residual < ROUGH.perTolerance * equations.tolerance;
    };
    const layers = equations.layers.summedBy(
      layerSums((kernel, column) => join({ kernel, column, isRough })),
    );
    await solveEquations({ ...equations, layers, monitor }, salted ? 'both' : 'potentials', rhs, x);
    const potentials = keptAtNodes(boundary, x.subarray(0, count));
    return { potentials, fluxes: salted ? keptAtNodes(boundary, x.subarray(count)) : undefined };
  };
  const [exact, rough] = [boundary.self, await roughSum(boundary, arena)].map(
    (sum) => new BlockSum(boundary.job, arena, sum, sets.length),
  );
  return await inLockstep(sides, solve, serving(boundary, exact, rough));
}

/** For each set of charges at the probes, its reaction potential at them all, kcal/(mol·e). */
export async function reactionsOfMany(
  prepared: Prepared,
  sets: readonly Float64Array[],
): Promise<Float64Array[]> {
  const { representation, probes, problem } = prepared;
  const { boundary } = representation;
  const read = async (densities: Densities, join: Join<SumRequest>): Promise<Float64Array> => {
    const apply = async ({ charges, dipoles, kappa }: SumTerms): Promise<SumResult> => {
      using own = new Arena();
      const values = own.f64(probes.positions.length / 3);
      await join({
        kernel: kappa ? { screened: { ...UNMIXED, kappa } } : { coulomb: UNMIXED },
        column: { charges: charges && own.share(charges), dipoles: dipoles && own.share(dipoles), values },
      });
      return { potentials: values.slice(), gradients: NO_F64 };
    };
    const { potentials } = await reactionInside(representation, { ...probes, sum: { apply } }, densities);
    return times(problem.model.coulombConstant, potentials);
  };
  const densities = await densitiesOf(prepared, sets);
  using arena = new Arena();
  return await inLockstep(
    densities,
    read,
    serving(boundary, new BlockSum(boundary.job, arena, probes.sum, sets.length)),
  );
}
