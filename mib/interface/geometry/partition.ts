import { InputError } from '../../../core/errors.ts';
import { type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { AXES, describePoint, type Point } from '../fields.ts';
import type { BoxGrid } from './box-grid.ts';
import type { Shape } from './shape.ts';

/** Where an interface cuts the edge that runs from `node` along `axis`. An edge may have several. */
export interface Crossing {
  readonly node: number;
  readonly axis: number;
  /** Distance from `node` in spacings, 0 to 1. */
  readonly fraction: number;
  /** The regions before and after it along the axis. */
  readonly regions: readonly [number, number];
  /** Unit length, from the first of `regions` into the second. */
  readonly normal: Vec3;
}

/** All that the solvers know of the geometry: each node's region, and the crossings of edges whose ends differ. */
export interface Partition {
  readonly grid: BoxGrid;
  readonly labels: Uint8Array;
  readonly crossings: readonly Crossing[];
}

/**
 * Nodes are classified this far off their places, in spacings, in a direction that no likely plane contains.
 * A node exactly on the common boundary of two shapes then falls in one of them and not in the gap between.
 */
const NUDGE: Vec3 = [1e-11, 0.618e-11, 0.271e-11];
/** Spacings. A thinner layer on an edge is rounding between two shapes that share a boundary. */
const THINNEST_LAYER = 1e-9;
/** Halvings that narrow an edge down to 1e-14 of its length. */
const BISECTIONS = 47;

/** A point belongs to the first shape that contains it, and else to one more region. */
export function regionAt(shapes: readonly Shape[], point: Point): number {
  let region = 0;
  while (region < shapes.length && !shapes[region].contains(point)) region++;
  return region;
}

/** The places at which nodes are classified, along each axis. The last is nudged back into the box. */
function nudgedPlaces({ origin, spacings, size, dimension }: BoxGrid): Float64Array[] {
  return size.map((count, axis) =>
    Float64Array.from({ length: count }, (_, index) => {
      const nudge = axis >= dimension ? 0 : index === count - 1 ? -NUDGE[axis] : NUDGE[axis];
      return origin[axis] + (index + nudge) * spacings[axis];
    }),
  );
}

class EdgeCutter {
  readonly #grid: BoxGrid;
  readonly #shapes: readonly Shape[];
  readonly #places: readonly Float64Array[];

  constructor(grid: BoxGrid, shapes: readonly Shape[], places: readonly Float64Array[]) {
    this.#grid = grid;
    this.#shapes = shapes;
    this.#places = places;
  }

  /** Adds the crossings that lead from region `first` at `node` to region `last` at the edge's other end. */
  cut(node: number, axis: number, first: number, last: number, crossings: Crossing[]): void {
    const indices = this.#grid.indices(node);
    const [x, y, z] = vec3((along) => this.#places[along][indices[along]]);
    const length = this.#places[axis][indices[axis] + 1] - this.#places[axis][indices[axis]];
    const [dx, dy, dz] = vec3((along) => (along === axis ? length : 0));
    const at = (t: number): Point => ({ x: x + t * dx, y: y + t * dy, z: z + t * dz });
    const regionOn = (t: number): number => (t >= 1 ? last : regionAt(this.#shapes, at(t)));

    for (let region = first, start = 0; region !== last; ) {
      let [low, high] = [start, 1];
      for (let step = 0; step < BISECTIONS; step++) {
        const middle = (low + high) / 2;
        if (regionOn(middle) === region) low = middle;
        else high = middle;
      }
      const normal = this.#normal(axis, at(low), at(high), region, regionOn(high));
      start = Math.min(1, high + THINNEST_LAYER);
      const next = regionOn(start);
      const fraction = Math.min(1, high + NUDGE[axis]);
      if (next !== region) crossings.push({ node, axis, fraction, regions: [region, next], normal });
      region = next;
    }
  }

  /** Of two regions, the one that comes first owns the boundary between them. */
  #normal(axis: number, before: Point, after: Point, from: number, to: number): Vec3 {
    const { spacing, dimension } = this.#grid;
    const outward =
      from < to
        ? this.#shapes[from].normal(before, after, spacing)
        : this.#shapes[to].normal(after, before, spacing);
    const length = Math.hypot(outward[0], outward[1], dimension === 3 ? outward[2] : 0);
    if (!Number.isFinite(length)) {
      throw new InputError(`a shape's normal is [${outward}] at ${describePoint(before, dimension)}`);
    }
    // At the very tip of a cone there is no normal, and any will do.
    if (length === 0) return AXES[axis];
    return vec3((along) => (along < dimension ? (Math.sign(to - from) * outward[along]) / length : 0));
  }
}

export async function partitionByShapes(
  job: Job,
  grid: BoxGrid,
  shapes: readonly Shape[],
): Promise<Partition> {
  const [nx, ny, nz] = grid.size;
  const places = nudgedPlaces(grid);
  const [xs, ys, zs] = places;
  const labels = new Uint8Array(grid.nodeCount);
  const cutter = new EdgeCutter(grid, shapes, places);
  const crossings: Crossing[] = [];
  const join = (node: number, axis: number): void => {
    const previous = node - grid.strides[axis];
    if (labels[previous] !== labels[node])
      cutter.cut(previous, axis, labels[previous], labels[node], crossings);
  };
  const labelLine = (j: number, k: number): void => {
    for (let i = 0, node = nx * (j + ny * k); i < nx; i++, node++) {
      labels[node] = regionAt(shapes, { x: xs[i], y: ys[j], z: zs[k] });
      if (i > 0) join(node, 0);
      if (j > 0) join(node, 1);
      if (k > 0) join(node, 2);
    }
  };
  for (let k = 0; k < nz; k++) {
    job.report({ stage: 'geometry', done: k, total: nz });
    for (let j = 0; j < ny; j++) {
      if (j % 16 === 0) await job.checkpoint();
      labelLine(j, k);
    }
  }
  return { grid, labels, crossings };
}
