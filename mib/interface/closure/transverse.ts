import { vec3 } from '../../../core/geometry.ts';
import { AXES } from '../fields.ts';
import type { Crossing } from '../geometry/partition.ts';
import type { Coefficient, FitPlace } from './fit.ts';
import { Form } from './form.ts';
import type { Scheme } from './piece.ts';
import { differenceWeights, evaluate, NODE_BASES } from './polynomial.ts';

/** A derivative across a crossing's edge, per spacing, on one side. The centre is the crossing itself. */
export interface Transverse extends Coefficient {
  /** 0 before the crossing, 1 after it. */
  readonly side: number;
  readonly degree: number;
}

/** Below this ratio of the two sides' stiffness, neither is favoured. */
const MILD_CONTRAST = 3;

/** A fit with a gain above this times 2^degree extrapolates into a narrow wedge. */
const WILD_GAIN = 1;

const FIRST_DIFFERENCES = NODE_BASES.slice(1).map((_, degree) => differenceWeights(degree, 1));

/** Where `degree` + 1 nodes of a parallel line start, from the crossing's lower node, and how well they do. */
interface Window {
  readonly start: number;
  /** The factor of the next derivative in the error of interpolation. */
  readonly error: number;
}

/** The windows that reach to within one spacing of the crossing, the most accurate first. */
function windowsAbout(fraction: number, degree: number): Window[] {
  const { first, vanishing } = NODE_BASES[degree + 1];
  const windows: Window[] = [];
  for (let start = -degree; start <= 1; start++) {
    windows.push({ start, error: Math.abs(evaluate(vanishing[0], fraction - start + first)) });
  }
  return windows.sort((a, b) => a.error - b.error);
}

/** A difference over the crossing's own line and `degree` parallel ones, each interpolated within the region. */
function byLines(scheme: Scheme, crossing: Crossing, across: number, side: number, degree: number) {
  const { grid, labels } = scheme.partition;
  const { node, axis, fraction } = crossing;
  const [stride, lineStride] = [grid.strides[axis], grid.strides[across]];
  const [index, lineIndex] = [grid.indexAlong(node, axis), grid.indexAlong(node, across)];
  const windows = windowsAbout(fraction, degree);

  const windowOn = (line: number): Window | undefined => {
    if (lineIndex + line < 0 || lineIndex + line >= grid.size[across]) return undefined;
    return windows.find(({ start }) => {
      if (index + start < 0 || index + start + degree >= grid.size[axis]) return false;
      for (let at = start; at <= start + degree; at++) {
        if (labels[node + line * lineStride + at * stride] !== crossing.regions[side]) return false;
      }
      return true;
    });
  };
  // Line j is at place j + degree.
  const found: Window[] = [];
  let [lowest, highest] = [0, 0];
  for (let window = windowOn(-1); window; window = lowest > -degree ? windowOn(lowest - 1) : undefined) {
    found[--lowest + degree] = window;
  }
  for (let window = windowOn(1); window; window = highest < degree ? windowOn(highest + 1) : undefined) {
    found[++highest + degree] = window;
  }

  const { first, cardinals, vanishing } = NODE_BASES[degree + 1];
  let [best, error] = [0, Infinity];
  for (let from = lowest; from + degree <= highest; from++) {
    let bound = Math.abs(evaluate(vanishing[0], first - from, 1));
    for (let line = from; line <= from + degree; line++) {
      if (line !== 0)
        bound += Math.abs(FIRST_DIFFERENCES[degree][-from][line - from]) * found[line + degree].error;
    }
    if (bound < error) [best, error] = [from, bound];
  }
  if (error === Infinity) return undefined;

  const weights = FIRST_DIFFERENCES[degree][-best];
  const form = new Form();
  for (let line = best; line <= best + degree; line++) {
    if (line === 0) continue;
    const { start } = found[line + degree];
    for (let at = 0; at <= degree; at++) {
      const weight = weights[line - best] * evaluate(cardinals[at], fraction - start + first);
      form.append(scheme.variables.node(node + line * lineStride + (start + at) * stride), weight);
    }
  }
  return { form, centreWeight: weights[-best], side, degree, error };
}

function placeOf({ partition }: Scheme, { node, axis, fraction, regions }: Crossing, side: number): FitPlace {
  const centre = vec3((along) => (along === axis ? fraction - side : 0));
  return { region: regions[side], node: node + side * partition.grid.strides[axis], centre };
}

function byFit(
  scheme: Scheme,
  crossing: Crossing,
  across: number,
  side: number,
  degree: number,
  throughCentre: boolean,
): Transverse | undefined {
  const place = { ...placeOf(scheme, crossing, side), throughCentre };
  const found = scheme.fitter.fit(place, degree, (fit) =>
    fit.coefficient(AXES[across], scheme.variables.components),
  );
  return found && { ...found, side, degree };
}

/**
 * The derivative along the interface in two dimensions, per unit length, from the nodes of the stiffer side
 * and not from the value at the crossing.
 */
export function tangentialDerivative(scheme: Scheme, crossing: Crossing, side: number): Form | undefined {
  const { fitter, variables, order, partition } = scheme;
  const [x, y] = crossing.normal;
  const [xSpacing, ySpacing] = partition.grid.spacings;
  const slopes = fitter.fitWithSpare(placeOf(scheme, crossing, side), order, (fit) =>
    fit.coefficients(AXES.slice(0, 2), variables.components),
  );
  return slopes && new Form().addForm(slopes[0].form, -y / xSpacing).addForm(slopes[1].form, x / ySpacing);
}

/**
 * The derivative along `across` at a crossing, on whichever side gives it best. The stiffer side goes first:
 * its gradient is the smaller, and its value at the crossing then strengthens the jump conditions' diagonal.
 * In a narrow wedge of it a fit can all but cancel that diagonal, and there the softer side is taken.
 * @param contrast the stiffness after the crossing over that before it
 * @param throughCentre whether the value at the crossing may be used
 */
export function transverseDerivative(
  scheme: Scheme,
  crossing: Crossing,
  across: number,
  contrast: number,
  throughCentre: boolean,
): Transverse {
  const [stiff, soft] = contrast >= 1 ? [1, 0] : [0, 1];
  const ratio = Math.max(contrast, 1 / contrast);
  for (let degree = scheme.order; degree > 0; degree--) {
    const lines = (side: number) =>
      throughCentre ? byLines(scheme, crossing, across, side, degree) : undefined;
    const fit = (side: number) => byFit(scheme, crossing, across, side, degree, throughCentre);
    const [usual, rival] = [lines(stiff), ratio < MILD_CONTRAST ? lines(soft) : undefined];
    const better = rival && (!usual || rival.error < usual.error) ? rival : usual;
    if (better) return better;
    const fitted = fit(stiff);
    const gain = fitted?.form.gain() ?? Infinity;
    if (fitted && (gain <= WILD_GAIN * 2 ** degree || ratio > scheme.trust.contrast)) return fitted;
    const softer = lines(soft) ?? fit(soft);
    const found = softer && softer.form.gain() < gain ? softer : fitted;
    if (found) return found;
  }
  return { form: new Form(), centreWeight: 0, side: stiff, degree: 0 };
}
