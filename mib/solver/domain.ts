import type { Job } from '../../core/job.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import type { Problem, SolverSettings } from '../../core/solution.ts';
import { setHarmonicFaces } from '../../grid/faces.ts';
import { setScreening } from '../../grid/ions.ts';
import { readExterior } from '../../grid/open/beyond.ts';
import { openBox } from '../../grid/open/box.ts';
import type { OpenBox } from '../../grid/open/walls.ts';
import { createSevenPoint, type SevenPoint } from '../../grid/seven-point.ts';
import { clearanceOf } from '../../grid/shell.ts';
import { type CutGrid, cutBySurface } from '../stencil/cut-grid.ts';

export interface SharpSettings extends SolverSettings {
  /** Keep the charges' Debye–Hückel sum on the walls, as the papers do, where it is otherwise corrected. */
  readonly fixedWalls?: boolean;
  /** With trilinear charges: hold the walls of the reference solve at 0, and not at the charges' own potential. */
  readonly groundedVacuum?: boolean;
}

/** A sharp solute on a box: what every interface scheme starts from. */
export interface Domain extends Problem, OpenBox {
  readonly fixedWalls: boolean;
  readonly groundedVacuum: boolean;
  readonly cut: CutGrid;
  /** Harmonic means on the cut edges, which a scheme may change, and the screening on the diagonal. */
  readonly system: SevenPoint;
}

export async function createDomain(
  job: Job,
  arena: Arena,
  problem: Problem,
  settings: SharpSettings,
): Promise<Domain> {
  const { surface, model } = problem;
  const grid = openBox(surface, model, settings);
  const cut = await cutBySurface(arena, grid, surface);
  const system = createSevenPoint(arena, grid);
  setHarmonicFaces(job, system, surface, cut.labels, model);
  await setScreening(job, grid, problem, cut.labels, system.diagonal);
  const margin = clearanceOf(grid, Float64Array.of(...surface.bounds.min, ...surface.bounds.max));
  const { precision, fixedWalls = false, groundedVacuum = false } = settings;
  const sum: OpenBox['sum'] = async (farField, points, tolerance) =>
    (await readExterior(job, farField, points, { tolerance })).potentials;
  return {
    ...problem,
    precision,
    fixedWalls,
    groundedVacuum,
    grid,
    margin,
    labels: cut.labels,
    cut,
    system,
    sum,
  };
}
