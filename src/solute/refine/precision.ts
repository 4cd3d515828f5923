// How much of the error that is allowed goes to the treecode, the iteration and the box: a solver's `precision`.

const SHARE = 0.12;
/** The first solve's grid is coarse, and its weight small. */
const FIRST_SHARE = 0.3;
/** Single precision ends the gains at the first, and the second costs next to nothing. */
const RANGE = { finest: 1e-6, coarsest: 1e-3 };
/** A small molecule's grids often do far better than a loose tolerance asks, and the solver's share would rule its bar. */
const SMALL = { atoms: 75, coarsest: 4e-5 };
/** For a first solve, where nothing is known yet of how much the terms cancel. */
const FIRST_OF_DIFFERENCE = 2e-5;

export interface Precision {
  /** For the solver. */
  readonly setting: number;
  /** The relative error that it is then taken to leave. */
  readonly solverError: number;
}

/** How finely to solve once. */
export interface Fineness {
  /** The finest, Å. */
  readonly spacing: number;
  readonly precision: Precision;
}

function precisionFor(atomCount: number, relativeError: number): Precision {
  // With few charges the treecode's errors do not average out, and a solve is cheap.
  const tightening = Math.min(1, Math.max(0.25, atomCount / 300));
  const coarsest = atomCount <= SMALL.atoms ? SMALL.coarsest : RANGE.coarsest;
  const setting = Math.min(coarsest, Math.max(RANGE.finest, tightening * relativeError));
  return { setting, solverError: setting / Math.sqrt(tightening) };
}

/** @param relative the tolerance, or 0 where it says nothing of a single term */
export function firstPrecision(atomCount: number, relative: number): Precision {
  return precisionFor(atomCount, relative ? FIRST_SHARE * relative : FIRST_OF_DIFFERENCE);
}

/** @param magnitude what the sum would be if nothing cancelled, in the unit of `allowed` */
export function nextPrecision(atomCount: number, allowed: number, magnitude: number): Precision {
  return precisionFor(atomCount, (SHARE * allowed) / (magnitude || 1));
}

/** Of a change, on a coarsest lattice of 1 Å. It falls with the spacing, and is at most a share of what is allowed. */
const OF_CHANGE = { atUnitSpacing: 4e-4, order: 1.5, share: 0.1 };
/** Residuals of one sign, as a large net charge leaves them, cost a change this much more than they cost a total. */
const CHANGE_ERROR = 2.5;

/** The same where `magnitude` is that of a change alone, on a graded surface whose coarsest spacing is given in Å. */
export function changePrecision(coarsest: number, allowed: number, magnitude: number): Precision {
  const { atUnitSpacing, order, share } = OF_CHANGE;
  const needed = Math.min(atUnitSpacing * coarsest ** order, (share * allowed) / magnitude || Infinity);
  const { setting } = precisionFor(Infinity, needed);
  return { setting, solverError: CHANGE_ERROR * setting };
}
