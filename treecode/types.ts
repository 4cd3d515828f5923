/** Where a sum's sources and targets are. All arrays hold x, y, z, and may lie anywhere in memory. */
export interface SumGeometry {
  readonly sources: Float64Array;
  /** The direction of each source's dipole. Needed only for `dipoles`. */
  readonly normals?: Float64Array;
  readonly targets: Float64Array;
}

/**
 * The sum u(x) = Σ (charge + dipole · n·∇ᵧ) exp(−κ|x − y|) / |x − y| over the sources y, with no constant in
 * front. A source within 2e-5 Å of the target is left out.
 */
export interface SumTerms {
  readonly charges?: Float64Array;
  readonly dipoles?: Float64Array;
  /** 1/Å. Default 0: Coulomb's kernel. */
  readonly kappa?: number;
  /** Whether to give ∇u too. */
  readonly gradients?: boolean;
}

/** The caller's own arrays. */
export interface SumResult {
  readonly potentials: Float64Array;
  /** x, y, z of each target; empty unless asked for. */
  readonly gradients: Float64Array;
}
