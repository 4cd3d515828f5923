/** What became of a point, beside the labels `SOLVENT` (0) and `SOLUTE` (1) of the side that it was read from. */
export const NEAR_SURFACE = 2;
export const BEYOND_BOX = 3;

export const INTERPOLATE_CHUNK = 2048;
export const FIT_CHUNK = 128;

/** The harmonic polynomials up to the third degree, r², and the value that is fitted. */
export const FIT_COLUMNS = 18;
/** A thread's scratch space for one point, in doubles. */
export const FIT_SCRATCH = FIT_COLUMNS * (FIT_COLUMNS + 2);
