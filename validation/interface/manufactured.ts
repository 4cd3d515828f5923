// Interface problems made from a chosen solution: the source, the jumps and the boundary values follow from it.
import { AXES, slopeAlong } from '../../mib/interface/fields.ts';
import type {
  ElasticProblem,
  EllipticProblem,
  Exact,
  Field,
  Geometry,
  InterfacePoint,
  Point,
} from '../../src/interface.ts';

export type Box = EllipticProblem['box'];
export type Function3 = (point: Point) => number;

/** A function with its derivatives. */
export interface Smooth {
  readonly value: Function3;
  readonly slope: (point: Point, axis: number) => number;
  readonly laplacian: Function3;
}

export interface Manufactured<Problem> {
  readonly problem: Problem;
  readonly exact: Exact;
}

export function cube(half: number, dimension = 3): Box {
  return { min: Array(dimension).fill(-half), max: Array(dimension).fill(half) };
}

/** Sixth-order differences over this step give second derivatives to about 1e-9. */
const STEP = 1e-3;

const asFunction = (field: Field): Function3 => (typeof field === 'number' ? () => field : field);

function slopeOf(f: Function3, point: Point, axis: number, step = STEP): number {
  return slopeAlong(f, point, AXES[axis], step, 6);
}

/** A function with derivatives by differences. A polynomial up to degree 6 can take any `step`. */
export function differentiated(value: Function3, dimension: number, step = STEP): Smooth {
  const slope = (point: Point, axis: number): number => slopeOf(value, point, axis, step);
  const second = (point: Point, axis: number): number =>
    slopeOf((near) => slope(near, axis), point, axis, step);
  return {
    value,
    slope,
    laplacian: (point) => second(point, 0) + second(point, 1) + (dimension === 3 ? second(point, 2) : 0),
  };
}

function pairsOf(count: number): [number, number][] {
  return Array.from({ length: count }, (_, to) =>
    Array.from({ length: to }, (_, from): [number, number] => [from, to]),
  ).flat();
}

export interface Material {
  readonly shape?: Geometry;
  readonly solution: Smooth;
  readonly coefficient: number | Smooth;
  readonly reaction?: Field;
}

export function ellipticProblem(box: Box, materials: readonly Material[]): Manufactured<EllipticProblem> {
  const dimension = box.min.length;
  const flux = ({ solution: { slope }, coefficient }: Material, place: InterfacePoint): number =>
    (typeof coefficient === 'number' ? coefficient : coefficient.value(place)) *
    (slope(place, 0) * place.nx +
      slope(place, 1) * place.ny +
      (dimension === 3 ? slope(place, 2) * place.nz : 0));
  const regions = materials.map(({ shape, solution, coefficient, reaction }) => {
    const reactionAt = reaction ? asFunction(reaction) : undefined;
    const source = (point: Point): number => {
      let sum = reactionAt ? reactionAt(point) * solution.value(point) : 0;
      if (typeof coefficient === 'number') return sum - coefficient * solution.laplacian(point);
      for (let axis = 0; axis < dimension; axis++)
        sum -= coefficient.slope(point, axis) * solution.slope(point, axis);
      return sum - coefficient.value(point) * solution.laplacian(point);
    };
    const field = typeof coefficient === 'number' ? coefficient : coefficient.value;
    return { shape, coefficient: field, reaction, source, boundary: solution.value };
  });
  const jumps = pairsOf(materials.length).map(([from, to]) => ({
    from,
    to,
    value: (point: Point) => materials[to].solution.value(point) - materials[from].solution.value(point),
    flux: (place: InterfacePoint) => flux(materials[to], place) - flux(materials[from], place),
  }));
  return {
    problem: { box, regions, jumps },
    exact: (point, region) => materials[region].solution.value(point),
  };
}

export interface Solid {
  readonly shape?: Geometry;
  readonly displacement: readonly [Function3, Function3];
  readonly mu: Field;
  readonly lambda: Field;
}

/** Second-order differences over this step give the body force to about 1e-7, and are ten times as quick. */
const ELASTIC_STEP = 1e-4;

/** The stress T[row][column] of a solid's displacement. */
export function stressOf(
  { displacement, mu, lambda }: Solid,
  point: Point,
  row: number,
  column: number,
  step = ELASTIC_STEP,
): number {
  const strain = (of: number, axis: number): number =>
    slopeAlong(displacement[of], point, AXES[axis], step, 2);
  const pressure = row === column ? asFunction(lambda)(point) * (strain(0, 0) + strain(1, 1)) : 0;
  return pressure + asFunction(mu)(point) * (strain(row, column) + strain(column, row));
}

export function elasticProblem(
  box: Box,
  solids: readonly Solid[],
  step = ELASTIC_STEP,
): Manufactured<ElasticProblem> {
  const exact = (point: Point, region: number): number[] =>
    solids[region].displacement.map((component) => component(point));
  const traction = (solid: Solid, place: InterfacePoint, row: number): number =>
    stressOf(solid, place, row, 0, step) * place.nx + stressOf(solid, place, row, 1, step) * place.ny;
  const regions = solids.map((solid, region) => {
    const push = (point: Point, row: number, column: number): number =>
      slopeAlong((near) => stressOf(solid, near, row, column, step), point, AXES[column], step, 2);
    return {
      shape: solid.shape,
      mu: solid.mu,
      lambda: solid.lambda,
      source: (point: Point) => [0, 1].map((row) => -push(point, row, 0) - push(point, row, 1)),
      boundary: (point: Point) => exact(point, region),
    };
  });
  const jumps = pairsOf(solids.length).map(([from, to]) => ({
    from,
    to,
    value: (point: Point) =>
      [0, 1].map((row) => solids[to].displacement[row](point) - solids[from].displacement[row](point)),
    flux: (place: InterfacePoint) =>
      [0, 1].map((row) => traction(solids[to], place, row) - traction(solids[from], place, row)),
  }));
  return { problem: { box, regions, jumps }, exact };
}
