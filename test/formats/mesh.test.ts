import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePly } from 'molstar/lib/commonjs/mol-io/reader/ply/parser.js';
import type { PlyList, PlyTable } from 'molstar/lib/commonjs/mol-io/reader/ply/schema.js';
import { expect, test } from 'vitest';
import { gridAround } from '../../core/geometry.ts';
import { inspectMesh } from '../../eses/mesh/inspect.ts';
import { exportSurface } from '../../src/io/export-surface.ts';
import { boundingMesh, readInspectedMesh, readMesh } from '../../src/io/read-mesh.ts';
import { writeMesh } from '../../src/io/write-mesh.ts';
import { balls, job, shifted, surfaceOf } from '../eses/support.ts';
import { save } from '../src/io/samples.ts';
import { scratchFolder } from '../support/cli.ts';
import { CORNERS, FACES, off, PARTNERS, TETRAHEDRA } from './tetrahedra.ts';

const readClosedMesh = async (job, path) => boundingMesh(job, await readInspectedMesh(job, path), path);

const molecule = balls([
  [0, 0, 0, 1.7],
  [2.5, 0.3, 0, 1.5],
  [1.2, 2.3, 0.4, 1.3],
]);

const saved = (name: string, content: string | Uint8Array): string => save({ [name]: content, ...PARTNERS });

test.each(Object.keys(TETRAHEDRA))('%s gives its tetrahedron', async (name) => {
  const mesh = await readClosedMesh(job, saved(name, TETRAHEDRA[name]));
  expect([...mesh.triangles]).toEqual(FACES.flat());
  expect(mesh.positions.join(' ')).toBe(CORNERS.join(' '));
  expect(mesh.normals[0]).toBeCloseTo(-1 / Math.sqrt(3), 12);
});

test.each(['m.ply', 'm.obj', 'm.off', 'm.vert', 'm.ply.gz', 'm.face.gz'])(
  '%s comes back to the bit',
  async (name) => {
    using surface = await surfaceOf(molecule, shifted(0.7));
    const mesh = await surface.mesh();
    const path = join(scratchFolder(), name);
    await exportSurface(job, path, {
      molecule,
      probe: 1.4,
      surface,
      mesh,
      grid: gridAround(surface.lattice, surface.bounds, 1),
    });
    const back = await readClosedMesh(job, path);
    expect(back.positions).toEqual(mesh.positions);
    expect(back.triangles).toEqual(mesh.triangles);
    if (name !== 'm.off') expect(back.normals).toEqual(mesh.normals);
  },
);

test('Mol* reads our PLY, and three.js our STL', async () => {
  using surface = await surfaceOf(molecule, shifted(0.7));
  const mesh = await surface.mesh();
  const { count, weights } = surface.crossings;
  const [ply, stl] = ['m.ply', 'm.stl'].map((name) => join(scratchFolder(), name));
  await writeMesh(job, ply, mesh, {
    colours: new Uint8Array(3 * count).fill(200),
    scalar: { name: 'weight', values: weights },
  });
  const parsed = await parsePly(readFileSync(ply, 'utf8')).run();
  if (parsed.isError) throw new Error(parsed.message);
  const vertex = parsed.result.getElement('vertex') as PlyTable;
  const face = parsed.result.getElement('face') as PlyList;
  expect([vertex.rowCount, face.rowCount]).toEqual([count, mesh.triangles.length / 3]);
  expect(vertex.getProperty('z')?.value(count - 1)).toBeCloseTo(mesh.positions[3 * count - 1], 9);
  expect(vertex.getProperty('weight')?.value(5)).toBeCloseTo(weights[5], 9);
  expect(vertex.getProperty('blue')?.value(5)).toBe(200);
  expect(Array.from(face.value(7).entries).slice(0, 3)).toEqual([...mesh.triangles.subarray(21, 24)]);

  await writeMesh(job, stl, mesh);
  const { STLLoader } = await import('three/addons/loaders/STLLoader.js');
  const corners = new STLLoader().parse(new Uint8Array(readFileSync(stl)).buffer).getAttribute('position');
  expect(corners.count).toBe(mesh.triangles.length);
  expect(corners.getY(100)).toBeCloseTo(mesh.positions[3 * mesh.triangles[100] + 1], 5);
});

test.each([
  [off(FACES.slice(1)), /is open.*\(3\).*at \(0.500, 0.000, 0.000\) on triangle 1/],
  [off(FACES.map((face) => face.toReversed())), /mesh is inside out.*on triangle 4/],
  [off([[0, 1, 2], ...FACES.slice(1)]), /part of the mesh is inside out/],
  [off([...FACES, FACES[0]]), /not a manifold/],
  [off().replace('3 1 2 3', '3 1 2 4'), /a.off, line 10: a face names vertex 4/],
  [off().replace('4 4', '4 5'), /ends after 4 of its 5 faces/],
  [off().replace('4 4', '4000000000 4'), /line 2: .*limit/],
  [off().replace('0 0 1', '0 0 nan'), /line 6: the z coordinate is not a number/],
  ['', /no triangles|empty/],
])('a bad mesh is refused with the place and the cause: %#', async (text, message) => {
  await expect(readClosedMesh(job, saved('a.off', text))).rejects.toThrow(message);
});

test('a PLY property that comes twice is refused', async () => {
  const text = String(TETRAHEDRA['a.ply']).replace('uchar Z', 'uchar z');
  await expect(readClosedMesh(job, saved('a.ply', text))).rejects.toThrow(
    'line 7: the property "z" comes twice',
  );
});

test('a heap of triangles on one spot is refused, and no cavity is sought in it', async () => {
  const path = saved('a.off', off([...FACES, ...new Array(5001).fill(FACES[3])]));
  const { pieces } = await inspectMesh(job, await readMesh(job, path));
  expect([pieces.length > 5000, pieces.some(({ cavity }) => cavity)]).toEqual([true, false]);
  await expect(readClosedMesh(job, path)).rejects.toThrow('not a manifold');
});
