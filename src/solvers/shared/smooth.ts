// What the solvers of smooth dielectrics share.
import type { Model } from '../../../core/model.ts';
import { type SmoothSettings, smoothBox, smoothMemory } from '../../../diffuse/engine/box.ts';
import type { ProblemSize } from '../solver.ts';

export function smoothObjection({ cavities }: Model): string | undefined {
  return cavities === 'fill' ? 'has no surface whose --cavities it could fill' : undefined;
}

/** Bytes for a dielectric that ends `reach` Å beyond the balls, with `extra` more for each node. */
export function smoothBytes(
  { bounds, spacing }: ProblemSize,
  model: Model,
  settings: SmoothSettings,
  reach: number,
  extra: number,
): number {
  const { grid } = smoothBox({ bounds, lattice: { origin: bounds.min, spacing } }, model, settings, reach);
  return smoothMemory(grid, model, extra);
}
