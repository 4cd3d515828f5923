import { expect } from 'vitest';
import { Job } from '../../core/job.ts';
import { SOLUTE } from '../../core/surface.ts';
import { Element } from '../../fem/mesh/element.ts';
import { type FittedMesh, listMesh } from '../../fem/mesh/mesh.ts';

export const job = new Job({ threads: 1 });

/** Expects positive volumes that sum to the box's, and each face twice unless it is on a wall. Returns the solute's volume. */
export async function expectSoundMesh(mesh: FittedMesh): Promise<number> {
  const { corners, sides } = await listMesh(job, mesh);
  const { vertexCount: base, grid } = mesh;
  const element = new Element(mesh);
  const faces = new Float64Array(corners.length);
  let [least, total, solute] = [Infinity, 0, 0];
  for (const [index, side] of sides.entries()) {
    const [a, b, c, d] = corners.subarray(4 * index, 4 * index + 4);
    const { volume } = element.moveTo(side, a, b, c, d);
    least = Math.min(least, volume);
    total += volume;
    if (side === SOLUTE) solute += volume;
    const [p, q, r, s] = [a, b, c, d].sort((x, y) => x - y);
    const key = (x: number, y: number, z: number): number => (x * base + y) * base + z;
    faces.set([key(p, q, r), key(p, q, s), key(p, r, s), key(q, r, s)], 4 * index);
  }
  expect(base ** 3).toBeLessThan(Number.MAX_SAFE_INTEGER);
  faces.sort();
  const single = faces.filter((face, at) => face !== faces[at - 1] && face !== faces[at + 1]);
  const [x, y, z] = grid.size.map((nodes) => nodes - 1);
  expect(least).toBeGreaterThan(0);
  expect(total / (x * y * z * grid.spacing ** 3)).toBeCloseTo(1, 9);
  expect(single.length).toBe(4 * (x * y + y * z + z * x));
  expect(faces.some((face, at) => face === faces[at + 2])).toBe(false);
  return solute;
}
