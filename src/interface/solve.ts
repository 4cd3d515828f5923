import * as z from 'zod/mini';
import { type Convergence, InputError } from '../../core/errors.ts';
import { Job } from '../../core/job.ts';
import { type Coordinates, coordinates } from '../../mib/interface/checks.ts';
import type { Point } from '../../mib/interface/fields.ts';
import type { BoxGrid } from '../../mib/interface/geometry/box-grid.ts';
import { regionAt } from '../../mib/interface/geometry/partition.ts';
import { type ProblemOf, regionIndex } from '../../mib/interface/problems/description.ts';
import { type DiffusionRegion, diffusion } from '../../mib/interface/problems/diffusion.ts';
import { type ElasticRegion, elasticity, type Pair } from '../../mib/interface/problems/elasticity.ts';
import type { Crossings, Drops, Side } from '../../mib/interface/problems/readout.ts';
import { type Sample, Sampler } from '../../mib/interface/problems/sample.ts';
import { type Physics, solveOnPartition } from '../../mib/interface/problems/solve.ts';
import { choice, integer, type Kind, list, number, toggle } from '../options/kinds.ts';
import { checkOptions, type InputOf, type OptionGroup, type ValuesOf } from '../options/option.ts';
import { controlOptions, resourceOptions } from '../options/resources.ts';
import { type Geometry, gridOf, type Layout, partitionOf, requireLayout, shapesOf } from './geometry.ts';
import { requireRoom } from './memory.ts';

export type EllipticProblem = ProblemOf<number, DiffusionRegion<Geometry>>;
export type ElasticProblem = ProblemOf<Pair, ElasticRegion<Geometry>>;

const cellCount = integer({ min: 1 });
const cells: Kind<number | number[], number | readonly number[]> = {
  schema: z.union([cellCount.schema, list(cellCount).schema]),
  expected: 'a whole number, or one for each axis',
};

const commonOptions = {
  spacing: { kind: number({ above: 0 }), help: 'the largest distance between nodes', conflicts: ['cells'] },
  cells: { kind: cells, help: 'along each axis' },
  tolerance: {
    kind: number({ above: 0, max: 0.1 }),
    help: 'error of the iteration, relative to the solution',
  },
  ...resourceOptions,
  ...controlOptions,
} satisfies OptionGroup;

const ellipticOptions = {
  order: { kind: choice([2, 4, 6]), help: 'order of accuracy', default: 2 },
  gradients: { kind: toggle, help: 'work out the gradient at every node', default: false },
  ...commonOptions,
} satisfies OptionGroup;

const elasticOptions = {
  order: { ...ellipticOptions.order, kind: choice([2]) },
  ...commonOptions,
} satisfies OptionGroup;

export type EllipticOptions = InputOf<typeof ellipticOptions>;
export type ElasticOptions = InputOf<typeof elasticOptions>;

/** By order: well under the error of the finest grid that fits in memory. */
const TOLERANCES: { readonly [order: number]: number } = { 2: 1e-8, 4: 1e-11, 6: 1e-13 };

export interface InterfaceSolution {
  /** Node (i, j, k) has the index i + nx · (j + ny · k); `grid.point(node)` is its place. */
  readonly grid: BoxGrid;
  readonly order: number;
  /** 1, or 2 for a displacement. */
  readonly components: number;
  /** Each node's region, by its index in the problem. */
  readonly regions: Uint8Array;
  /** By node and component. */
  readonly values: Float64Array;
  /** By node, component and axis. Empty for a scalar unless asked for. */
  readonly gradients: Float64Array;
  readonly crossings: Crossings;
  readonly drops: Drops;
  readonly convergence: Convergence;
  readonly warnings: readonly string[];
  readonly seconds: number;
  /** At any point of the box. With `region`, that region's solution, continued a little way beyond it. */
  sample(point: Coordinates, region?: string | number): Sample;
}

/** Stresses are xx, yy and xy. */
export interface ElasticSolution extends InterfaceSolution {
  readonly stresses: Float64Array;
  readonly crossings: Crossings & {
    readonly [Key in 'inner' | 'outer']: Side & { readonly stresses: Float64Array };
  };
  sample(point: Coordinates, region?: string | number): Sample & { readonly stress: number[] };
}

function pointOf(values: Coordinates, dimension: number): Point {
  const [x, y, z] = coordinates('the point', values);
  if (values.length === dimension) return { x, y, z };
  throw new InputError(`the point [${values}] must have ${dimension} coordinates, as the box has`);
}

export function requireSolution(what: string, solution: InterfaceSolution): void {
  if (!solution?.grid || !solution.values)
    throw new InputError(`${what} what solveElliptic or solveElasticity returns, once awaited`);
}

async function solve(
  layout: Layout,
  physics: Physics,
  options: ValuesOf<typeof ellipticOptions>,
): Promise<InterfaceSolution> {
  const started = performance.now();
  const { order, gradients } = options;
  const grid = gridOf(layout, order, options.spacing, options.cells);
  const settings = { order, gradients, tolerance: options.tolerance ?? TOLERANCES[order] };
  const job = new Job(options);
  const components = physics.data.sources[0].length;
  requireRoom(job, grid, 0, components, settings);
  const partition = await partitionOf(job, layout, grid);
  requireRoom(job, grid, partition.crossings.length, components, settings);
  const outcome = await solveOnPartition(job, partition, physics, settings);
  const { labels } = partition;
  const shapes = shapesOf(layout);
  let sampler: Sampler | undefined;
  return {
    grid,
    order,
    components,
    regions: labels,
    ...outcome,
    warnings: job.warnings,
    seconds: (performance.now() - started) / 1000,
    sample(values, key) {
      const point = pointOf(values, grid.dimension);
      const own = shapes.length > 0 ? regionAt(shapes, point) : undefined;
      sampler ??= new Sampler({ grid, labels }, outcome.values, order);
      return sampler.at(point, key === undefined ? own : regionIndex(layout.regions, 'the region', key));
    },
  };
}

/** Solves −∇·(β∇u) + k u = f in two or three dimensions, with any number of materials and given jumps. */
export async function solveElliptic(
  problem: EllipticProblem,
  options: EllipticOptions,
): Promise<InterfaceSolution> {
  requireLayout(problem);
  return solve(problem, diffusion(problem), checkOptions(ellipticOptions, options ?? {}));
}

/** Solves plane linear elasticity, −∇·T = f, with given jumps in displacement and traction. */
export async function solveElasticity(
  problem: ElasticProblem,
  options: ElasticOptions,
): Promise<ElasticSolution> {
  requireLayout(problem);
  const physics = elasticity(problem);
  const solution = await solve(problem, physics, {
    ...checkOptions(elasticOptions, options ?? {}),
    gradients: true,
  });
  const { grid, crossings } = solution;
  const stressesOf = (
    { regions, gradients }: Pick<Side, 'regions' | 'gradients'>,
    pointAt: (index: number) => Point,
  ): Float64Array => {
    const stresses = new Float64Array(3 * regions.length);
    regions.forEach((region, index) => {
      stresses.set(
        physics.stress(region, pointAt(index), gradients.subarray(4 * index, 4 * index + 4)),
        3 * index,
      );
    });
    return stresses;
  };
  const crossingAt = (index: number): Point => ({
    x: crossings.positions[2 * index],
    y: crossings.positions[2 * index + 1],
    z: 0,
  });
  const [inner, outer] = [crossings.inner, crossings.outer].map((side) => ({
    ...side,
    stresses: stressesOf(side, crossingAt),
  }));
  return {
    ...solution,
    stresses: stressesOf(solution, (node) => grid.point(node)),
    crossings: { ...crossings, inner, outer },
    sample(point, region) {
      const sample = solution.sample(point, region);
      return { ...sample, stress: physics.stress(sample.region, pointOf(point, 2), sample.gradient) };
    },
  };
}
