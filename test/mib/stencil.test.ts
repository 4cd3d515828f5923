import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fittedOrder } from '../../core/convergence.ts';
import { requireConverged } from '../../core/errors.ts';
import { nodeCount, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { bicgstab } from '../../core/linalg/bicgstab.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { Random } from '../../core/random.ts';
import { fillByLabel, harmonicMean } from '../../grid/faces.ts';
import { Multigrid } from '../../grid/multigrid/multigrid.ts';
import { createSevenPoint, stridesOf } from '../../grid/seven-point.ts';
import { cutGrid } from '../../mib/stencil/cut-grid.ts';
import { mibOperator } from '../../mib/stencil/operator.ts';
import { buildStencils, countDerivatives, outsideTraces } from '../../mib/stencil/stencils.ts';
import { cube } from '../../validation/cases/model-sphere.ts';
import { nodePosition } from '../../validation/sharp/nodes.ts';
import { type Ball, crossingPosition, cutByBalls } from './support/balls.ts';

const job = new Job();
const MEDIUM = { epsIn: 1, epsOut: 80 };

interface Exact {
  value(point: Vec3): number;
  gradient(point: Vec3): Vec3;
  laplacian(point: Vec3): number;
}

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function wave(k: Vec3, phase: number): Exact {
  return {
    value: (p) => Math.sin(dot(k, p) + phase),
    gradient: (p) => vec3((axis) => k[axis] * Math.cos(dot(k, p) + phase)),
    laplacian: (p) => -dot(k, k) * Math.sin(dot(k, p) + phase),
  };
}

function plane(slope: Vec3, offset: number): Exact {
  return { value: (p) => dot(slope, p) + offset, gradient: () => slope, laplacian: () => 0 };
}

/** The largest errors of the solution with these two sides, at the nodes and in the gradient outside the surface. */
async function errorsOf(balls: readonly Ball[], spacing: number, sides: readonly Exact[]) {
  using arena = new Arena();
  const [outside, inside] = sides;
  const grid = cube(4, spacing);
  const cut = cutByBalls(arena, grid, balls);
  const system = createSevenPoint(arena, grid);
  for (const faces of system.faces) fillByLabel(job, grid, cut.labels, [MEDIUM.epsIn, MEDIUM.epsOut], faces);
  const jumps = {
    values: arena.f64(cut.count),
    fluxes: arena.f64(cut.count),
    gradients: arena.f64(3 * cut.count),
  };
  for (const [crossing, node] of cut.nodes.entries()) {
    const [point, normal] = [crossingPosition(grid, cut, crossing), pointAt(cut.normals, crossing)];
    const [outer, inner] = [outside.gradient(point), inside.gradient(point)];
    jumps.values[crossing] = outside.value(point) - inside.value(point);
    jumps.fluxes[crossing] = MEDIUM.epsOut * dot(outer, normal) - MEDIUM.epsIn * dot(inner, normal);
    jumps.gradients.set(
      vec3((axis) => outer[axis] - inner[axis]),
      3 * crossing,
    );
    const fraction = cut.fractions[crossing];
    system.faces[cut.axes[crossing]][node] = harmonicMean(MEDIUM, cut.labels[node] ? fraction : 1 - fraction);
  }
  const stencils = await buildStencils(job, arena, cut, MEDIUM);
  const operator = mibOperator(job, arena, system, stencils);

  // The unknown is the error: the right side is what the exact solution leaves of the equations.
  const [exact, rhs, error] = [0, 1, 2].map(() => arena.f64(nodeCount(grid)));
  for (const node of exact.keys()) exact[node] = sides[cut.labels[node]].value(nodePosition(grid, node));
  await operator.apply(exact, rhs);
  for (const node of rhs.keys()) {
    const [point, label] = [nodePosition(grid, node), cut.labels[node]];
    const source = -(label ? MEDIUM.epsIn : MEDIUM.epsOut) * sides[label].laplacian(point);
    rhs[node] = point.some((x) => Math.abs(x) > 4 - spacing / 2) ? 0 : spacing ** 2 * source - rhs[node];
  }
  operator.addJumps(jumps, rhs);
  const preconditioner = operator.precondition(arena.own(new Multigrid(job, system)).cycle);
  const { iterations } = requireConverged(
    'the test',
    await bicgstab(job, operator.apply, rhs, error, { tolerance: 1e-6, preconditioner }),
  );
  for (const node of exact.keys()) exact[node] += error[node];
  const { gradients } = await outsideTraces(job, arena, stencils, exact, jumps);
  const largest = (worst: number, value: number): number => Math.max(worst, Math.abs(value));
  return {
    iterations,
    counts: countDerivatives(stencils),
    nodes: error.reduce(largest, 0),
    gradients: gradients
      .map((value, at) => value - outside.gradient(crossingPosition(grid, cut, Math.floor(at / 3)))[at % 3])
      .reduce(largest, 0),
  };
}

const BALL: Ball[] = [{ centre: [0.1, -0.07, 0.03], radius: 2 }];
const THREE_BALLS: Ball[] = [
  { centre: [-1.52, 0, 0], radius: 1.5 },
  { centre: [1.35, 0, 0], radius: 1.5 },
  { centre: [0, 1.62, 0], radius: 1.5 },
];
const WAVES = [wave([0.9, 0.6, -0.8], 0.4), wave([-0.5, 1, 0.7], 1.1)];

describe('MIB stencils', () => {
  test('hold a solution that is linear on each side', async () => {
    const errors = await errorsOf(THREE_BALLS, 0.5, [plane([1, -2, 3], 1), plane([-4, 0.5, 2], 7)]);
    expect(errors.counts.dropped).toBe(0);
    expect(errors.nodes).toBeLessThan(1e-11);
    expect(errors.gradients).toBeLessThan(1e-10);
  });

  test('are of second order on a ball, in iterations that do not grow', async () => {
    const spacings = [0.5, 1 / 3, 0.2];
    const rows = [];
    for (const spacing of spacings) rows.push(await errorsOf(BALL, spacing, WAVES));
    const errors = rows.map(({ nodes }) => nodes);
    expect(fittedOrder(spacings, errors), String(errors)).toBeGreaterThan(1.7);
    expect(errors[2]).toBeLessThan(0.02);
    expect(Math.max(...rows.map(({ iterations }) => iterations))).toBeLessThan(20);
  });

  test('are finite for any labels, fractions and normals', async () => {
    const grid = cube(3, 1);
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      using arena = new Arena();
      const random = new Random(seed);
      const labels = new Uint8Array(nodeCount(grid)).map(() => Number(random.uniform() < 0.5));
      const edges = stridesOf(grid).flatMap((stride, axis) =>
        [...labels.keys()]
          .filter((node) => nodePosition(grid, node)[axis] < 3 && labels[node] !== labels[node + stride])
          .map((node) => ({ node, axis, direction: vec3(() => random.uniform() - 0.5) })),
      );
      const cut = cutGrid(arena, grid, labels, {
        nodes: Int32Array.from(edges, ({ node }) => node),
        axes: Uint8Array.from(edges, ({ axis }) => axis),
        fractions: Float64Array.from(edges, () => Math.min(1, Math.max(0, 1.4 * random.uniform() - 0.2))),
        normals: Float64Array.from(
          edges.flatMap(({ direction }) => direction.map((x) => x / Math.hypot(...direction))),
        ),
      });
      const { weights } = await buildStencils(job, arena, cut, MEDIUM);
      expect(weights.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
