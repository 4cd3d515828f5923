import type { Grid } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import type { Molecule } from '../core/molecule.ts';
import { Arena } from '../core/parallel/arena.ts';
import type { GridBalls } from '../core/parallel/generated/bindings.ts';

export interface DistanceRule {
  /** Å added to each radius. Default 0. */
  readonly growth?: number;
  /** The length, Å, that distances from an atom of this radius are measured in. */
  readonly unit: (radius: number) => number;
  /** Larger distances are reported as this. */
  readonly cap: number;
}

/** The atoms of positive radius, as kernels take them. */
export function gridBalls(
  arena: Arena,
  { origin, spacing }: Grid,
  { positions, radii }: Molecule,
  { growth = 0, unit = () => spacing }: Partial<DistanceRule> = {},
): GridBalls {
  const balls = {
    count: 0,
    centres: arena.f64(positions.length),
    radii: arena.f64(radii.length),
    units: arena.f64(radii.length),
  };
  for (const [atom, radius] of radii.entries()) {
    if (radius === 0) continue;
    for (let axis = 0; axis < 3; axis++)
      balls.centres[3 * balls.count + axis] = (positions[3 * atom + axis] - origin[axis]) / spacing;
    balls.radii[balls.count] = (radius + growth) / spacing;
    balls.units[balls.count++] = unit(radius) / spacing;
  }
  return balls;
}

/** Writes each node's least distance from the atoms of positive radius, negative inside one. */
export async function signedDistances(
  job: Job,
  grid: Grid,
  molecule: Molecule,
  rule: DistanceRule,
  out: Float32Array,
): Promise<void> {
  using arena = new Arena();
  const [nx, ny, nz] = grid.size;
  await job.runLong.gridBallDistances(nz, nx, ny, gridBalls(arena, grid, molecule, rule), rule.cap, out);
}
