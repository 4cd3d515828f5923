import { type Bounds, boundsOf, type Grid, type Lattice, nodeCount, vec3 } from '../../core/geometry.ts';
import type { Model } from '../../core/model.ts';
import type { Molecule } from '../../core/molecule.ts';
import type { SolverSettings } from '../../core/solution.ts';
import { chooseBox } from '../../grid/box.ts';
import { isNonlinear } from '../../grid/ions.ts';
import { MULTIGRID_BYTES_PER_NODE } from '../../grid/multigrid/multigrid.ts';
import { NEWTON_BYTES_PER_NODE } from '../../grid/newton.ts';
import { SEVEN_POINT_BYTES_PER_NODE } from '../../grid/seven-point.ts';

/** A smooth dielectric needs no surface. */
export interface SmoothProblem {
  readonly molecule: Molecule;
  readonly model: Model;
  readonly lattice: Lattice;
}

export interface SmoothSettings extends SolverSettings {
  /** A box whose walls keep the charges' Debye–Hückel potential, as in the papers. Default: chosen, with open walls. */
  readonly closedBox?: Grid;
}

/** Å of bulk solvent around the transition layer. The walls take the solution's own far field, so they can be near. */
const OPEN_MARGIN = 3;

export interface SmoothBox {
  readonly grid: Grid;
  /** Å from the transition layer to the nearest wall. */
  readonly margin: number;
  readonly isOpen: boolean;
}

/** The box for a dielectric that becomes the solvent's `reach` Å beyond `bounds`. */
export function smoothBox(
  { bounds, lattice }: { readonly bounds: Bounds; readonly lattice: Lattice },
  model: Model,
  { margin, precision, closedBox }: SmoothSettings,
  reach: number,
): SmoothBox {
  const growth = Math.max(reach, model.kappa > 0 ? model.stern : 0);
  const [min, max] = [vec3((axis) => bounds.min[axis] - growth), vec3((axis) => bounds.max[axis] + growth)];
  const chosen = isNonlinear(model) ? undefined : OPEN_MARGIN;
  const settings = { precision, margin: margin === undefined ? chosen : Math.max(0, margin - growth) };
  const grid = closedBox ?? chooseBox({ lattice, bounds: { min, max } }, { ...model, stern: 0 }, settings);
  const { origin, spacing, size } = grid;
  const gaps = vec3((axis) =>
    Math.min(min[axis] - origin[axis], origin[axis] + spacing * (size[axis] - 1) - max[axis]),
  );
  return { grid, margin: Math.max(0, Math.min(...gaps)), isOpen: !closedBox };
}

/** The same around a molecule's balls. */
export function boxAround(
  { molecule, model, lattice }: SmoothProblem,
  settings: SmoothSettings,
  reach: number,
): SmoothBox {
  return smoothBox({ bounds: boundsOf(molecule.positions, molecule.radii), lattice }, model, settings, reach);
}

/** A matrix with its multigrid levels. Across a smooth layer no two faces are alike, so all of those are stored. */
export const SYSTEM_BYTES_PER_NODE = SEVEN_POINT_BYTES_PER_NODE + MULTIGRID_BYTES_PER_NODE + 12;
/** The medium's maps, the Coulomb potential, the source twice, the solution, CG's three vectors, and the nodes at which the treecode sums. */
const VECTOR_BYTES_PER_NODE = 13 + 7 * 8 + 24;

/** Bytes that a plan and one solve take on `grid`, with `extra` more for each node. */
export function smoothMemory(grid: Grid, model: Model, extra: number): number {
  const newton = isNonlinear(model) ? NEWTON_BYTES_PER_NODE : 0;
  return nodeCount(grid) * (SYSTEM_BYTES_PER_NODE + VECTOR_BYTES_PER_NODE + newton + extra);
}
