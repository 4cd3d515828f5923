import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { gridBalls } from '../../grid/balls.ts';
import type { NodeFunction } from './profile.ts';

export interface SuperGaussianSettings {
  /** The permittivity of a void inside the solute. */
  readonly epsGap: number;
  /** m in an atom's density exp(−(d / R)²ᵐ). From 2 on, the permittivity is flat enough at a charge. */
  readonly gaussianOrder: number;
}

/** The solute's permittivity in the super-Gaussian model (Zhao, Ijaodoro, McGowan and Alexov 2023): `epsIn` at each centre. */
export function superGaussianInterior(
  job: Job,
  molecule: Molecule,
  epsIn: number,
  { epsGap, gaussianOrder }: SuperGaussianSettings,
): NodeFunction {
  return async (grid, out) => {
    using arena = new Arena();
    const [nx, ny, nz] = grid.size;
    const balls = gridBalls(arena, grid, molecule);
    await job.runLong.superGaussianInterior(nz, nx, ny, balls, gaussianOrder, epsIn, epsGap, out);
  };
}
