import { expect } from 'vitest';
import {
  distance,
  gridAround,
  gridOffset,
  type Lattice,
  nodeCount,
  pointAt,
  type Vec3,
  vec3,
} from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { Random } from '../../core/random.ts';
import { type Mesh, SOLUTE, type Surface } from '../../core/surface.ts';
import { buildShape, type SampleOptions } from '../../eses/shape.ts';
import { randomCluster, slowDistance } from './twin.ts';

export const job = new Job({ threads: 2 });

/** Atoms given as x, y, z and radius. */
export function balls(rows: readonly (readonly number[])[]): Molecule {
  return moleculeOf(rows.map((row) => ({ position: row, radius: row[3], charge: 0 })));
}

/** `count` atoms spread evenly over a sphere. */
export function shell(count: number, shellRadius: number, atomRadius: number): number[][] {
  return Array.from({ length: count }, (_, atom) => {
    const z = (2 * atom + 1) / count - 1;
    const across = shellRadius * Math.sqrt(1 - z * z);
    return [
      across * Math.cos(2.399963 * atom),
      across * Math.sin(2.399963 * atom),
      shellRadius * z,
      atomRadius,
    ];
  });
}

export function shifted(spacing: number): Lattice {
  return { origin: [0.031, 0.057, 0.083], spacing };
}

export async function surfaceOf(
  molecule: Molecule,
  lattice: Lattice,
  probe = 1.4,
  options?: SampleOptions,
): Promise<Surface> {
  using shape = await buildShape(job, molecule, probe);
  return await shape.sample(lattice, options);
}

/** Whether every directed edge appears once, and so does its reverse. */
export function isClosed({ triangles, positions }: Mesh): boolean {
  const keys = (turn: number): Float64Array =>
    Float64Array.from(
      triangles,
      (from, at) => from * positions.length + triangles[at - (at % 3) + ((at + turn) % 3)],
    ).sort();
  const backward = keys(2);
  return keys(1).every((key, at, forward) => key === backward[at] && key !== forward[at - 1]);
}

/** Checks the labels, crossings, mesh and point queries of one seeded cluster against the slow twin. */
export async function checkCluster(seed: number): Promise<void> {
  const { molecule, probe, lattice } = randomCluster(new Random(seed));
  const depthAt = slowDistance(molecule, probe);
  using arena = new Arena();
  const surface = arena.own(await surfaceOf(molecule, lattice, probe));
  const grid = gridAround(lattice, surface.bounds, lattice.spacing);
  const [nx, ny] = grid.size;
  const labels = arena.u8(nodeCount(grid));
  await surface.label(grid, labels);
  const strides = [1, nx, nx * ny];
  const nodes = Array.from(labels, (_, node) =>
    vec3((axis) => grid.origin[axis] + grid.spacing * (Math.floor(node / strides[axis]) % grid.size[axis])),
  );
  const exact = nodes.map((node) => Number(depthAt(node) > probe + 1e-9));
  expect([...(await surface.classify(Float64Array.from(nodes.flat())))].join(''), `seed ${seed}`).toBe(
    exact.join(''),
  );

  // Only a speck may differ, and none of its nodes has a neighbour that is labelled solute.
  const touchesSolute = (node: number): boolean =>
    strides.some((by) => labels[node + by] || labels[node - by]);
  const wrong = exact.filter(
    (label, node) => label !== labels[node] && (label !== SOLUTE || touchesSolute(node)),
  );
  expect(wrong.length, `seed ${seed}`).toBe(0);
  expect(exact.filter((label, node) => label !== labels[node]).length, `seed ${seed}`).toBeLessThanOrEqual(8);

  const { crossings } = surface;
  const cutEdges = strides.reduce(
    (sum, by) => sum + labels.filter((label, node) => label !== (labels[node + by] ?? 0)).length,
    0,
  );
  expect(crossings.count, `seed ${seed}`).toBe(cutEdges);
  const offset = gridOffset(grid, lattice);
  let worst = 0;
  for (let at = 0; at < crossings.count; at++) {
    const position = pointAt(crossings.positions, at);
    const node = strides.reduce(
      (sum, by, axis) => sum + by * (crossings.nodes[3 * at + axis] - offset[axis]),
      0,
    );
    const along = (axis: number): number =>
      axis === crossings.axes[at] ? crossings.fractions[at] * grid.spacing : 0;
    const centre: Vec3 = vec3((axis) => position[axis] + probe * crossings.normals[3 * at + axis]);
    const gaps = Array.from(crossings.contacts.subarray(3 * at, 3 * at + 3), (atom) =>
      atom < 0
        ? 0
        : Math.abs(distance(centre, pointAt(molecule.positions, atom)) - molecule.radii[atom] - probe),
    );
    worst = Math.max(
      worst,
      Math.abs(depthAt(position) - probe),
      depthAt(centre),
      distance(
        position,
        vec3((axis) => nodes[node][axis] + along(axis)),
      ),
      Math.abs(labels[node] - crossings.lowerLabels[at]),
      crossings.normals[3 * at + crossings.axes[at]] * (labels[node] ? -1 : 1) - 1e-3,
      ...gaps,
    );
  }
  expect(worst, `seed ${seed}`).toBeLessThan(1e-6);
  expect(isClosed(await surface.mesh()), `seed ${seed}`).toBe(true);

  // A projection lies on the surface, and no crossing is nearer.
  const points = nodes.filter((_, node) => node % 37 === 0);
  const projection = await surface.project(Float64Array.from(points.flat()));
  for (const [at, point] of points.entries()) {
    let nearest = Infinity;
    for (let each = 0; each < crossings.count; each++)
      nearest = Math.min(nearest, distance(point, pointAt(crossings.positions, each)));
    const signed = projection.distances[at] * (exact[37 * at] ? -1 : 1);
    const off = Math.abs(depthAt(pointAt(projection.positions, at)) - probe);
    const unit = Math.abs(Math.hypot(...pointAt(projection.normals, at)) - 1);
    expect(Math.max(-signed, signed - nearest, off, unit), `seed ${seed} at ${point}`).toBeLessThan(1e-6);
  }
}
