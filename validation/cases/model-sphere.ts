// The manufactured problem of Wilson and Zhao (2016) and Ullah and Zhao (2020): a unit charge at the centre of
// a sphere, in units where the Coulomb constant, kT and epsOut κ² are 1.
import { type Grid, nodeCount, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import { solveEquation } from '../../grid/equation.ts';
import { sevenPointSolver } from '../../grid/linear/solvers.ts';
import type { SplittingName } from '../../grid/marching/names.ts';
import type { MarchingEquation } from '../../grid/marching/stepper.ts';
import { createSevenPoint, stridesOf } from '../../grid/seven-point.ts';

export const UNIT_MODEL = createModel({
  coulombConstant: 1,
  thermalEnergy: 1,
  kappa: 80 ** -0.5,
  nonlinear: true,
});

export function cube(halfWidth: number, spacing: number): Grid {
  return {
    origin: vec3(() => -halfWidth),
    spacing,
    size: vec3(() => Math.round((2 * halfWidth) / spacing) + 1),
  };
}

export function forNodes(grid: Grid, visit: (node: number, position: Vec3, onShell: boolean) => void): void {
  const { origin, spacing, size } = grid;
  const strides = stridesOf(grid);
  for (let node = 0; node < nodeCount(grid); node++) {
    const steps = vec3((axis) => Math.floor(node / strides[axis]) % size[axis]);
    const onShell = steps.some((step, axis) => step === 0 || step === size[axis] - 1);
    visit(
      node,
      vec3((axis) => origin[axis] + spacing * steps[axis]),
      onShell,
    );
  }
}

/** The total potential at the distance `r`. */
export function exactPotential(radius: number, r: number): number {
  return r > radius ? 1 / (80 * r) : 1 / r + (1 / 80 - 1) / radius;
}

export interface MidpointSphere {
  readonly equation: MarchingEquation & { readonly source: Float64Array };
  readonly centre: number;
  /** The paper's first guess, with a bump of this height. */
  start(height: number): Float64Array;
  /** The root of the steady equation, by Newton's method. */
  root(job: Job): Promise<Float64Array>;
}

/** Wilson and Zhao's version: radius 1, the charge on one node, and the permittivity of each edge's midpoint. */
export function midpointSphere(arena: Arena, spacing: number): MidpointSphere {
  const grid = cube(3, spacing);
  const system = createSevenPoint(arena, grid);
  const source = arena.f64(nodeCount(grid));
  forNodes(grid, (node, position, onShell) => {
    for (const [axis, faces] of system.faces.entries())
      faces[node] = Math.hypot(...position.with(axis, position[axis] + spacing / 2)) <= 1 ? 1 : 80;
    const r = Math.hypot(...position);
    if (onShell || r <= 1) return;
    system.diagonal[node] = spacing ** 2;
    source[node] = spacing ** 2 * Math.sinh(exactPotential(1, r));
  });
  const centre = (source.length - 1) / 2;
  source[centre] = (4 * Math.PI) / spacing;

  const start = (height: number): Float64Array => {
    const x = arena.f64(source.length);
    forNodes(grid, (node, position) => {
      const bump = position.reduce((product, along) => product * Math.cos((Math.PI * along) / 6), height);
      x[node] = bump + 1 / (80 * Math.max(spacing, Math.hypot(...position)));
    });
    return x;
  };
  const root = async (job: Job): Promise<Float64Array> => {
    using solver = sevenPointSolver(job, system);
    const x = start(0);
    const ions = { model: UNIT_MODEL, screening: system.diagonal };
    await solveEquation(job, grid, solver, ions, arena.copy(source), x, { tolerance: 1e-11 });
    return x;
  };
  return { equation: { system, model: UNIT_MODEL, source }, centre, start, root };
}

/** Where each splitting leaves the centre of `midpointSphere`, by an independent program, at a spacing of 0.5 and a step of 0.001. */
export const REST_AT_CENTRE: [SplittingName, number][] = [
  ['adi1', 5.344295],
  ['adi2', 5.344296],
  ['lod-ie1', 5.419597],
  ['lod-ie2', 5.319067],
  ['lod-cn1', 5.394743],
  ['lod-cn2', 5.294212],
  ['aos-ie1', 5.407005],
  ['aos-ie2', 5.407005],
  ['aos-cn1', 5.376203],
  ['aos-cn2', 5.376203],
  ['maos-ie', 5.391722],
  ['maos-cn', 5.368347],
];
