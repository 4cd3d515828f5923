import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePly } from 'molstar/lib/commonjs/mol-io/reader/ply/parser.js';
import type { PlyList, PlyTable } from 'molstar/lib/commonjs/mol-io/reader/ply/schema.js';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { gridAround } from '../../../core/geometry.ts';
import { Random } from '../../../core/random.ts';
import { inspectMesh } from '../../../eses/mesh/inspect.ts';
import { exportSurface } from '../../../src/io/mesh/export.ts';
import { readClosedMesh, readMesh } from '../../../src/io/mesh/read.ts';
import { writeMesh } from '../../../src/io/mesh/write.ts';
import { balls, job, shifted, surfaceOf } from '../../eses/support.ts';
import { scratchFolder } from '../../support/cli.ts';

const molecule = balls([
  [0, 0, 0, 1.7],
  [2.5, 0.3, 0, 1.5],
  [1.2, 2.3, 0.4, 1.3],
]);
const CORNERS = ['0 0 0', '1 0 0', '0 1 0', '0 0 1'];
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
];
const faces = (line: (face: number[]) => string, all = FACES): string[] => all.map(line);
const off = (all = FACES): string =>
  ['OFF', `4 ${all.length} 0`, ...CORNERS, ...faces((face) => `3 ${face.join(' ')}`, all)].join('\n');

function plyHeader(format: string): string {
  const vertex = 'element vertex 4\nproperty float x\nproperty float y\nproperty float z\nproperty uchar red';
  return `ply\nformat ${format} 1.0\n${vertex}\nelement face 4\nproperty list uchar int vertex_index\nend_header\n`;
}

function binaryPly(order: 'little' | 'big'): Buffer {
  const view = new DataView(new ArrayBuffer(8 * 13));
  for (let row = 0; row < 4; row++) {
    view.setUint8(13 * (4 + row), 3);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(13 * row + 4 * axis, Number(row === axis + 1), order === 'little');
      view.setInt32(13 * (4 + row) + 1 + 4 * axis, FACES[row][axis], order === 'little');
    }
  }
  return Buffer.concat([Buffer.from(plyHeader(`binary_${order}_endian`)), Buffer.from(view.buffer)]);
}

const TETRAHEDRA: Record<string, string | Buffer> = {
  'a.off': off(),
  'b.OFF': off().replace('OFF\n', '# a comment\r\nOFF ').replaceAll(/^3 .*/gm, '$& 255 0 0'),
  'a.obj': [
    ...CORNERS.map((each) => `v ${each}`),
    'vt 0 0',
    ...faces((face) => `f ${face.map((at) => `${at - 4}/1`).join(' ')}`),
  ].join('\n'),
  'a.ply':
    plyHeader('ascii') +
    [...CORNERS.map((each) => `${each} 9`), ...faces((face) => `3 ${face.join(' ')}`)].join('\n'),
  'little.ply': binaryPly('little'),
  'big.ply': binaryPly('big'),
  'a.face': faces((face) => `${face.map((at) => at + 1).join(' ')} 1 1`).join('\n'),
};

function saved(name: string, content: string | Uint8Array, folder = scratchFolder()): string {
  writeFileSync(join(folder, 'a.vert'), CORNERS.join('\n'));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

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

test('a damaged file is refused, or gives a mesh that can be inspected', async () => {
  const random = new Random(4);
  const below = (count: number): number => Math.floor(count * random.uniform());
  const folder = scratchFolder();
  let refused = 0;
  for (const [name, content] of Object.entries(TETRAHEDRA)) {
    for (let trial = 0; trial < 40; trial++) {
      const bytes = Buffer.from(content);
      bytes[below(bytes.length)] = trial % 2 ? below(256) : '0123456789 -.e\n'.charCodeAt(below(15));
      const path = saved(name, trial % 5 ? bytes : bytes.subarray(0, below(bytes.length)), folder);
      const outcome = await readMesh(job, path).catch((error) => error);
      if (outcome instanceof InputError) refused++;
      else expect(inspectMesh(job, outcome).area).toBeGreaterThanOrEqual(0);
    }
  }
  expect(refused).toBeGreaterThan(100);
});
