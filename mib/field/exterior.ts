import type { Grid } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Samples } from '../../core/solution.ts';
import { bulkScreening, type IonicTerm, isNonlinear } from '../../grid/ions.ts';
import { kernelSum } from '../../treecode/sum.ts';
import type { CutGrid } from '../stencil/cut-grid.ts';

/** A block's side as a share of the margin. Lumping keeps charge and dipole, so the error goes with its square. */
const BLOCK_SHARE = 0.3;

/** Point sources whose screened Coulomb sum, with no constant in front, is a potential beyond a box. */
export interface Exterior extends Charges {
  readonly kappa: number;
}

/**
 * The sources that would make the solvent's potential in bulk solvent alone: a double layer on the surface, the
 * ions missing from a Stern layer, and the nonlinear excess. By Green's identity their sum leaves out whatever
 * the box's walls reflect, so it is a better boundary value than the one that `x` was solved with (James 1977).
 * @param margin Å from the solute to the nearest wall
 */
export function exteriorOf(
  job: Job,
  { grid, cut, margin }: { readonly grid: Grid; readonly cut: CutGrid; readonly margin: number },
  { model, screening }: IonicTerm,
  x: Float64Array,
): Exterior {
  using arena = new Arena();
  const { origin, spacing, size } = grid;
  const side = Math.max(2, Math.round((BLOCK_SHARE * margin) / spacing));
  const [columns, rows, layers] = size.map((nodes) => Math.ceil((nodes - 2) / side));
  const moments = arena.f64(8 * columns * rows * layers);
  const bulk = isNonlinear(model) ? -1 : bulkScreening(grid, model);
  const decay = (model.kappa * spacing) ** 2;
  job.run.lumpSources(layers, {
    cut,
    values: x,
    screening,
    bulk,
    decay,
    side,
    columns,
    rows,
    moments,
  });

  let count = 0;
  for (let at = 0; at < moments.length; at += 4) if (moments[at] !== 0) count++;
  const [positions, charges] = [new Float64Array(3 * count), new Float64Array(count)];
  for (let at = 0, source = 0; source < count; at += 4) {
    if (moments[at] === 0) continue;
    for (let axis = 0; axis < 3; axis++)
      positions[3 * source + axis] = origin[axis] + (spacing * moments[at + 1 + axis]) / moments[at];
    charges[source++] = (spacing * moments[at]) / (4 * Math.PI);
  }
  return { positions, charges, kappa: model.kappa };
}

/** The potential at points on or beyond the box's walls. */
export async function readExterior(
  job: Job,
  { positions, charges, kappa }: Exterior,
  targets: Float64Array,
  { tolerance, gradients = false }: { readonly tolerance: number; readonly gradients?: boolean },
): Promise<Samples> {
  const sum = await kernelSum(job, { sources: positions, charges, targets, kappa, gradients }, tolerance);
  return { ...sum, isReaction: new Uint8Array(sum.potentials.length) };
}
