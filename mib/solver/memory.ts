import type { Bounds } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import type { SolverSettings } from '../../core/solution.ts';
import { isNonlinear } from '../../grid/ions.ts';
import { MULTIGRID_BYTES_PER_NODE } from '../../grid/multigrid/multigrid.ts';
import { NEWTON_BYTES_PER_NODE } from '../../grid/newton.ts';
import { openBoxNodes } from '../../grid/open/box.ts';
import { SEVEN_POINT_BYTES_PER_NODE } from '../../grid/seven-point.ts';
import { OPERATOR_BYTES } from '../stencil/operator.ts';
import { STENCIL_BYTES } from '../stencil/stencils.ts';
import type { Regularization, RegularizationSettings } from './regularizations.ts';

/** The label, the solution and the right side. */
const VECTOR_BYTES_PER_NODE = 1 + 2 * 8;
const BICGSTAB_BYTES_PER_NODE = 6 * 8;
/** Unsymmetric rows peak in their linear solve, which a guess for the nonlinear one has to outlast. */
const GUESS_BYTES_PER_NODE = 8;
/** The surface, the jumps and the treecode's sum for them, in and out of the shared memory. */
const SHARED_BYTES_PER_CROSSING = 300;

/** What each way of entering the charges adds at its own peak. */
const TREATMENT_BYTES_PER_NODE: Record<Regularization, number> = {
  'lee-1': 16,
  'lee-2': 0,
  'lee-3': 20,
  'lee-4': 48,
  'three-component': 48,
  trilinear: 20,
};

export interface SoluteSize {
  readonly bounds: Bounds;
  readonly spacing: number;
  readonly crossings: number;
}

/** Bytes that the surface, any sharp plan and one solve take at their peak, given the scheme's own with its solver's. */
export function sharpMemory(
  { bounds, spacing, crossings }: SoluteSize,
  model: Model,
  settings: SolverSettings & RegularizationSettings,
  scheme: { readonly perNode: number; readonly perCrossing: number; readonly symmetric?: boolean },
): number {
  const nodes = openBoxNodes({ bounds, spacing }, model, settings);
  const nonlinearBytes = scheme.symmetric ? NEWTON_BYTES_PER_NODE : GUESS_BYTES_PER_NODE;
  const perNode =
    SEVEN_POINT_BYTES_PER_NODE +
    VECTOR_BYTES_PER_NODE +
    scheme.perNode +
    TREATMENT_BYTES_PER_NODE[settings.regularization ?? 'lee-2'] +
    (isNonlinear(model) ? nonlinearBytes : 0);
  return perNode * nodes + (scheme.perCrossing + SHARED_BYTES_PER_CROSSING) * crossings;
}

export function mibMemory(
  size: SoluteSize,
  model: Model,
  settings: SolverSettings & RegularizationSettings,
): number {
  return sharpMemory(size, model, settings, {
    perNode: MULTIGRID_BYTES_PER_NODE + BICGSTAB_BYTES_PER_NODE,
    perCrossing: STENCIL_BYTES + OPERATOR_BYTES,
  });
}
