import type { Job } from '../../../core/job.ts';
import { coordinates } from '../../../core/text.ts';
import { withPrecision } from '../../solvers/solver.ts';
import { Assessor } from './assessor.ts';
import { FIRST_STEP, inTime, nextSpacing, spacingOfChange, tidy } from './ladder.ts';
import type { Estimate, Request } from './request.ts';
import type { Series } from './series.ts';
import { likelyErrorOf } from './sums.ts';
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
  const { solves } = series;
  let { spacing, precision } = await series.terms.firstStep(target);
  const assessor = new Assessor(request, series, order);
  const { timeLimit = Infinity } = request.accuracy;
  let ifTimeIsUp: Estimate<Extra> | undefined;
  for (;;) {
    const precise = withPrecision(request.method, precision.setting);
    const room = await series.roomFor(job, precise, spacing);
    const isLimited = solves.length > 0 && room.spacing !== spacing;
    if (isLimited) spacing = Math.min(room.spacing ?? Infinity, solves[solves.length - 1].spacing);
    const solve = () => series.solveAt(spacing, precise, room.canKeep(spacing));
    const latest = await job.until(ifTimeIsUp ? timeLimit : Infinity, solve);
    if (!latest) return ifTimeIsUp as Estimate<Extra>;

    const { estimate, model, pocket } = assessor.assess(latest, precision.solverError);
    const { value, error, finest } = estimate;
    const ended = (failure: string | undefined) => ({ ...estimate, tolerances: target.tolerances, failure });
    const allowed = target.allowedAt(value);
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
    const first = likelyErrorOf(solves[0].terms, series.signs);
    spacing =
      spacingOfChange(assessor.law, spacings, { first, now: error, allowed }, request.mean !== undefined) ??
      nextSpacing(model, spacings, allowed, request.terms.length > 1);
    if (blocking) spacing = Math.min(spacing, tidy(finest.spacing / FIRST_STEP));
    spacing = inTime(spacing, finest, timeLimit - job.seconds);
    ({ spacing, precision } = series.terms.nextStep(solves, spacing, allowed));
  }
}
