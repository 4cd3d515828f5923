import { InputError } from '../../../core/errors.ts';
import { type Grid, gridAround, nodeCount, vec3 } from '../../../core/geometry.ts';
import type { Model } from '../../../core/model.ts';
import { formatCount } from '../../../core/text.ts';
import type { MapGrid } from '../../../formats/map/format.ts';
import { formatOf } from '../../io/paths.ts';
import { writeMap } from '../../io/write-map.ts';
import type { ValuesOf } from '../../options/option.ts';
import type { Solute } from '../../solute/solute.ts';
import { memoryBudget } from '../../solvers/memory.ts';
import { methodNamed } from '../../solvers/named.ts';
import { type Method, withPrecision } from '../../solvers/solver.ts';
import { mapFiles } from '../shared/map-files.ts';
import type { SolvedScene } from '../shared/read-solution.ts';
import { MAP_MARGIN, type potentialOptions } from './options.ts';
import { type Quantity, quantityNamed, titleOf } from './quantities.ts';
import type { Viewing } from './viewers.ts';

type Request = ValuesOf<typeof potentialOptions>;

/** 13 GB of text, and more than any viewer opens. */
export const MOST_NODES = 1e9;
export const MOST_NODES_ALONG = 100_000;

/** Larger blocks share more of a treecode's work; each node takes some 200 bytes while it is sampled. */
const BLOCK_NODES = { most: 2 ** 19, fewest: 2 ** 14, budgetEach: 1000 };

export interface MapRequest {
  readonly file: string;
  readonly quantity: Quantity;
}

/** A map that was written. */
export interface MapSummary extends Grid {
  readonly file: string;
  readonly quantity: string;
  readonly unit: string;
  readonly min: number;
  readonly max: number;
}

/** Those of `out`, and those that its viewers' scripts need besides. */
export function mapRequests(request: Request, model: Model, viewings: readonly Viewing[]): MapRequest[] {
  const maps = mapFiles(request);
  for (const { map } of viewings)
    if (!maps.some(({ file }) => file === map)) maps.push({ file: map, name: 'potential' });
  if (maps.length === 0 && request.mapSpacing)
    throw new InputError('--map-spacing needs a map to write; add --out FILE.dx');
  return maps.map(({ file, name }) => ({ file, quantity: quantityNamed(name, model, request.reaction) }));
}

/** Far below a grid's own error in a potential. */
const MAP_PRECISION = 5e-4;

/**
 * The solver for a map where none was named: `mib` has most of the nodes' values already, and `bem` must sum for each.
 * But a box may not fit where a surface does.
 */
export async function mappingMethod(solute: Solute, usual: Method, request: Request): Promise<Method> {
  if (usual.solver.name !== 'bem' || request.solver !== undefined) return usual;
  const onGrid = withPrecision(methodNamed('mib', request), MAP_PRECISION);
  try {
    await solute.requireMemory(onGrid, request.spacing);
    return onGrid;
  } catch (error) {
    if (error instanceof InputError) return usual;
    throw error;
  }
}

/** Its nodes are the solver's own, unless it has a spacing of its own. */
export function mapGrid(
  solute: Solute,
  { spacing, mapSpacing = spacing, margin = MAP_MARGIN }: Request,
): Grid {
  return gridAround(solute.lattice(mapSpacing), solute.bounds, margin);
}

/** Crystallographic programs place a CCP4 map only if its nodes are whole numbers of cells from 0. */
export function gridForFile(grid: Grid, file: string): Grid {
  if (formatOf(file) !== '.ccp4') return grid;
  return { ...grid, origin: vec3((axis) => grid.spacing * Math.round(grid.origin[axis] / grid.spacing)) };
}

export function requireWritableSize(
  grid: Grid,
  wayOut = 'use a larger --map-spacing or a smaller --margin',
): void {
  if (nodeCount(grid) <= MOST_NODES && Math.max(...grid.size) <= MOST_NODES_ALONG) return;
  throw new InputError(
    `a map of ${grid.size.join(' × ')} nodes is past the limit of ${formatCount(MOST_NODES)}, or of ${formatCount(MOST_NODES_ALONG)} along an edge; ${wayOut}`,
  );
}

export async function writeQuantity(
  solved: SolvedScene,
  grid: MapGrid,
  request: MapRequest,
): Promise<MapSummary> {
  const { job, scene } = solved;
  const { file, quantity } = request;
  const affordable = Math.floor(memoryBudget(job) / BLOCK_NODES.budgetEach);
  const range = { min: Infinity, max: -Infinity };
  await writeMap(job, file, {
    grid,
    title: titleOf(quantity),
    molecule: scene.molecule,
    blockNodes: Math.max(BLOCK_NODES.fewest, Math.min(BLOCK_NODES.most, affordable)),
    async valuesOn(block) {
      const values = await quantity.valuesOn(solved, block);
      for (let node = 0; node < values.length; node++) {
        range.min = Math.min(range.min, values[node]);
        range.max = Math.max(range.max, values[node]);
      }
      return values;
    },
  });
  return { file, quantity: quantity.name, unit: quantity.unit, ...grid, ...range };
}
