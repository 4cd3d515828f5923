/** How a solver's error behaves on the grids that are used in practice. */
export interface ErrorProfile {
  /** The p of error ∝ spacingᵖ. */
  readonly order: number;
  /** How much of the difference between two solves, patch by patch, is random. The rest is local bias. */
  readonly scatter: number;
  /** The bias that is expected before any is seen, in units of the noise. */
  readonly bias: number;
}

/**
 * Measured on proteins, for the solvers at their second order. From 1.2 to 0.4 Å errors fall faster than that,
 * because features come into view.
 */
const MEASURED: ReadonlyMap<string, ErrorProfile> = new Map([
  ['bem', { order: 2.5, scatter: 1, bias: 0.35 }],
  ['mib', { order: 2.5, scatter: 0.6, bias: 4.5 }],
]);

/** A solver that has not been measured is taken to be as noisy as `bem`, and as biased as `mib`. */
export function errorProfile(solver: string, order: number): ErrorProfile {
  return (order === 2 && MEASURED.get(solver)) || { order, scatter: 1, bias: 3 };
}
