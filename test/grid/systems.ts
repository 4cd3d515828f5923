import { nodeCount, type Vec3 } from '../../core/geometry.ts';
import type { Arena } from '../../core/parallel/arena.ts';
import { Random } from '../../core/random.ts';
import { createSevenPoint, type SevenPoint, stridesOf } from '../../grid/seven-point.ts';

export function forInterior([nx, ny, nz]: Vec3, visit: (node: number, at: Vec3) => void): void {
  for (let k = 1; k < nz - 1; k++)
    for (let j = 1; j < ny - 1; j++) for (let i = 1; i < nx - 1; i++) visit(i + nx * (j + ny * k), [i, j, k]);
}

/** Random on the interior and 0 on the shell. */
export function randomVector(arena: Arena, { grid }: SevenPoint, seed: number): Float64Array {
  const random = new Random(seed);
  const vector = arena.f64(nodeCount(grid));
  forInterior(grid.size, (node) => {
    vector[node] = random.normal();
  });
  return vector;
}

/** A bumpy body of permittivity 1 in salt water, filling about half of each axis. */
export function blobSystem(arena: Arena, size: Vec3): SevenPoint {
  const system = createSevenPoint(arena, { origin: [0, 0, 0], spacing: 1, size });
  const strides = stridesOf(system.grid);
  const permittivity = new Float64Array(nodeCount(system.grid)).fill(80);
  forInterior(size, (node, at) => {
    const [x, y, z] = at.map((step, axis) => (2 * step) / (size[axis] - 1) - 1);
    if (Math.hypot(x, y, z) < 0.55 + 0.15 * Math.sin(9 * x) * Math.cos(7 * y + 5 * z)) permittivity[node] = 1;
    else system.diagonal[node] = 1300 / size[0] ** 2;
  });
  for (const [axis, faces] of system.faces.entries())
    for (let node = 0; node + strides[axis] < faces.length; node++)
      faces[node] = 2 / (1 / permittivity[node] + 1 / permittivity[node + strides[axis]]);
  return system;
}
