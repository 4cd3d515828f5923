import { cross, type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { FLUX_JUMP, JUMP_DATA, TANGENTIAL_JUMP, VALUE_JUMP } from '../../stencil/layout.ts';
import { AXES, type Scalar, SLOPE_STEP, slopeAlong } from '../fields.ts';
import type { Partition } from '../geometry/partition.ts';
import { CHECKPOINT_EVERY } from '../system/chunks.ts';
import type { Data } from './description.ts';

/**
 * Writes each node's value of its own region's field into every `stride`-th place of `out`.
 * A field is called only on the `part` of the box where it is needed.
 */
export async function tabulate(
  job: Job,
  { grid, labels }: Partition,
  fields: readonly Scalar[],
  out: Float64Array,
  part: 'all' | 'interior' | 'boundary' = 'all',
  stride = 1,
): Promise<Float64Array> {
  if (fields.every(({ constant }) => constant === 0)) return out;
  const [nx, ny, nz] = grid.size;
  const constants = Float64Array.from(fields, ({ constant }) => constant ?? Number.NaN);
  const fillLine = (j: number, k: number, first: number, end: number, step: number): void => {
    for (let i = first; i < end; i += step) {
      const node = i + nx * (j + ny * k);
      const constant = constants[labels[node]];
      out[stride * node] = Number.isNaN(constant) ? fields[labels[node]](grid.at(i, j, k)) : constant;
    }
  };
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      if (j % 64 === 0) await job.checkpoint();
      const onFace = j === 0 || j === ny - 1 || (nz > 1 && (k === 0 || k === nz - 1));
      if (part !== 'interior') fillLine(j, k, 0, nx, part === 'boundary' && !onFace ? nx - 1 : 1);
      else if (!onFace) fillLine(j, k, 1, nx - 1, 1);
    }
  }
  return out;
}

/** Unit vectors at right angles to `normal` and to each other: one in two dimensions, two in three. */
function tangentsOf(normal: Vec3, dimension: number): Vec3[] {
  const [x, y] = normal;
  if (dimension === 2) return [[-y, x, 0]];
  const first = cross(normal, AXES[Math.abs(x) < 0.6 ? 0 : 1]);
  const length = Math.hypot(first[0], first[1], first[2]);
  const unit = vec3((axis) => first[axis] / length);
  return [unit, cross(normal, unit)];
}

/** The jump data of all crossings as `Variables` numbers them, each from the region before it to that after. */
export async function tabulateJumps(
  job: Job,
  { grid, crossings }: Partition,
  { jumps, sources }: Data,
  order: number,
): Promise<Float64Array> {
  const components = sources[0].length;
  const out = new Float64Array(JUMP_DATA * crossings.length * components);
  for (let index = 0; index < crossings.length; index++) {
    if (index % CHECKPOINT_EVERY === 0) await job.checkpoint();
    const { node, axis, fraction, regions, normal } = crossings[index];
    const jump = jumps.find(({ from, to }) => regions.includes(from) && regions.includes(to));
    if (!jump) continue;
    const sign = jump.from === regions[0] ? 1 : -1;
    const point = grid.point(node, axis, fraction);
    const { x, y, z } = point;
    const place = { x, y, z, nx: sign * normal[0], ny: sign * normal[1], nz: sign * normal[2] };
    const tangents = tangentsOf(normal, grid.dimension);
    for (let component = 0; component < components; component++) {
      const at = (datum: number): number => (JUMP_DATA * index + datum) * components + component;
      out[at(VALUE_JUMP)] = sign * jump.values[component](point);
      // Turned round, both the difference and the normal change sign.
      out[at(FLUX_JUMP)] = jump.fluxes[component](place);
      for (const tangent of tangents) {
        const slope = slopeAlong(jump.values[component], point, tangent, SLOPE_STEP * grid.spacing, order);
        for (let along = 0; along < 3; along++)
          out[at(TANGENTIAL_JUMP + along)] += sign * slope * tangent[along];
      }
    }
  }
  return out;
}
