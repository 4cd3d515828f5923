import { joined } from '../../../core/arrays.ts';
import type { Job } from '../../../core/job.ts';
import { coordinates } from '../../../core/text.ts';
import { worstPocket } from '../pockets.ts';
import { withDepths } from './depths.ts';
import { errorLawOf } from './error-law.ts';
import { ErrorModel, type Level } from './error-model.ts';
import { FIRST_STEP, inTime, nextSpacing, spacingOfChange, tidy } from './ladder.ts';
import { Patches } from './patches.ts';
import type { Estimate, Request, Solve } from './request.ts';
import type { Series } from './series.ts';
import { reweighed, signedSum } from './sums.ts';
import { Target } from './target.ts';

export const MOST_SOLVES = 12;
/** Å. A cavity's wall can be as thin as it likes, so it is not pursued to finer grids than this. */
const FINEST_FOR_POCKET = 0.2;

export function whyUnfinished(spacing: number, isLimited: boolean): string {
  return isLimited
    ? `a grid finer than ${spacing} Å does not fit in memory; raise --max-memory or loosen the tolerance`
    : `${MOST_SOLVES} solves, down to ${spacing} Å, did not settle; loosen the tolerance`;
}

/** Solves on finer and finer grids until the error bar meets the tolerance, or memory or patience ends. */
export async function refine<Extra>(
  job: Job,
  request: Request<Extra>,
  series: Series<Extra>,
  order: number,
  target = new Target(request),
): Promise<Estimate<Extra>> {
  const { method, terms } = request;
  const { solves, signs } = series;
  const isDifference = terms.length > 1;

  let { spacing, precision } = await series.terms.firstStep(target);
  const law = withDepths(errorLawOf(method.solver, order, terms[0].solute.model), terms[0].solute.molecule);
  const patches = new Patches(joined(terms.map((term) => term.solute.molecule.positions)));
  const solverErrors = new Map<Solve<Extra>, number>();
  const levelsWith = (by: readonly number[]): Level[] =>
    solves.map((solve) => ({
      spacing: solve.spacing,
      value: signedSum(solve.terms, by),
      patches: patches.sums(
        joined(
          solve.terms.map(({ shares }) => shares),
          by,
        ),
      ),
      solverError: (solverErrors.get(solve) ?? 0) * series.terms.magnitudeOf(solve, by),
    }));
  const { timeLimit = Infinity } = request.accuracy;
  let ifTimeIsUp: Estimate<Extra> | undefined;
  for (;;) {
    const precise = { ...method, settings: { ...method.settings, precision: precision.setting } };
    const room = await series.roomFor(job, precise, spacing);
    const isLimited = solves.length > 0 && room.spacing !== spacing;
    if (isLimited) spacing = Math.min(room.spacing ?? Infinity, solves[solves.length - 1].spacing);
    const solve = () => series.solveAt(spacing, precise, room.canKeep(spacing));
    const latest = await job.until(ifTimeIsUp ? timeLimit : Infinity, solve);
    if (!latest) return ifTimeIsUp as Estimate<Extra>;
    solverErrors.set(latest, precision.solverError);
    const finest = solves[solves.length - 1];

    const model = new ErrorModel(levelsWith(signs), law);
    const { weights, value, error: measured } = model.combine();
    const pocket = worstPocket(finest.terms, signs);
    const error = Math.hypot(measured, pocket?.stake ?? 0);
    const allowed = target.allowedAt(value);
    const ended = (failure: string | undefined): Estimate<Extra> => ({
      value,
      error,
      finest,
      tolerances: target.tolerances,
      failure,
      solves: solves.map((solve, index) => ({ ...solve, weight: weights[index] })),
      withSigns(others) {
        const sum = reweighed(levelsWith(others), law, weights);
        return { ...sum, error: Math.hypot(sum.error, worstPocket(finest.terms, others)?.stake ?? 0) };
      },
    });
    const miss = error > allowed ? target.describeMiss(value, error) : undefined;
    if ((model.isSettled && !miss) || isLimited || solves.length >= MOST_SOLVES)
      return ended(miss && `${miss}: ${whyUnfinished(spacing, isLimited)}`);
    const blocking = pocket && pocket.stake > allowed ? pocket : undefined;
    if (blocking && spacing <= FINEST_FOR_POCKET)
      return ended(
        `${miss}: a cavity at ${coordinates(blocking.centre)} is about to open or close; loosen the tolerance, or change --probe a little`,
      );
    job.publish(target.shown(value, error));
    ifTimeIsUp = ended(
      `${miss ?? 'too few grids were solved to trust the error bar'}: ${timeLimit} s have passed; raise --time-limit or loosen the tolerance`,
    );
    const spacings = solves.map((solve) => solve.spacing);
    spacing =
      spacingOfChange(law, spacings, { first: series.terms.firstError, now: error, allowed }) ??
      nextSpacing(model, spacings, allowed, isDifference);
    if (blocking) spacing = Math.min(spacing, tidy(finest.spacing / FIRST_STEP));
    spacing = inTime(spacing, finest, timeLimit - job.seconds);
    ({ spacing, precision } = series.terms.nextStep(solves, spacing, allowed));
  }
}
