import type { Grid } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { bulkScreening, type IonicTerm, isNonlinear } from '../ions.ts';
import { blockSide, type WallDemand } from './accuracy.ts';

/** Point sources whose screened Coulomb sum, with no constant in front, is a potential beyond a box. */
export interface Exterior extends Charges {
  readonly kappa: number;
}

/** A solute in a box. */
export interface Enclosure extends WallDemand {
  readonly grid: Grid;
  /** 0 on the nodes that have the solvent's permittivity, and 1 on all others. */
  readonly labels: Uint8Array;
}

/**
 * Pools the weaker than average sources of every eight blocks in the first of them. The nonlinear excess fills the
 * box, and would otherwise make most of the sources with a small share of the charge.
 */
function poolWeakSources(moments: Float64Array, columns: number, rows: number): void {
  let total = 0;
  for (let at = 0; at < moments.length; at += 4) total += Math.abs(moments[at]);
  const mean = (4 * total) / moments.length;
  for (let at = 0; at < moments.length; at += 4) {
    if (moments[at] === 0 || Math.abs(moments[at]) > mean) continue;
    const block = at >> 3;
    const row = Math.floor(block / columns);
    const back =
      ((block % columns) & 1) + columns * (((row % rows) & 1) + rows * (Math.floor(row / rows) & 1));
    for (let part = at; back > 0 && part < at + 4; part++) {
      moments[part - 8 * back] += moments[part];
      moments[part] = 0;
    }
  }
}

/**
 * The sources that would make the solvent's potential in bulk solvent alone: a double layer on the surface, the
 * ions missing from a Stern layer, and the nonlinear excess. By Green's identity their sum leaves out whatever
 * the box's walls reflect, so it is a better boundary value than the one that `x` was solved with (James 1977).
 */
export function exteriorOf(
  job: Job,
  enclosure: Enclosure,
  { model, screening }: IonicTerm,
  x: Float64Array,
): Exterior {
  using arena = new Arena();
  const { grid, labels } = enclosure;
  const { origin, spacing, size } = grid;
  const side = Math.max(2, Math.round(blockSide(enclosure) / spacing));
  const [columns, rows, layers] = size.map((nodes) => Math.ceil((nodes - 2) / side));
  const moments = arena.f64(8 * columns * rows * layers);
  const bulk = isNonlinear(model) ? -1 : bulkScreening(grid, model);
  const decay = (model.kappa * spacing) ** 2;
  job.run.lumpExterior(layers, {
    nx: size[0],
    ny: size[1],
    nz: size[2],
    labels,
    values: x,
    screening,
    bulk,
    decay,
    side,
    columns,
    rows,
    moments,
  });
  if (isNonlinear(model)) poolWeakSources(moments, columns, rows);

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
