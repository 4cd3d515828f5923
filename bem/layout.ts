// Sizes that TypeScript and the kernels must agree on.

/** A thread's numbers for one local fit: the normal equations of a cubic, and one row of the problem. */
export const FIT_SCRATCH = 512;
