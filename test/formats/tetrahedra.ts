// One tetrahedron in each format of meshes, written by the formats' own rules.
export const CORNERS = ['0 0 0', '1 0 0', '0 1 0', '0 0 1'];
export const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
];
const faces = (line: (face: number[]) => string, all = FACES): string[] => all.map(line);
export const off = (all = FACES): string =>
  ['OFF', `4 ${all.length} 0`, ...CORNERS, ...faces((face) => `3 ${face.join(' ')}`, all)].join('\n');

function plyHeader(format: string): string {
  const vertex = 'element vertex 4\nproperty float x\nproperty float y\nproperty float z\nproperty uchar Z';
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

export const TETRAHEDRA: Record<string, string | Buffer> = {
  'a.off': off(),
  'b.OFF': off().replace('OFF\n', '# a comment\r\nOFF ').replaceAll(/^3 .*/gm, '$& 255 0 0'),
  'nanoshaper.off': off()
    .replace('OFF', 'OFF+A\n# File created by NanoShaper\n')
    .replace(/^[01] . .$/gm, '$& 7'),
  'touching.off': off().replace('OFF\n', 'off'),
  'carried.obj': [
    ...CORNERS.map((each) => `v ${each}`),
    ...faces((face) => `f ${face.map((at) => at + 1).join(' \\\n')}`),
  ].join('\n'),
  'a.obj': [
    ...CORNERS.map((each) => `v ${each}`),
    'vt 0 0',
    ...faces((face) => `f ${face.map((at) => `${at - 4}/1`).join(' ')}`),
  ].join('\n'),
  'capitals.obj': [
    ...CORNERS.map((each) => `V ${each}`),
    ...faces((face) => `F ${face.map((at) => at + 1).join(' ')}`),
  ].join('\n'),
  'capitals.ply': Buffer.concat([
    Buffer.from(plyHeader('binary_big_endian').replace('Z', 'red').toUpperCase()),
    binaryPly('big').subarray(-8 * 13),
  ]),
  'a.ply':
    plyHeader('ascii') +
    [...CORNERS.map((each) => `${each} 9`), ...faces((face) => `3 ${face.join(' ')}`)].join('\n'),
  'little.ply': binaryPly('little'),
  'big.ply': binaryPly('big'),
  'b.face': ['# by NanoShaper', '#faces', 4, ...faces((face) => face.map((at) => at + 1).join(' '))].join(
    '\n',
  ),
  'c.vert': ['#vertex #sphere density probe_r', '4 1 1.00 1.50', ...CORNERS].join('\n'),
  'a.face': faces((face) => `${face.map((at) => at + 1).join(' ')} 1 1`).join('\n'),
};

/** The other file of each of MSMS's pairs. */
export const PARTNERS = {
  'a.vert': CORNERS.join('\n'),
  'b.vert': ['# by NanoShaper', '#vertex', 4, ...CORNERS].join('\n'),
  'c.face': TETRAHEDRA['a.face'],
};
