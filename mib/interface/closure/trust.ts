/** How far a closure relies on its second choices, where a region has too few nodes in a row. */
export interface Trust {
  /** A fit that magnifies errors in the nodal values more than this times 2^degree has too narrow a footing. */
  readonly gain: number;
  /** Up to this contrast, by which its errors are magnified, the softer side may stand in for a poor fit. */
  readonly contrast: number;
}

export const USUAL_TRUST: Trust = { gain: 3, contrast: 100 };

/** For a second try, which drops the order wherever a fit would have to reach far. */
export const CAUTIOUS_TRUST: Trust = { ...USUAL_TRUST, gain: 0.1 };

/** Charges just under the surface leave the solute's side too rough to stand in. */
export const MOLECULAR_TRUST: Trust = { ...USUAL_TRUST, contrast: 0 };
