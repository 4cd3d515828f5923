import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { nodeCount, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import type { WallRows } from '../../core/parallel/generated/bindings.ts';
import { SOLUTE } from '../../core/surface.ts';
import { stridesOf } from '../../grid/seven-point.ts';
import { crossingPoint, type WallSpace } from './apertures.ts';
import { type Form, handBack } from './hand-back.ts';

/** Spacings from a crossing within which fluxes are fitted: some twenty edges along each axis. */
const FIT_REACH = 2.2;
/** Holds a fit's slopes at 0 where a crevice leaves them open. */
const SLOPE_PENALTY = 1e-3;
/** Spacings. Two crossings that are closer give no derivative between them. */
const LEAST_GAP = 0.1;

/** The paper's wall: the flux through each cut edge is extrapolated along its line, through the crossing. */
export interface Wall {
  readonly rows: WallRows;
  /** Adds to a right side what a given flux at the wall brings in. `fluxAt` gives h times its vector. */
  addInflow(fluxAt: (crossing: number) => Vec3, rhs: Float64Array): void;
}

/** A place where a line's flux is known, in spacings from the node towards the wall. */
type Knot = { readonly at: number } & ({ readonly edge: number } | { readonly crossing: number });

/** The flux along `axis` at a point, in spacings from the first node, from a linear fit to the open edges near it. */
function fittedFlux({ grid, open }: WallSpace, point: Vec3, axis: number): Form {
  const strides = stridesOf(grid);
  const centre = vec3((each) => point[each] - (each === axis ? 0.5 : 0));
  const first = vec3((each) => Math.max(0, Math.ceil(centre[each] - FIT_REACH)));
  const last = vec3((each) => Math.min(grid.size[each] - 2, centre[each] + FIT_REACH));
  const samples: { edge: number; weight: number; basis: number[] }[] = [];
  const gram = [0, 1, 2, 3].map((row) =>
    [0, 1, 2, 3].map((column) => (row > 0 && row === column ? SLOPE_PENALTY : 0)),
  );
  for (let k = first[2]; k <= last[2]; k++)
    for (let j = first[1]; j <= last[1]; j++)
      for (let i = first[0]; i <= last[0]; i++) {
        const node = i + strides[1] * j + strides[2] * k;
        if (!open[node] || !open[node + strides[axis]]) continue;
        const basis = [1, i - centre[0], j - centre[1], k - centre[2]];
        const square = basis[1] ** 2 + basis[2] ** 2 + basis[3] ** 2;
        if (square > FIT_REACH ** 2) continue;
        const weight = 1 / (0.5 + square) ** 2;
        samples.push({ edge: axis * nodeCount(grid) + node, weight, basis });
        for (let row = 0; row < 4; row++)
          for (let column = 0; column < 4; column++)
            gram[row][column] += weight * (basis[row] * basis[column]);
      }
  if (samples.length === 0) return [];
  const dual = new CholeskyDecomposition(gram).solve(Matrix.columnVector([1, 0, 0, 0])).getColumn(0);
  return samples.map(({ edge, weight, basis }) => [
    edge,
    weight * basis.reduce((sum, value, term) => sum + value * dual[term], 0),
  ]);
}

/** The part along a crossing's edge of the flux that runs along the wall. */
function slipFlux(space: WallSpace, crossing: number): Form {
  const { cut } = space;
  const along = cut.axes[crossing];
  const normal = pointAt(cut.normals, crossing);
  const point = crossingPoint(space, crossing);
  return [0, 1, 2].flatMap((axis): Form => {
    const share = (axis === along ? 1 : 0) - normal[along] * normal[axis];
    return share === 0 ? [] : fittedFlux(space, point, axis).map(([edge, weight]) => [edge, share * weight]);
  });
}

/** The crossing, then up to two edges behind its solvent node, or the far side of a narrow gap. */
function knotsOf(
  { grid, cut }: WallSpace,
  crossingAt: Map<number, number>,
  crossing: number,
  sign: number,
): Knot[] {
  const axis = cut.axes[crossing];
  const stride = stridesOf(grid)[axis];
  const placeOf = (each: number): number => (sign > 0 ? cut.fractions[each] : 1 - cut.fractions[each]);
  const knots: Knot[] = [{ at: placeOf(crossing), crossing }];
  for (const back of [1, 2]) {
    const lower = cut.nodes[crossing] - sign * back * stride;
    const far = crossingAt.get(3 * lower + axis);
    if (far !== undefined)
      return [...knots, { at: Math.min(placeOf(far) - back, knots[0].at - LEAST_GAP), crossing: far }];
    knots.push({ at: 0.5 - back, edge: axis * nodeCount(grid) + lower });
    const index = Math.floor(lower / stride) % grid.size[axis];
    if (index === 0 || index === grid.size[axis] - 2) break;
  }
  return knots;
}

/** The weight of one knot in the polynomial through them all, at the middle of the cut edge. */
function lagrangeWeight(knots: readonly Knot[], knot: Knot): number {
  return knots.reduce(
    (product, { at }) => (at === knot.at ? product : (product * (0.5 - at)) / (knot.at - at)),
    1,
  );
}

function packRows(arena: Arena, forms: Map<number, Form>): WallRows {
  const starts = arena.i32(forms.size + 1);
  for (const [row, form] of [...forms.values()].entries()) starts[row + 1] = starts[row] + form.length;
  const [edges, weights] = [arena.i32(starts[forms.size]), arena.f64(starts[forms.size])];
  let at = 0;
  for (const form of forms.values()) for (const entry of form) [edges[at], weights[at++]] = entry;
  return { count: forms.size, nodes: arena.copy(Int32Array.from(forms.keys())), starts, edges, weights };
}

/**
 * Zheng, Chen and Wei (2011) stop the whole flux at the wall (`full`), or its normal part alone (`normal`).
 * For the latter they solve for fictitious concentrations; a fit of the fluxes does without fixed patterns of nodes.
 * The former leaks on every grid, so what it would lose is handed back. It is `prescribed` where `addInflow` gives
 * the true flux, as in a manufactured problem: then nothing leaks.
 */
export async function buildWall(
  job: Job,
  arena: Arena,
  space: WallSpace,
  kind: 'normal' | 'full' | 'prescribed',
): Promise<Wall> {
  const { grid, cut, open } = space;
  const crossingAt = new Map(
    Array.from(cut.nodes, (node, crossing) => [3 * node + cut.axes[crossing], crossing]),
  );
  const forms = new Map<number, Form>();
  const given: { node: number; crossing: number; weight: number }[] = [];
  for (const [crossing, lower] of cut.nodes.entries()) {
    const sign = cut.labels[lower] === SOLUTE ? -1 : 1;
    const node = sign > 0 ? lower : lower + stridesOf(grid)[cut.axes[crossing]];
    if (!open[node]) continue;
    await job.checkpoint();
    const form = forms.get(node) ?? [];
    forms.set(node, form);
    const knots = knotsOf(space, crossingAt, crossing, sign);
    for (const knot of knots) {
      const weight = sign * lagrangeWeight(knots, knot);
      if ('edge' in knot) {
        form.push([knot.edge, weight]);
        continue;
      }
      given.push({ node, crossing: knot.crossing, weight });
      if (kind === 'normal')
        for (const [edge, share] of slipFlux(space, knot.crossing)) form.push([edge, weight * share]);
    }
  }
  return {
    rows: packRows(arena, kind === 'full' ? handBack(grid, forms) : forms),
    addInflow(fluxAt, rhs) {
      for (const { node, crossing, weight } of given) {
        const [flux, normal, axis] = [fluxAt(crossing), pointAt(cut.normals, crossing), cut.axes[crossing]];
        const through = flux[0] * normal[0] + flux[1] * normal[1] + flux[2] * normal[2];
        rhs[node] -= weight * (kind === 'normal' ? through * normal[axis] : flux[axis]);
      }
    },
  };
}
