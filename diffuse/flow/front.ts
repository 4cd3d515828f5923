import { boundsOf, type Grid, gridAround, type Lattice, nodeCount } from '../../core/geometry.ts';
import { type Job, taskCount } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena, NO_F32 } from '../../core/parallel/arena.ts';
import type { FlowBand, FlowForces } from '../../core/parallel/generated/bindings.ts';
import type { GridMap } from '../../core/solution.ts';
import { distancesFrom, nodesBetween, planeOf } from '../engine/medium.ts';
import { FLOW_CHUNK } from './chunk.ts';
import { FLOW_END_TIME, SMOOTHING_TIME } from './settings.ts';

/** The longest stable step, as a share of h². */
const STEP_SHARE = 1 / 4.5;
const NO_FORCES: FlowForces = { epsIn: 1, epsOut: 1, steady: NO_F32, osmotic: NO_F32, electric: NO_F32 };

/** A solute S whose level surfaces move by their curvature, and by any forces (Zhao 2011). Times are in Å². */
export class Front {
  readonly band: FlowBand;
  readonly tasks: number;
  readonly longestStep: number;
  readonly #job: Job;

  /** Only `nodes` move, and none of them is on the shell. */
  constructor(job: Job, arena: Arena, grid: Grid, solute: Float32Array, nodes: Int32Array) {
    const { spacing, size } = grid;
    const [count, next] = [nodes.length, arena.f32(nodes.length)];
    this.#job = job;
    this.band = { count, nodes: arena.copy(nodes), nx: size[0], plane: planeOf(grid), spacing, solute, next };
    this.tasks = taskCount(count, FLOW_CHUNK);
    this.longestStep = STEP_SHARE * spacing ** 2;
  }

  /** Starts from the solvent-accessible balls. It will never leave them, nor enter the atoms' own. */
  static around(job: Job, arena: Arena, { grid, distances, solute }: FrontMaps, probe: number): Front {
    for (let node = 0; node < solute.length; node++) solute[node] = distances[node] <= probe ? 1 : 0;
    return new Front(job, arena, grid, solute, nodesBetween(distances, 0, probe));
  }

  async advance(time: number, forces = NO_FORCES): Promise<void> {
    // A whole number of steps must not gain one from rounding.
    const steps = Math.ceil(time / this.longestStep - 1e-9);
    for (let step = 0; step < steps; step++) {
      await this.#job.runLong.flowStep(this.tasks, this.band, forces, time / steps);
      this.#job.run.flowCommit(this.tasks, this.band);
    }
  }
}

interface FrontMaps {
  readonly grid: Grid;
  readonly distances: Float32Array;
  readonly solute: Float32Array;
}

/** The two maps, the list from which the moving nodes are picked, and the caller's copy. */
export const MINIMAL_SURFACE_BYTES_PER_NODE = 20;

/** The box of `minimalSolute`. */
export function minimalGrid({ positions, radii }: Molecule, probe: number, lattice: Lattice): Grid {
  return gridAround(lattice, boundsOf(positions, radii), probe + 2 * lattice.spacing);
}

/** S after the flow with no forces. Its level ½ is the minimal molecular surface. */
export async function minimalSolute(
  job: Job,
  molecule: Molecule,
  probe: number,
  lattice: Lattice,
): Promise<GridMap> {
  using arena = new Arena();
  job.report({ stage: 'geometric flow' });
  const grid = minimalGrid(molecule, probe, lattice);
  const distances = await distancesFrom(job, arena, grid, molecule, probe);
  const solute = arena.f32(nodeCount(grid));
  await Front.around(job, arena, { grid, distances, solute }, probe).advance(SMOOTHING_TIME + FLOW_END_TIME);
  return { grid, values: solute.slice() };
}
