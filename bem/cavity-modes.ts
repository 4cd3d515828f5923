// A constant density on a cavity's wall meets an eigenvalue about ε/2 times smaller than any other, and costs
// GMRES several iterations for each cavity. Solving for each wall's mean apart moves those eigenvalues among the rest.
import type { Operator } from '../core/linalg/iteration.ts';
import type { Arena } from '../core/parallel/arena.ts';
import { type Boundary, pick, wallPoints } from './boundary.ts';
import type { Equations, Unknowns } from './equations.ts';
import type { Medium } from './layers.ts';

interface Wall {
  readonly nodes: Int32Array;
  /** Each node's share of the wall's area. */
  readonly shares: Float64Array;
  /** The inverse of the equations for constant densities, by rows. */
  readonly inverse: readonly [number, number, number, number];
}

/** For a spherical cavity, of the radius in Å that has this one's ratio of volume to area. */
function inverseOnConstants(radius: number, { epsRatio, kappa }: Medium): Wall['inverse'] {
  const x = kappa * radius;
  // The modified spherical Bessel functions i₀ and i₁, times exp(−x).
  const [i0, i1] =
    x < 1e-3
      ? [1 - x, (x / 3) * (1 - x)]
      : [-Math.expm1(-2 * x) / (2 * x), (x - 1 + (x + 1) * Math.exp(-2 * x)) / (2 * x * x)];
  const [a, b] = [1 + epsRatio * x * i1, -radius * (1 - i0)];
  const [c, d] = [(x * (1 + x) * i1) / radius, (1 + x * i1) / epsRatio];
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
}

function wallsOf(boundary: Boundary, medium: Medium): Wall[] {
  const { targets: nodes, components } = boundary;
  const members = wallPoints(boundary, nodes);
  return components.flatMap(({ volume, area }, component) => {
    const weights = pick(nodes.weights, members[component]);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (!(total > 0 && volume > 0)) return [];
    const shares = weights.map((weight) => weight / total);
    return {
      nodes: members[component],
      shares,
      inverse: inverseOnConstants((3 * volume) / area, medium),
    };
  });
}

function meanOn({ nodes, shares }: Wall, values: Float64Array, offset: number): number {
  let mean = 0;
  for (let index = 0; index < nodes.length; index++) mean += shares[index] * values[offset + nodes[index]];
  return mean;
}

export async function cavityPreconditioner(
  _arena: Arena,
  boundary: Boundary,
  medium: Medium,
): Promise<Equations['preconditioner']> {
  const walls = wallsOf(boundary, medium);
  if (walls.length === 0) return undefined;
  const { count } = boundary.targets;
  const jumps = [(1 + medium.epsRatio) / 2, (1 + 1 / medium.epsRatio) / 2];
  return (unknowns: Unknowns): Operator => {
    // Where in a vector each equation's rows start.
    const offsets = { potentials: [0, undefined], fluxes: [undefined, 0], both: [0, count] }[unknowns];
    return (residual, out) => {
      for (const [row, offset] of offsets.entries()) {
        if (offset === undefined) continue;
        for (let at = offset; at < offset + count; at++) out[at] = residual[at] / jumps[row];
      }
      for (const wall of walls) {
        const means = offsets.map((offset) => (offset === undefined ? 0 : meanOn(wall, residual, offset)));
        for (const [row, offset] of offsets.entries()) {
          if (offset === undefined) continue;
          const level = wall.inverse[2 * row] * means[0] + wall.inverse[2 * row + 1] * means[1];
          for (const node of wall.nodes) out[offset + node] += level - means[row] / jumps[row];
        }
      }
    };
  };
}
