import { type SetResult, type Spread, spreadOf } from '../shared/set.ts';
import type { SurfaceResult } from './surface.ts';

export interface SurfaceSetSummary {
  readonly triangles: number;
  readonly selfIntersections: number;
  /** How many molecules have a caution. */
  readonly doubtful: number;
  /** Without their signs. */
  readonly areaError: Spread | null;
  readonly volumeError: Spread | null;
  readonly slivers: Spread | null;
}

export type SurfaceSetResult = SetResult<SurfaceResult, SurfaceSetSummary>;

export function summariseSurfaces(results: readonly SurfaceResult[]): SurfaceSetSummary {
  const total = (of: (result: SurfaceResult) => number): number =>
    results.reduce((sum, each) => sum + of(each), 0);
  return {
    triangles: total(({ mesh }) => mesh.triangles),
    selfIntersections: total(({ quality }) => quality.selfIntersections),
    doubtful: total(({ cautions }) => Number(cautions.length > 0)),
    areaError: spreadOf(results.map(({ quality }) => Math.abs(quality.areaError))),
    volumeError: spreadOf(results.map(({ quality }) => Math.abs(quality.volumeError))),
    slivers: spreadOf(results.map(({ quality }) => quality.slivers.share)),
  };
}
