import { type Grid, nodeCount, type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Arena } from '../../../core/parallel/arena.ts';
import { stridesOf } from '../../../grid/seven-point.ts';
import { type CutGrid, cutGrid } from '../../../mib/stencil/cut-grid.ts';
import { nodePosition } from '../../../validation/sharp/nodes.ts';

export interface Ball {
  readonly centre: Vec3;
  readonly radius: number;
}

export function crossingPosition(grid: Grid, cut: CutGrid, crossing: number): Vec3 {
  const lower = nodePosition(grid, cut.nodes[crossing]);
  return vec3(
    (axis) => lower[axis] + (axis === cut.axes[crossing] ? grid.spacing * cut.fractions[crossing] : 0),
  );
}

/** The plain union of balls, cut by bisection: geometry that owes nothing to the product's surface. */
export function cutByBalls(arena: Arena, grid: Grid, balls: readonly Ball[]): CutGrid {
  const height = (p: Vec3, { centre, radius }: Ball): number =>
    Math.sqrt((p[0] - centre[0]) ** 2 + (p[1] - centre[1]) ** 2 + (p[2] - centre[2]) ** 2) - radius;
  const labelAt = (point: Vec3): number => Number(balls.some((ball) => height(point, ball) < 0));
  const labels = new Uint8Array(nodeCount(grid)).map((_, node) => labelAt(nodePosition(grid, node)));
  const [nodes, axes, fractions, normals]: number[][] = [[], [], [], []];
  for (const [axis, stride] of stridesOf(grid).entries()) {
    for (let node = 0; node + stride < labels.length; node++) {
      if (labels[node] === labels[node + stride]) continue;
      const lower = nodePosition(grid, node);
      const at = (t: number): Vec3 => vec3((each) => lower[each] + (each === axis ? t * grid.spacing : 0));
      let fraction = 0;
      for (let step = 0.5; step > 1e-15; step /= 2)
        if (labelAt(at(fraction + step)) === labels[node]) fraction += step;
      const point = at(fraction);
      const ball = balls.reduce((best, each) => (height(point, each) < height(point, best) ? each : best));
      nodes.push(node);
      axes.push(axis);
      fractions.push(fraction);
      normals.push(...vec3((each) => (point[each] - ball.centre[each]) / ball.radius));
    }
  }
  return cutGrid(arena, grid, labels, {
    nodes: Int32Array.from(nodes),
    axes: Uint8Array.from(axes),
    fractions: Float64Array.from(fractions),
    normals: Float64Array.from(normals),
  });
}
