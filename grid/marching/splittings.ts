// The splittings of Wilson and Zhao (2016) and of Ullah and Zhao (2020).
import { AXES } from './lines.ts';
import type { SplittingName } from './names.ts';
import type { Stepper } from './stepper.ts';

/** Advances x in place by `time`, Å². */
export type Splitting = (stepper: Stepper, x: Float64Array, time: number) => void;

const IMPLICIT_EULER = 1;
const CRANK_NICOLSON = 0.5;

function axesInTurn(stepper: Stepper, x: Float64Array, time: number, theta: number, sourceShare = 0): void {
  for (const axis of AXES)
    stepper.space.combine(x, 1, x, 1, stepper.lineChange(x, axis, time, theta, sourceShare));
}

/** Locally one-dimensional: ions, each axis, charges. */
function lodIonsFirst(theta: number): Splitting {
  return (stepper, x, time) => {
    stepper.react(x, time);
    axesInTurn(stepper, x, time, theta);
    stepper.addSource(x, time);
  };
}

function lodChargesFirst(theta: number): Splitting {
  return (stepper, x, time) => {
    stepper.addSource(x, time);
    axesInTurn(stepper, x, time, theta);
    stepper.react(x, time);
  };
}

/** Half a step of the ions on either side of `middle` (Strang 1968). */
function betweenHalfReactions(middle: Splitting): Splitting {
  return (stepper, x, time) => {
    stepper.react(x, time / 2);
    middle(stepper, x, time);
    stepper.react(x, time / 2);
  };
}

/** Additive: the mean of four steps, each four times as long. The charges are shared out among the axes. */
function aos(theta: number, sourceShares: readonly number[]): Splitting {
  return (stepper, x, time) => {
    const { space, spare } = stepper;
    stepper.react(x, 4 * time, spare);
    for (const axis of AXES)
      space.combine(spare, 1, spare, 1, stepper.lineChange(x, axis, 4 * time, theta, sourceShares[axis]));
    space.combine(x, 3 / 4, x, 1 / 4, spare);
  };
}

/** The ions first, and then the mean of the three axes. */
function maos(theta: number): Splitting {
  return (stepper, x, time) => {
    const { space, spare } = stepper;
    stepper.react(x, time, spare);
    for (const axis of AXES)
      space.combine(
        x,
        1,
        axis === 0 ? spare : x,
        1 / 3,
        stepper.lineChange(spare, axis, 3 * time, theta, 1 / 3),
      );
  };
}

const ALONG_X = [1, 0, 0];
const IN_THIRDS = [1 / 3, 1 / 3, 1 / 3];

export const SPLITTINGS: Readonly<Record<SplittingName, Splitting>> = {
  adi1: (stepper, x, time) => {
    stepper.react(x, time);
    stepper.douglas(x, time, IMPLICIT_EULER);
  },
  adi2: betweenHalfReactions((stepper, x, time) => stepper.douglas(x, time, CRANK_NICOLSON)),
  'lod-ie1': lodIonsFirst(IMPLICIT_EULER),
  'lod-ie2': lodChargesFirst(IMPLICIT_EULER),
  'lod-cn1': lodIonsFirst(CRANK_NICOLSON),
  'lod-cn2': lodChargesFirst(CRANK_NICOLSON),
  'lod-cn-strang': betweenHalfReactions((stepper, x, time) =>
    axesInTurn(stepper, x, time, CRANK_NICOLSON, 1 / 3),
  ),
  'aos-ie1': aos(IMPLICIT_EULER, ALONG_X),
  'aos-ie2': aos(IMPLICIT_EULER, IN_THIRDS),
  'aos-cn1': aos(CRANK_NICOLSON, ALONG_X),
  'aos-cn2': aos(CRANK_NICOLSON, IN_THIRDS),
  'maos-ie': maos(IMPLICIT_EULER),
  'maos-cn': maos(CRANK_NICOLSON),
  explicit: (stepper, x, time) => stepper.space.combine(x, 1, x, 1, stepper.explicitChange(x, time)),
};
