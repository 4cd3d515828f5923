// The Gaussian convolution surface (Wang, Alexov and Zhao 2021): the blurred indicator of the solvent-accessible balls.
import { InputError } from '../../core/errors.ts';
import { type Grid, nodeCount } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { distancesFrom, planeOf } from '../engine/medium.ts';
import type { Profile } from './profile.ts';

export interface ConvolutionSettings {
  /** `fixed`: a kernel of `kernelWidth`. `paper`: the authors' samples, whose width changes with the spacing. */
  readonly sampling: 'fixed' | 'paper';
  /** The kernel's standard deviation, Å. */
  readonly kernelWidth: number;
}

/** In standard deviations: the paper's kernel ends where it has fallen to 0.0025 of unit height. */
const PAPER_EXTENT = Math.sqrt(-Math.log(2 * Math.PI * 0.0025 ** 2));
/** The same of the fixed kernel. Its tail decides where the permittivity leaves `epsIn`, so it is kept to 1e-6. */
const FIXED_EXTENT = 4.8;
/** Å, or spacings: a node this near to a sphere is on it. */
export const ON_SPHERE = 1e-5;

/** 2 · `half` + 1 samples of a Gaussian whose deviation is `deviation` nodes. They sum to 1. */
function gaussianWeights(half: number, deviation: number): Float32Array {
  const heights = Array.from({ length: 2 * half + 1 }, (_, at) =>
    at === half ? 1 : Math.exp(-(((at - half) / deviation) ** 2) / 2),
  );
  const total = heights.reduce((sum, height) => sum + height);
  return Float32Array.from(heights, (height) => height / total);
}

/** `edge` is the width, Å, over which a step is spread so that it does not depend on where the nodes fall. */
function kernelFor({ spacing }: Grid, probe: number, { sampling, kernelWidth }: ConvolutionSettings) {
  if (sampling === 'paper') {
    const half = Math.floor(probe / spacing + ON_SPHERE);
    if (half === 0)
      throw new InputError(
        `--sampling paper smooths nothing on a grid of ${spacing} Å, which is above the probe radius of ${probe} Å; use a smaller --spacing`,
      );
    return { weights: gaussianWeights(half, half / PAPER_EXTENT), edge: 0, inflation: ON_SPHERE };
  }
  // The spread step has a variance of its own, h² / 12.
  const deviation = Math.sqrt(Math.max(0, (kernelWidth / spacing) ** 2 - 1 / 12));
  return {
    weights: gaussianWeights(Math.ceil(FIXED_EXTENT * deviation), deviation),
    edge: spacing,
    inflation: 0,
  };
}

/** S is 1 within the atoms' balls, and 0 from two probe radii beyond them. */
export function convolutionProfile(
  job: Job,
  molecule: Molecule,
  probe: number,
  settings: ConvolutionSettings,
): Profile {
  const reach = 2 * probe;
  const solute = async (grid: Grid, out: Float32Array): Promise<void> => {
    using arena = new Arena();
    const [nx, ny, nz] = grid.size;
    const { weights, edge, inflation } = kernelFor(grid, probe, settings);
    const pass = { nx, ny, nz, half: (weights.length - 1) / 2, weights: arena.copy(weights) };
    const distances = await distancesFrom(job, arena, grid, molecule, reach);
    const blurred = arena.f32(nodeCount(grid));
    job.run.convolutionStep(nz, planeOf(grid), distances, probe + inflation, edge, out);
    await job.runLong.convolveAxis(nz, pass, 0, out, blurred);
    await job.runLong.convolveAxis(nz, pass, 1, blurred, out);
    await job.runLong.convolveAxis(nz, pass, 2, out, blurred);
    job.run.convolutionClamp(nz, planeOf(grid), distances, inflation, reach + inflation, edge, blurred, out);
  };
  return { reach, solute, faces: settings.sampling === 'paper' ? 'mean' : 'midpoint' };
}
