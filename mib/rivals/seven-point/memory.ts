import type { Model } from '../../../core/model.ts';
import { LINEAR_SOLVER_BYTES_PER_NODE } from '../../../grid/linear/names.ts';
import { type SoluteSize, sharpMemory } from '../../solver/memory.ts';
import { type HarmonicSettings, isCorrected } from './settings.ts';

/** BiCGStab keeps three vectors more than CG. */
const UNSYMMETRIC_BYTES_PER_NODE = 24;
/** Four vectors of its own and two more for a right side by axis, less the three of CG. */
const MARCH_BYTES_PER_NODE = 24;
/** `HarmonicRows`, and G at their nodes. */
const BYTES_PER_CROSSING = 100;

function bytesPerNode({ marching, linearSolver = 'multigrid', average }: HarmonicSettings): number {
  if (marching) return LINEAR_SOLVER_BYTES_PER_NODE.multigrid + MARCH_BYTES_PER_NODE;
  return LINEAR_SOLVER_BYTES_PER_NODE[linearSolver] + (isCorrected(average) ? UNSYMMETRIC_BYTES_PER_NODE : 0);
}

/** Bytes that the surface, a seven-point plan and one solve take together at their peak. */
export function sevenPointMemory(size: SoluteSize, model: Model, settings: HarmonicSettings): number {
  return sharpMemory(size, model, settings, {
    perNode: bytesPerNode(settings),
    perCrossing: BYTES_PER_CROSSING,
    symmetric: !isCorrected(settings.average),
  });
}
