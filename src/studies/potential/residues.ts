import { nearestBalls } from '../../../eses/exact/points.ts';
import { csvLines } from '../../../formats/csv.ts';
import type { SolvedScene } from '../shared/read-solution.ts';
import { type ResidueLabel, residueShares } from '../shared/shares.ts';
import type { PaintedSurface } from './surface.ts';

export interface ResiduePotential extends ResidueLabel {
  /** Of the surface that is nearer to its atoms' balls than to any other, Å². */
  readonly area: number;
  /** The mean over that area. */
  readonly potential: number;
}

export async function residuePotentials(
  { job, scene }: SolvedScene,
  { readings }: PaintedSurface,
  convert: (kcal: number) => number,
): Promise<ResiduePotential[]> {
  const { molecule } = scene;
  const { positions, weights } = (await scene.surface()).crossings;
  const [area, integral] = [new Float64Array(molecule.atomCount), new Float64Array(molecule.atomCount)];
  for (const [vertex, atom] of (await nearestBalls(job, molecule, positions)).entries()) {
    area[atom] += weights[vertex];
    integral[atom] += weights[vertex] * readings.potentials[vertex];
  }
  return residueShares(molecule, { area, integral }, (sum) => sum)
    .filter((row) => row.area > 0)
    .map(({ integral, ...row }) => ({ ...row, potential: convert(integral / row.area) }));
}

export function residueLines(rows: readonly ResiduePotential[]): Iterable<string> {
  const keys = ['chain', 'residue', 'number', 'charge', 'area', 'potential'] as const;
  return csvLines(
    keys,
    rows.map((row) => keys.map((key) => row[key])),
  );
}
