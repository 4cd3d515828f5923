import { reporter } from '../report/attach.ts';
import type { MoleculeSource } from '../structure/input.ts';
import { oneOrSet } from '../studies/shared/set.ts';
import { requireCoherent, surfaceStudyOptions } from '../studies/surface/options.ts';
import { type SurfaceSetResult, summariseSurfaces } from '../studies/surface/summary.ts';
import * as study from '../studies/surface/surface.ts';

const report = reporter(async () => (await import('../report/pages/surface.ts')).surfacePage);

/**
 * The solvent-excluded surface: its area, volume and cavities, and the quality of our meshes or of given ones.
 * A list of molecules gives each one's result, and a summary.
 */
export const surface = oneOrSet({
  command: 'surface',
  options: surfaceStudyOptions,
  check: ({ options }) => requireCoherent(options),
  one: (source: MoleculeSource, options: study.SurfaceOptions) => study.surface(source, options, report),
  summarise: summariseSurfaces,
  report: reporter<[SurfaceSetResult]>(async () => (await import('../report/pages/sets.ts')).surfaceSetPage),
});
