import { nodeCount } from '../core/geometry.ts';
import type { Job } from '../core/job.ts';
import { Arena } from '../core/parallel/arena.ts';
import type { Problem, SolverSettings } from '../core/solution.ts';
import { bulkScreening, setScreeningAroundAtoms } from '../grid/ions.ts';
import type { ShiftedSystem } from '../grid/newton.ts';
import { readExterior } from '../grid/open/beyond.ts';
import { openBox } from '../grid/open/box.ts';
import type { OpenBox } from '../grid/open/walls.ts';
import { clearanceOf } from '../grid/shell.ts';
import { lumpedMasses } from './assemble.ts';
import { buildMesh, type FittedMesh } from './mesh/mesh.ts';
import { createSystem } from './system.ts';

/** A solute in a box of tetrahedra. */
export interface Domain extends Problem, OpenBox {
  readonly mesh: FittedMesh;
  /** See `lumpedMasses`. */
  readonly masses: Float64Array;
  /** Its diagonal is the screening. */
  readonly system: ShiftedSystem;
}

/** Each vertex's screening: that of the solvent which it stands for, less what a Stern layer takes. */
async function screeningOf(job: Job, problem: Problem, mesh: FittedMesh, solventMasses: Float64Array) {
  using arena = new Arena();
  const { grid, cuts } = mesh;
  const bulk = bulkScreening(grid, problem.model);
  const open = arena.f32(mesh.vertexCount).fill(bulk);
  if (problem.model.stern > 0 && bulk > 0) {
    await setScreeningAroundAtoms(job, grid, problem, arena.u8(mesh.nodeCount), open);
    for (const [cut, share] of cuts.fractions.entries())
      open[mesh.nodeCount + cut] = (1 - share) * open[cuts.lowers[cut]] + share * open[cuts.uppers[cut]];
  }
  return open.map((screening, vertex) => (screening * solventMasses[vertex]) / grid.spacing ** 2);
}

export async function createDomain(
  job: Job,
  arena: Arena,
  problem: Problem,
  settings: SolverSettings,
): Promise<Domain> {
  const { surface, model } = problem;
  const grid = openBox(surface, model, settings);
  const labels = arena.u8(nodeCount(grid));
  await surface.label(grid, labels);
  job.report({ stage: 'tetrahedra' });
  const mesh = await buildMesh(job, surface, grid, labels);
  job.report({ stage: 'assembly' });
  const masses = await lumpedMasses(job, mesh);
  const screening = arena.copy(await screeningOf(job, problem, mesh, masses.solvent));
  return {
    ...problem,
    grid,
    labels,
    mesh,
    masses: masses.whole,
    system: await createSystem(job, arena, { mesh, surface }, model, screening),
    precision: settings.precision,
    margin: clearanceOf(grid, Float64Array.of(...surface.bounds.min, ...surface.bounds.max)),
    sum: async (farField, points, tolerance) =>
      (await readExterior(job, farField, points, { tolerance })).potentials,
  };
}
