import { Matrix, solve } from 'ml-matrix';
import { maxBy } from '../../../core/arrays.ts';
import { DEFAULT_PRECISION } from '../../../core/solution.ts';

export interface Extrapolation {
  /** The p of the best fit of value = limit + c · spacingᵖ; null unless three or more values follow such a law. */
  readonly order: number | null;
  /** At zero spacing; null with one spacing, or with no order to go by. */
  readonly limit: number | null;
  /** How far the limit may be off: see `uncertaintyOf`. */
  readonly limitError: number | null;
  /** The order behind `limit`: the fitted one if that is 1 or more, or else the solver's own. */
  readonly limitOrder: number | null;
}

/** The orders tried. A best fit at either end is the grid's noise, not a law. */
const ORDERS = Array.from({ length: 551 }, (_, step) => (50 + step) / 100);

/** Below first order a fit turns a little noise into a large shift of the limit. */
const LEAST_TRUSTED_ORDER = 1;

/** Least squares with weights of 1/spacing², since the grid's noise shrinks as its bias does. */
function fit(spacings: readonly number[], values: readonly number[], order: number) {
  const finest = Math.min(...spacings);
  const weights = spacings.map((spacing) => (finest / spacing) ** 2);
  const design = new Matrix(
    spacings.map((spacing, row) => [1, (spacing / finest) ** order].map((x) => x * weights[row])),
  );
  const data = Matrix.columnVector(values.map((value, row) => value * weights[row]));
  const coefficients = solve(design, data);
  return { order, limit: coefficients.get(0, 0), residual: design.mmul(coefficients).sub(data).norm() };
}

function bestOrder(spacings: readonly number[], values: readonly number[]): number | null {
  const steps = values.slice(1).map((value, row) => Math.sign(value - values[row]));
  if (steps.length < 2 || steps.some((step) => step === 0 || step !== steps[0])) return null;
  const fits = ORDERS.map((order) => fit(spacings, values, order));
  const { order } = maxBy(fits, ({ residual }) => -residual);
  return order === ORDERS[0] || order === ORDERS.at(-1) ? null : order;
}

/** A limit is uncertain by at least this share of the step from the finest value to it. */
const LEAST_DOUBT = 1 / 3;

/**
 * The farthest that the limit moves with the solver's own order in place of the fitted one, or with any one spacing
 * left out. Two spacings allow no such test, so the whole step to the limit is in doubt (after Roache 1994).
 */
function uncertaintyOf(
  spacings: readonly number[],
  values: readonly number[],
  limit: number,
  orders: readonly number[],
): number {
  const step = Math.abs(limit - values[values.length - 1]);
  // No refinement shows what each solve's iteration and sums leave.
  const unseen = DEFAULT_PRECISION * Math.abs(limit);
  if (spacings.length === 2) return Math.max(unseen, step);
  const rivals = orders.flatMap((order) =>
    [-1, ...spacings.keys()].map((left) => {
      const others = (all: readonly number[]): number[] => all.filter((_, row) => row !== left);
      return fit(others(spacings), others(values), order).limit;
    }),
  );
  return Math.max(unseen, LEAST_DOUBT * step, ...rivals.map((rival) => Math.abs(rival - limit)));
}

/** @param spacings in falling order */
export function extrapolate(
  spacings: readonly number[],
  values: readonly number[],
  nominalOrder: number | null,
): Extrapolation {
  const order = bestOrder(spacings, values);
  const limitOrder = order !== null && order >= LEAST_TRUSTED_ORDER ? order : nominalOrder;
  if (spacings.length < 2 || limitOrder === null)
    return { order, limit: null, limitError: null, limitOrder: null };
  const { limit } = fit(spacings, values, limitOrder);
  const limitError = uncertaintyOf(spacings, values, limit, [limitOrder, nominalOrder ?? limitOrder]);
  return { order, limit, limitError, limitOrder };
}
