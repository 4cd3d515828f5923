import { fittedOrder } from '../../core/convergence.ts';
import { InputError, quote } from '../../core/errors.ts';
import { alignedRows } from '../../formats/table/text.ts';
import { requireKeys } from '../../mib/interface/checks.ts';
import { describePoint, type Point } from '../../mib/interface/fields.ts';
import { type InterfaceSolution, requireSolution } from './solve.ts';

/** The true solution at a point of the region with this index. */
export type Exact = (point: Point, region: number) => number | readonly number[];

/** Over all nodes and components. */
export interface Errors {
  readonly maxError: number;
  readonly rmsError: number;
}

export interface RefinementRow extends Errors {
  readonly spacing: number;
  readonly nodes: number;
  /** Of `maxError`, from the row before; null in the first. */
  readonly order: number | null;
  readonly drops: number;
  readonly iterations: number;
  readonly seconds: number;
}

export interface Refinement {
  /** What the errors are measured against. The finest grid has no row in the second case. */
  readonly against: 'exact' | 'next grid';
  readonly rows: readonly RefinementRow[];
  /** The slope of log `maxError` against log `spacing`, by least squares. NaN if an error is 0. */
  readonly order: number;
  /** The rows and the order, to print. */
  readonly table: string;
  readonly finest: InterfaceSolution;
}

/** @param reference for a node, or undefined to leave it out */
function errorsAgainst(
  { values, components }: InterfaceSolution,
  reference: (node: number, component: number) => number | undefined,
): Errors {
  let [maxError, squares, count] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    const expected = reference(Math.floor(at / components), at % components);
    if (expected === undefined) continue;
    const error = Math.abs(values[at] - expected);
    if (error > maxError) maxError = error;
    squares += error * error;
    count++;
  }
  return { maxError, rmsError: Math.sqrt(squares / count) };
}

function requireExact(exact: Exact): void {
  if (typeof exact !== 'function') throw new InputError('exact must be a function of a point and a region');
}

export function errorsOf(solution: InterfaceSolution, exact: Exact): Errors {
  requireSolution('errorsOf takes', solution);
  requireExact(exact);
  const { grid, regions, components } = solution;
  return errorsAgainst(solution, (node, component) => {
    const point = grid.point(node);
    const value = exact(point, regions[node]);
    const own = components === 1 ? value : (value as readonly number[])?.[component];
    if (typeof own === 'number' && Number.isFinite(own)) return own;
    const expected = components === 1 ? 'a finite number' : 'two finite numbers';
    throw new InputError(
      `exact is ${quote(value)} at ${describePoint(point, grid.dimension)}; it must be ${expected}`,
    );
  });
}

/** At the nodes of `coarse`. One on an interface may fall in another region on the finer grid, and is left out. */
function differenceOf(coarse: InterfaceSolution, fine: InterfaceSolution): Errors {
  const { dimension, size, strides } = fine.grid;
  const ratios = size.slice(0, dimension).map((count, axis) => (count - 1) / (coarse.grid.size[axis] - 1));
  if (!ratios.every(Number.isInteger)) {
    throw new InputError(
      'without an exact solution each grid must hold the nodes of the one before; halve the spacing',
    );
  }
  return errorsAgainst(coarse, (node, component) => {
    const same = ratios.reduce(
      (sum, ratio, axis) => sum + ratio * coarse.grid.indexAlong(node, axis) * strides[axis],
      0,
    );
    return fine.regions[same] === coarse.regions[node]
      ? fine.values[fine.components * same + component]
      : undefined;
  });
}

function tableOf(rows: readonly RefinementRow[], order: number, against: Refinement['against']): string {
  const error = against === 'exact' ? 'error' : 'change';
  const lines = [
    ['spacing', 'nodes', `max ${error}`, `rms ${error}`, 'order', 'drops', 'iterations', 'seconds'],
    ...rows.map((row) => [
      Number(row.spacing.toPrecision(4)),
      row.nodes,
      row.maxError.toExponential(2),
      row.rmsError.toExponential(2),
      row.order?.toFixed(2) ?? '',
      row.drops,
      row.iterations,
      row.seconds.toFixed(2),
    ]),
  ].map((cells) => cells.map(String));
  return `${alignedRows(lines, () => false)}\nfitted order ${order.toFixed(2)}`;
}

/** Solves on ever finer grids, and measures the errors: against `exact`, or else against the next grid. */
export async function refine(
  solve: (spacing: number) => Promise<InterfaceSolution>,
  options: { readonly spacings: readonly number[]; readonly exact?: Exact },
): Promise<Refinement> {
  if (typeof solve !== 'function')
    throw new InputError('refine takes a function, such as (spacing) => solveElliptic(problem, { spacing })');
  requireKeys('the options of refine', options, ['spacings', 'exact']);
  const { spacings, exact } = options;
  if (exact !== undefined) requireExact(exact);
  const fewest = exact ? 2 : 3;
  if (
    !Array.isArray(spacings) ||
    spacings.length < fewest ||
    !spacings.every((own, at) => own > (spacings[at + 1] ?? 0))
  ) {
    throw new InputError(
      `spacings must be ${fewest} or more numbers above 0, each smaller than the one before`,
    );
  }
  const rows: RefinementRow[] = [];
  const addRow = ({ grid, drops, convergence, seconds }: InterfaceSolution, errors: Errors): void => {
    const { spacing, nodeCount: nodes } = grid;
    const last = rows.at(-1);
    const order = last ? fittedOrder([last.spacing, spacing], [last.maxError, errors.maxError]) : null;
    rows.push({
      spacing,
      nodes,
      ...errors,
      order,
      drops: drops.count,
      iterations: convergence.iterations,
      seconds,
    });
  };
  const solveAt = async (spacing: number): Promise<InterfaceSolution> => {
    const solution = await solve(spacing);
    requireSolution("refine's function must return", solution);
    return solution;
  };
  let finest = await solveAt(spacings[0]);
  if (exact) addRow(finest, errorsOf(finest, exact));
  for (const spacing of spacings.slice(1)) {
    const coarse = finest;
    finest = await solveAt(spacing);
    if (!(finest.grid.nodeCount > coarse.grid.nodeCount))
      throw new InputError(`the spacing ${spacing} gives no finer grid than the one before`);
    if (exact) addRow(finest, errorsOf(finest, exact));
    else addRow(coarse, differenceOf(coarse, finest));
  }
  const against = exact ? 'exact' : 'next grid';
  const order = fittedOrder(
    rows.map(({ spacing }) => spacing),
    rows.map(({ maxError }) => maxError),
  );
  return { against, rows, order, table: tableOf(rows, order, against), finest };
}
